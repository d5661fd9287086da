"""The sizes and masses that the drawings and the data sheet add to the thermal design."""

import math

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Operand
from hxdoc.calc.construction import Construction
from hxdoc.calc.value import Value
from hxdoc.equipment.shell_and_tube import kettle_body
from hxdoc.equipment.shell_and_tube.bundle import COUNT, ENCLOSING, SHELL, TUBE, Bundle
from hxdoc.equipment.shell_and_tube.kettle import DIAMETER
from hxdoc.equipment.shell_and_tube.nozzles import ENDS, bore_name
from hxdoc.equipment.shell_and_tube.tables import ShellAndTube
from hxdoc.geometry.layout import for_each
from hxdoc.methods import basics, construction, kettle, sources
from hxdoc.properties import materials, standards
from hxdoc.streams.catalogue_fields import NamedPipe
from hxdoc.streams.exchange import Exchange

_WALL, _OUTSIDE, _FLANGE = "shell.wall", "shell.outer_diameter", "shell.flange_diameter"
_BAFFLE, _LENGTH, _EXPOSED = "baffles.diameter", "tubes.length", "tubes.exposed_length"
_PLATE, _LONG_BAFFLE = "heads.plate_thickness", "long_baffle.length"
_USUAL_REAR = {"fixed-tubesheet": "M", "u-tube": "U", "floating-head": "S"}
_HEADS = {"lf": "heads.front_length", "lr": "heads.rear_length"}


def estimate(calc: Calculation, design: ShellAndTube) -> None:
    """The proportions and the masses, as appendices."""
    calc.appendix("construction", "proportions")
    _proportions(calc, design)
    if design.is_kettle:
        kettle_body.hold_up(calc, has_weir=design.has_weir)
    calc.appendix("construction", "masses")
    _masses(calc, design)


def _letters(design: ShellAndTube) -> str:
    front, rear = design.shell.heads or ("B", _USUAL_REAR[design.shell.type])
    if design.is_kettle and not design.shell.heads and rear == "S":
        rear = "T"  # a split backing ring would not pass the port
    return f"{front}{design.shell.letter}{rear}"


def _head_parts(design: ShellAndTube) -> construction.HeadParts:
    front, rear = _letters(design)[0], _letters(design)[2]
    behind = construction.HEAD_PARTS[rear]
    if design.has_weir:
        # The kettle's own dished end takes the place of the shell cover.
        behind = construction.HeadParts(0, 0, 0) if rear == "U" else construction.HeadParts(1, 0, 1)
    both = zip(construction.HEAD_PARTS[front], behind, strict=True)
    dished_ends, covers, flanges = map(sum, both)
    has_shell_flange = front in "AB" and rear not in "LMN"
    return construction.HeadParts(dished_ends, covers, flanges + has_shell_flange)


def _usual_wall(bore: float) -> float:
    pipe = standards.pipe_with_bore(bore)
    return pipe.wall if pipe else max(construction.THINNEST_SHELL, math.ceil(bore * 10) / 1000)


def _proportions(calc: Calculation, design: ShellAndTube) -> None:
    if _WALL not in calc:
        wall = for_each(_usual_wall, calc[SHELL].magnitude)
        if isinstance(named := design.shell.inner_diameter, NamedPipe):
            wall = np.where(calc[SHELL].magnitude == named.magnitude, named.wall, wall)
        calc.found(_WALL, wall, measures.LENGTH, "table", [SHELL], sentence="usual_wall")
    if _OUTSIDE not in calc:
        calc.apply(construction.OUTER_DIAMETER, _OUTSIDE, Ds=SHELL, s=_WALL)
    if design.is_kettle:
        if kettle_body.WALL not in calc:
            wall = np.maximum(
                for_each(_usual_wall, calc[DIAMETER].magnitude), calc[_WALL].magnitude
            )
            calc.found(kettle_body.WALL, wall, measures.LENGTH, "table", [DIAMETER, _WALL])
        calc.apply(kettle.OUTER_DIAMETER, kettle_body.OUTSIDE, D=DIAMETER, s=kettle_body.WALL)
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
    elif not design.has_weir:
        formula = construction.PACKED_HEAD if letters[2] == "P" else construction.SHELL_COVER
        calc.apply(formula, _HEADS["lr"], Ds=SHELL)
    if letters[::2] != "BM":
        calc.apply(construction.PLATE_THICKNESS, _PLATE, Ds=SHELL, s=_WALL)
    _overall_length(calc, design)
    if letters[1] == "F":
        calc.apply(basics.LENGTH_DIFFERENCE, _LONG_BAFFLE, a=_EXPOSED, b="baffles.end_space")
        formula = construction.LONG_BAFFLE_THICKNESS
        calc.apply(formula, "long_baffle.thickness", sb="baffles.thickness", pt="tubes.pitch")
    count, diameter = construction.tie_rods(calc[SHELL].magnitude)
    calc.found("tie_rods.count", count, measures.COUNT, "table", [SHELL], source=sources.TEMA)
    calc.found("tie_rods.diameter", diameter, measures.LENGTH, "table", [SHELL])


def _overall_length(calc: Calculation, design: ShellAndTube) -> None:
    front, covers = _letters(design)[0], _head_parts(design).covers
    if design.has_weir:
        kettle_body.overall_length(calc, front)
        return
    ends = ({"Do": _OUTSIDE} if covers < 2 else {}) | ({"sc": _PLATE} if covers else {})
    formula = construction.overall_length(covers, has_barrel=front == "D")
    calc.apply(formula, "overall_length", L=_LENGTH, **ends, **_HEADS)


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
    if design.is_kettle:
        shell = kettle_body.shell_mass(calc, rho, has_weir=design.has_weir)
    else:
        shell = calc.apply(construction.SHELL, "mass.shell", L=_EXPOSED, **body)
    heads = {"lf": _HEADS["lf"]} if design.has_weir else _HEADS
    housing = {
        "Ms": shell,
        "Mh": _heads(calc, design, Do=_OUTSIDE, **heads, **body),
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
    whole: dict[str, Operand] = {"Ds": SHELL, "Mt": tubes, "rho": metal, **heads}
    covers = _head_parts(design).covers
    if design.is_kettle:
        formula = kettle.full_of_water(" + ".join(heads), len(heads) - covers)
        whole["Vk"] = "kettle.volume"
    else:
        formula, whole["L"] = construction.full_of_water(covers), _LENGTH
    calc.apply(formula, "mass.full", Me=empty, rhow=water, **whole)


def _heads(calc: Calculation, design: ShellAndTube, **sizes: Operand) -> Value:
    letters = _letters(design)
    if letters[::2] == "BM":
        return calc.apply(construction.HEADS, "mass.heads", **sizes)
    parts = _head_parts(design)
    for symbol, name, count in zip(("Nd", "Nc", "Nf"), parts._fields, parts, strict=True):
        sizes[symbol] = calc.found(f"heads.{name}", count, measures.COUNT, "count")
    formula = construction.HEADS_WITH_BARREL if letters[0] == "D" else construction.LETTERED_HEADS
    if design.has_weir:
        formula = kettle.heads_mass(letters[0])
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
    if design.has_weir:
        weir = {"sk": kettle_body.WALL, "Sl": kettle_body.POOL_AREA}
        masses["Mw"] = calc.apply(kettle.WEIR_MASS, "mass.weir", rho=rho, **weir)
    if design.shell.letter == "F":
        sizes = {"Ds": SHELL, "sl": "long_baffle.thickness", "L": _LONG_BAFFLE}
        masses["Ml"] = calc.apply(construction.LONG_BAFFLE, "mass.long_baffle", rho=rho, **sizes)
    return masses


def describe(
    calc: Calculation, design: ShellAndTube, exchange: Exchange, tubes: Bundle
) -> Construction:
    """What a drawing needs beyond the named results."""
    ends = (*ENDS, "liquid")
    names = (bore_name(stream.name, end) for stream in exchange.streams for end in ends)
    bores = {name: float(bore.magnitude) for name in names if (bore := calc.get(name))}
    return Construction(
        type=design.shell.type,
        baffles=design.plates,
        arrangement=design.arrangement,
        orientation=design.tubes.orientation or "horizontal",
        shell_stream=design.outer,
        states={stream.name: stream.state for stream in exchange.streams},
        centres=tubes.layout.rounded_centres(),
        lanes=[(lane.axis, round(lane.position, 7)) for lane in tubes.layout.lanes],
        pipes={
            name: pipe.name for name in bores if (pipe := standards.pipe_with_bore(bores[name]))
        },
        tema=_letters(design) if design.shell.tema_type or _letters(design) != "BEM" else None,
        has_empty_windows=None if design.baffles.has_window_tubes else True,
    )
