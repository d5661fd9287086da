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
_PLATE, _LONG_BAFFLE = "heads.plate_thickness", "long_baffle.length"
_USUAL_REAR = {"fixed-tubesheet": "M", "u-tube": "U", "floating-head": "S"}
_HEADS = {"lf": "heads.front_length", "lr": "heads.rear_length"}


def estimate(calc: Calculation, design: ShellAndTube) -> None:
    calc.section("construction", "proportions")
    calc.say("text.proportions")
    _proportions(calc, design)
    calc.section("construction", "masses")
    _masses(calc, design)


def _letters(design: ShellAndTube) -> str:
    front, rear = design.shell.heads or ("B", _USUAL_REAR[design.shell.type])
    return f"{front}{design.shell.letter}{rear}"


def _head_parts(design: ShellAndTube) -> construction.HeadParts:
    front, rear = _letters(design)[0], _letters(design)[2]
    both = zip(construction.HEAD_PARTS[front], construction.HEAD_PARTS[rear], strict=True)
    dished_ends, covers, flanges = map(sum, both)
    has_shell_flange = front in "AB" and rear not in "LMN"
    return construction.HeadParts(dished_ends, covers, flanges + has_shell_flange)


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

    letters, is_odd = _letters(design), design.tubes.passes.magnitude % 2
    head(_HEADS["lf"], *(["inlet"] if is_odd else ["inlet", "outlet"]))
    if letters[2] in "LMNW":
        head(_HEADS["lr"], *(["outlet"] if is_odd else []))
    else:
        formula = construction.PACKED_HEAD if letters[2] == "P" else construction.SHELL_COVER
        calc.apply(formula, _HEADS["lr"], Ds=SHELL)
    if letters[::2] != "BM":
        calc.apply(construction.PLATE_THICKNESS, _PLATE, Ds=SHELL, s=_WALL)
    covers = _head_parts(design).covers
    ends = ({"Do": _OUTSIDE} if covers < 2 else {}) | ({"sc": _PLATE} if covers else {})
    formula = construction.overall_length(covers, has_barrel=letters[0] == "D")
    calc.apply(formula, "overall_length", L=_LENGTH, **ends, **_HEADS)
    if letters[1] == "F":
        calc.apply(basics.LENGTH_DIFFERENCE, _LONG_BAFFLE, a=_EXPOSED, b="baffles.end_space")
        formula = construction.LONG_BAFFLE_THICKNESS
        calc.apply(formula, "long_baffle.thickness", sb="baffles.thickness", pt="tubes.pitch")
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
    if design.fins:
        fins = {"dr": "fins.root_diameter", "tf": "fins.thickness", "pf": "fins.pitch"}
        tube["do"] = calc.apply(construction.METAL_DIAMETER, "fins.metal_diameter", do=TUBE, **fins)
    body: dict[str, Operand] = {"rho": rho, "Ds": SHELL, "s": _WALL}
    if design.has_u_tubes:
        tubes = calc.apply(construction.U_TUBES, "mass.tubes", Dotl=ENCLOSING, **tube)
    else:
        tubes = calc.apply(construction.TUBES, "mass.tubes", **tube)
    housing = {
        "Ms": calc.apply(construction.SHELL, "mass.shell", L=_EXPOSED, **body),
        "Mh": _heads(calc, design, Do=_OUTSIDE, **_HEADS, **body),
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
    rods = {"N": "tie_rods.count", "d": "tie_rods.diameter", "L": _EXPOSED}
    parts = {
        "Mt": tubes,
        **housing,
        **_plates(calc, design, rho),
        "Mr": calc.apply(construction.TIE_RODS, "mass.tie_rods", rho=rho, **rods),
        "Mf": calc.apply(construction.FITTINGS, "mass.fittings", **housing),
    }
    empty = calc.apply(basics.total(tuple(parts), measures.MASS), "mass.empty", **parts)
    water = calc.found("water_density", construction.WATER_DENSITY, measures.DENSITY, "constant")
    whole: dict[str, Operand] = {"Ds": SHELL, "L": _LENGTH, "Mt": tubes, "rho": metal, **_HEADS}
    formula = construction.full_of_water(_head_parts(design).covers)
    calc.apply(formula, "mass.full", Me=empty, rhow=water, **whole)


def _heads(calc: Calculation, design: ShellAndTube, **sizes: Operand) -> Value:
    letters = _letters(design)
    if letters[::2] == "BM":
        return calc.apply(construction.HEADS, "mass.heads", **sizes)
    parts = _head_parts(design)
    for symbol, name, count in zip(("Nd", "Nc", "Nf"), parts._fields, parts, strict=True):
        sizes[symbol] = calc.found(f"heads.{name}", count, measures.COUNT, "count")
    formula = construction.HEADS_WITH_BARREL if letters[0] == "D" else construction.LETTERED_HEADS
    return calc.apply(formula, "mass.heads", sc=_PLATE, Df=_FLANGE, **sizes)


def _plates(calc: Calculation, design: ShellAndTube, rho: Value) -> dict[str, Value]:
    plate: dict[str, Operand] = {"rho": rho, "sb": "baffles.thickness", "Db": _BAFFLE}
    plate |= {"n": COUNT, "do": TUBE}
    if design.plates == "support":
        formula, shape = construction.SUPPORT_PLATES, {}
    elif design.plates == "disk-and-doughnut":
        formula, shape = construction.DISK_BAFFLES, {"nq": "shell_side.overlap.tubes"}
        shape |= {"Dd": "baffles.disk_diameter", "Do": "baffles.opening_diameter"}
    else:
        formula, shape = construction.SEGMENTAL_BAFFLES, {"Sw": "baffles.window_area"}
    masses = {"Mb": calc.apply(formula, "mass.baffles", Nb="baffles.count", **plate, **shape)}
    if design.shell.letter == "J":
        masses["Mp"] = calc.apply(construction.MIDDLE_PLATE, "mass.middle_plate", **plate)
    if design.shell.letter == "F":
        sizes = {"Ds": SHELL, "sl": "long_baffle.thickness", "L": _LONG_BAFFLE}
        masses["Ml"] = calc.apply(construction.LONG_BAFFLE, "mass.long_baffle", rho=rho, **sizes)
    return masses


def describe(
    calc: Calculation, design: ShellAndTube, exchange: Exchange, tubes: Bundle
) -> Construction:
    """What a drawing needs beyond the named results."""
    names = (bore_name(stream.name, end) for stream in exchange.streams for end in ENDS)
    bores = {name: float(bore.magnitude) for name in names if (bore := calc.get(name))}
    return Construction(
        type=design.shell.type,
        baffles=design.plates,
        arrangement=design.arrangement,
        orientation=design.tubes.orientation or "horizontal",
        shell_stream=design.outer,
        states={stream.name: stream.state for stream in exchange.streams},
        centres=(np.round(tubes.layout.centres, 7) + 0.0).tolist(),
        lanes=[(lane.axis, round(lane.position, 7)) for lane in tubes.layout.lanes],
        pipes={
            name: pipe.name for name in bores if (pipe := standards.pipe_with_bore(bores[name]))
        },
        tema=_letters(design) if design.shell.tema_type or _letters(design) != "BEM" else None,
        has_empty_windows=None if design.baffles.has_window_tubes else True,
    )
