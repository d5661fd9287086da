"""What a remedy may change in a shell-and-tube unit."""

from collections.abc import Iterator

from hxdoc.design.quantities import Share
from hxdoc.equipment.levers import Lever, Size, bores, bores_like, counts, findable
from hxdoc.equipment.shell_and_tube.nozzles import bore_name
from hxdoc.equipment.shell_and_tube.tables import ShellAndTube
from hxdoc.methods.practice import SMALLEST_BAFFLE_SPACING
from hxdoc.properties.standards import PIPES, shell_bores

_CLOSEST_PITCH = 1.25  # in tube diameters, as by default
_CUTS = [Size(percent / 100) for percent in range(15, 46)]
_MOST_COUNTED = 100_000


def levers(design: ShellAndTube) -> Iterator[Lever]:
    """The tubes, the baffles, the shell, the nozzles, the passes and the number of shells."""
    yield findable("tubes.length")
    pairs = counts(range(2, _MOST_COUNTED, 2)) if design.has_u_tubes else ()
    yield Lever("tubes.count", sizes=pairs)
    yield Lever("tubes.velocity")
    yield from _baffles(design)
    yield from _shell(design)
    yield from _nozzles(design)
    unit = 1 if isinstance(design.tubes.pitch, Share) else design.tubes.outer_diameter.magnitude
    yield Lever("tubes.pitch", "tubes.pitch", least=_CLOSEST_PITCH * unit, last_resort=True)
    usual = (passes for passes in design.possible_passes if passes == 1 or passes % 2 == 0)
    yield Lever("tubes.passes", sizes=counts(usual), changes_steps=True)
    yield Lever("exchanger.shells", changes_steps=True)
    yield Lever("exchanger.parallel_shells", changes_steps=True)


def _baffles(design: ShellAndTube) -> Iterator[Lever]:
    if design.plates == "support" or design.method == "given":
        return  # no film or drop that hxdoc calculates follows these plates
    baffles = design.baffles
    by_default = "" if baffles.count or baffles.velocity else "baffles.spacing"
    yield Lever("baffles.spacing", by_default, least=SMALLEST_BAFFLE_SPACING)
    yield Lever("baffles.velocity")
    pairs = counts(range(2, 1001, 2)) if design.shell.letter == "J" else ()
    yield Lever("baffles.count", sizes=pairs)
    if baffles.type == "disk-and-doughnut":
        yield Lever("baffles.disk_diameter", last_resort=True)
        yield Lever("baffles.opening_diameter", last_resort=True)
    elif baffles.cut and not isinstance(baffles.cut, Share):
        yield Lever("baffles.cut")
    else:
        yield Lever("baffles.cut", "baffles.cut_fraction", _CUTS)


def _shell(design: ShellAndTube) -> Iterator[Lever]:
    shell = design.shell
    names = {pipe.bore: pipe.name for pipe in PIPES[shell.standard]}
    standard = [Size(bore, names.get(bore, "")) for bore in shell_bores(shell.standard)]
    yield Lever("shell.inner_diameter", sizes=bores_like(shell.inner_diameter) or standard)
    if shell.outer_diameter:
        pipes = PIPES[shell.standard]
        yield Lever("shell.outer_diameter", sizes=[Size(pipe.outer_diameter) for pipe in pipes])


def _nozzles(design: ShellAndTube) -> Iterator[Lever]:
    standard = bores(PIPES[design.shell.standard])
    for name, table in (("hot", design.hot), ("cold", design.cold)):
        # With a change of phase the two nozzles differ, and `nozzle` alone would set both.
        is_open = not (table.changes_phase or table.nozzle_velocity)
        found_as = bore_name(name, "inlet") if is_open else ""
        yield Lever(f"{name}.nozzle", found_as, bores_like(table.nozzle) or standard)
        yield Lever(f"{name}.outlet_nozzle", sizes=bores_like(table.outlet_nozzle) or standard)
        if not table.nozzle:
            yield Lever(f"{name}.nozzle_velocity")
