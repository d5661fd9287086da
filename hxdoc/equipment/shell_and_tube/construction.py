"""The sizes and masses that the drawings and the data sheet add to the thermal design."""

import math

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Operand
from hxdoc.calc.construction import Construction
from hxdoc.calc.value import Value
from hxdoc.equipment.shell_and_tube.bundle import COUNT, ENCLOSING, SHELL, TUBE, Bundle
from hxdoc.equipment.shell_and_tube.nozzles import ENDS, bore_name
from hxdoc.equipment.shell_and_tube.tables import ShellAndTube
from hxdoc.geometry.layout import for_each
from hxdoc.methods import basics, construction, sources
from hxdoc.properties import materials, standards
from hxdoc.streams.exchange import Exchange

_WALL, _OUTSIDE, _FLANGE = "shell.wall", "shell.outer_diameter", "shell.flange_diameter"
_BAFFLE, _LENGTH, _EXPOSED = "baffles.diameter", "tubes.length", "tubes.exposed_length"
_HEADS = {"lf": "heads.front_length", "lr": "heads.rear_length"}


def estimate(calc: Calculation, design: ShellAndTube) -> None:
    calc.section("construction", "proportions")
    calc.say("text.proportions")
    _proportions(calc, design)
    calc.section("construction", "masses")
    _masses(calc, design)


def _usual_wall(bore: float) -> float:
    pipe = standards.pipe_with_bore(bore)
    return pipe.wall if pipe else max(construction.THINNEST_SHELL, math.ceil(bore * 10) / 1000)


def _proportions(calc: Calculation, design: ShellAndTube) -> None:
    if _WALL not in calc:
        wall = for_each(_usual_wall, calc[SHELL].magnitude)
        calc.found(_WALL, wall, measures.LENGTH, "table", [SHELL], sentence="usual_wall")
    if _OUTSIDE not in calc:
        calc.apply(construction.OUTER_DIAMETER, _OUTSIDE, Ds=SHELL, s=_WALL)
    calc.apply(construction.FLANGE_DIAMETER, _FLANGE, Do=_OUTSIDE, s=_WALL)
    calc.apply(basics.LENGTH_DIFFERENCE, _BAFFLE, a=SHELL, b="baffles.shell_clearance")

    def head(name: str, *ends: str) -> None:
        bores = [bore for end in ends if (bore := calc.get(bore_name(design.inner, end)))]
        if bores:
            widest = max(bores, key=lambda bore: float(np.max(bore.magnitude)))
            calc.apply(construction.NOZZLE_HEAD, name, Dn=widest, Ds=SHELL)
        else:
            calc.apply(construction.RETURN_HEAD, name, Ds=SHELL)

    has_one_pass = design.tubes.passes.magnitude == 1
    front, rear = (["inlet"], ["outlet"]) if has_one_pass else (["inlet", "outlet"], [])
    head(_HEADS["lf"], *front)
    if design.shell.type == "fixed-tubesheet" or has_one_pass:
        head(_HEADS["lr"], *rear)
    else:
        calc.apply(construction.SHELL_COVER, _HEADS["lr"], Ds=SHELL)
    calc.apply(construction.OVERALL_LENGTH, "overall_length", L=_LENGTH, Do=_OUTSIDE, **_HEADS)
    count, diameter = construction.tie_rods(calc[SHELL].magnitude)
    calc.found("tie_rods.count", count, measures.COUNT, "table", [SHELL], source=sources.TEMA)
    calc.found("tie_rods.diameter", diameter, measures.LENGTH, "table", [SHELL])


def _density(calc: Calculation, part: str, material: str | None) -> Value:
    if not materials.knows(calc, part, material, "density"):
        calc.assume("assumption.steel_masses")
        material = "steel"
    density = materials.look_up(calc, part, material, "density")
    assert density
    return density


def _masses(calc: Calculation, design: ShellAndTube) -> None:
    metal = _density(calc, "tubes", design.tubes.material)
    rho = _density(calc, "shell", design.shell.material)
    holes: dict[str, Operand] = {"n": COUNT, "do": TUBE}
    tube: dict[str, Operand] = {"rho": metal, "di": "tubes.inner_diameter", "L": _LENGTH, **holes}
    body: dict[str, Operand] = {"rho": rho, "Ds": SHELL, "s": _WALL}
    plates: dict[str, Operand] = {"rho": rho, "Nb": "baffles.count", "sb": "baffles.thickness"}
    if design.has_u_tubes:
        tubes = calc.apply(construction.U_TUBES, "mass.tubes", Dotl=ENCLOSING, **tube)
    else:
        tubes = calc.apply(construction.TUBES, "mass.tubes", **tube)
    housing = {
        "Ms": calc.apply(construction.SHELL, "mass.shell", L=_EXPOSED, **body),
        "Mh": calc.apply(construction.HEADS, "mass.heads", Do=_OUTSIDE, **_HEADS, **body),
        "Mts": calc.apply(
            construction.ONE_TUBESHEET if design.has_u_tubes else construction.TUBESHEETS,
            "mass.tubesheets",
            rho=rho,
            Lts="shell.tubesheet",
            Df=_FLANGE,
            Do=_OUTSIDE,
            **holes,
        ),
    }
    if design.baffles.type == "segmental":
        formula, shape = construction.SEGMENTAL_BAFFLES, {"Sw": "baffles.window_area"}
    else:
        formula, shape = construction.DISK_BAFFLES, {"nq": "shell_side.overlap.tubes"}
        shape |= {"Dd": "baffles.disk_diameter", "Do": "baffles.opening_diameter"}
    rods = {"N": "tie_rods.count", "d": "tie_rods.diameter", "L": _EXPOSED}
    parts = {
        "Mt": tubes,
        **housing,
        "Mb": calc.apply(formula, "mass.baffles", Db=_BAFFLE, **plates, **holes, **shape),
        "Mr": calc.apply(construction.TIE_RODS, "mass.tie_rods", rho=rho, **rods),
        "Mf": calc.apply(construction.FITTINGS, "mass.fittings", **housing),
    }
    empty = calc.apply(basics.total(tuple(parts), measures.MASS), "mass.empty", **parts)
    water = calc.found("water_density", construction.WATER_DENSITY, measures.DENSITY, "constant")
    whole: dict[str, Operand] = {"Ds": SHELL, "L": _LENGTH, "Mt": tubes, "rho": metal, **_HEADS}
    calc.apply(construction.FULL, "mass.full", Me=empty, rhow=water, **whole)


def describe(
    calc: Calculation, design: ShellAndTube, exchange: Exchange, tubes: Bundle
) -> Construction:
    """What a drawing needs beyond the named results."""
    names = (bore_name(stream.name, end) for stream in exchange.streams for end in ENDS)
    bores = {name: float(bore.magnitude) for name in names if (bore := calc.get(name))}
    return Construction(
        type=design.shell.type,
        baffles=design.baffles.type,
        arrangement=design.arrangement,
        orientation=design.tubes.orientation or "horizontal",
        shell_stream=design.outer,
        states={stream.name: stream.state for stream in exchange.streams},
        centres=(np.round(tubes.layout.centres, 7) + 0.0).tolist(),
        lanes=[(lane.axis, round(lane.position, 7)) for lane in tubes.layout.lanes],
        pipes={
            name: pipe.name for name in bores if (pipe := standards.pipe_with_bore(bores[name]))
        },
    )
