"""The shell side as an ideal bank, row by row, with no leakage and no bypass."""

from dataclasses import dataclass

from hxdoc.calc import measures, prose
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import message
from hxdoc.calc.value import Magnitude, Value
from hxdoc.calc.wording import cell
from hxdoc.equipment.shell_and_tube import segmental
from hxdoc.equipment.shell_and_tube.bundle import SHELL, TUBE, Bundle
from hxdoc.equipment.shell_and_tube.shell_types import add_up_shell_drop, baffles_passed
from hxdoc.geometry.layout import Layout
from hxdoc.methods import basics, delaware, practice, sources, tube_bank
from hxdoc.streams.bulk import Bulk, wall_properties
from hxdoc.surfaces.sides import Side

MEAN_WIDTH = "baffles.mean_row_width"
_ROWS, _REYNOLDS, _VELOCITY = "baffles.rows", "shell_side.reynolds", "shell_side.velocity"


def row_widths(calc: Calculation, tubes: Bundle) -> None:
    """The free width of each row; the spacing may depend on their mean."""
    sizes = calc[SHELL].magnitude, calc[TUBE].magnitude
    calc.say("text.rows")
    if calc.trace:
        heights, counts = tubes.layout.rows()
        widths = tubes.layout.free_widths(*sizes)
        calc.trace.table(
            "rows",
            message("caption.rows"),
            [message(f"text.rows.{name}") for name in ("row", "height", "tubes", "width")],
            (
                [
                    prose.amount(str(row + 1)),
                    cell(heights[row], measures.LENGTH),
                    prose.amount(str(counts[row])),
                    cell(widths[row], measures.LENGTH),
                ]
                for row in range(len(counts))
            ),
        )
    inputs = [tubes.count, calc[SHELL], calc[TUBE]]
    rows = tubes.counted(lambda layout: len(layout.rows()[0]))
    calc.found(_ROWS, rows, measures.COUNT, "count", inputs[:1])
    mean = tubes.counted(lambda layout, *sizes: layout.free_widths(*sizes).mean(), *sizes)
    calc.found(MEAN_WIDTH, mean, measures.LENGTH, "count", inputs)
    least = tubes.counted(lambda layout, *sizes: layout.free_widths(*sizes).min(), *sizes)
    calc.found("baffles.least_row_width", least, measures.LENGTH, "count", inputs)


@dataclass(frozen=True)
class TubeBank(Side):
    tubes: Bundle
    bulk: Bulk

    @staticmethod
    def geometry(calc: Calculation, tubes: Bundle) -> None:
        calc.section("shell_side", "flow_areas")
        clear = "baffles.clear_spacing"
        calc.apply(tube_bank.FLOW_AREA, segmental.CROSSFLOW_AREA, g=MEAN_WIDTH, Lc=clear)
        segmental.compare_window(calc)
        calc.section("shell_side", "leakage")
        segmental.leaks(calc)
        most = practice.LARGEST_IGNORED_LEAKAGE
        calc.check("ideal_bank", "baffles.leakage_ratio", at_most=most, severity="warn")

    def flow(self, calc: Calculation) -> None:
        segmental.velocities(calc, self.bulk)
        calc.apply(
            tube_bank.NARROWEST_VELOCITY,
            "shell_side.narrowest_velocity",
            u=_VELOCITY,
            g=MEAN_WIDTH,
            gmin="baffles.least_row_width",
        )
        segmental.gap_reynolds(calc, self.bulk, _REYNOLDS)

    def film(self, calc: Calculation) -> None:
        calc.section("heat_transfer", "shell_side.film")
        bulk, reynolds = self.bulk, calc[_REYNOLDS]
        quantities = ["specific_heat", "viscosity", "conductivity"]
        cp, mu, k = wall_properties(calc, bulk.stream, "shell_side", quantities)
        at_wall = calc.apply(basics.PRANDTL, "shell_side.wall.prandtl", cp=cp, mu=mu, k=k)
        numbers = tube_bank.constants(
            self.tubes.angle != 90, reynolds.magnitude, calc[_ROWS].magnitude
        )
        calc.note_borders(reynolds, tube_bank.band_starts(self.tubes.angle != 90))
        caption = message("caption.bank_fit", reynolds=reynolds, source=sources.ZUKAUSKAS)
        with calc.tabulated("bank_fit", caption):
            fit: dict[str, Value] = {
                name: calc.found(
                    f"shell_side.bank_fit.{name}", each, measures.NUMBER, "table", [reynolds, _ROWS]
                )
                for name, each in numbers.items()
            }
        nusselt = calc.apply(
            tube_bank.NUSSELT,
            "shell_side.nusselt",
            s1="tubes.transverse_pitch",
            s2="tubes.longitudinal_pitch",
            Re=reynolds,
            Pr=bulk.prandtl,
            Prw=at_wall,
            **fit,
        )
        name = "shell_side.film_coefficient"
        calc.apply(basics.FILM_COEFFICIENT, name, Nu=nusselt, k=bulk.conductivity, d=TUBE)

    def pressure_drop(self, calc: Calculation, at_wall: Value | None) -> None:
        bulk = self.bulk
        inputs = [SHELL, TUBE, _REYNOLDS]
        loss = calc.found(
            "shell_side.crossing_loss",
            self.tubes.counted(_crossing_loss, *(calc[name].magnitude for name in inputs)),
            measures.NUMBER,
            "integral",
            inputs,
            source=sources.TABOREK,
        )
        least, most = delaware.IDEAL_FRICTION.valid["td"]
        calc.check("bank_pitch", "tubes.pitch_ratio", at_least=least, at_most=most, severity="warn")
        turning = calc.apply(
            delaware.WINDOW_MEAN_VELOCITY,
            "shell_side.window_mean_velocity",
            m=bulk.mass_flow,
            rho=bulk.density,
            Sm=segmental.CROSSFLOW_AREA,
            Sw=segmental.WINDOW_AREA,
        )
        each = {"Nb": baffles_passed(calc), "rho": bulk.density}
        name = "shell_side.crossings_drop"
        parts = {
            "crossings": calc.apply(tube_bank.CROSSINGS_DROP, name, K=loss, u=_VELOCITY, **each),
            "windows": calc.apply(
                tube_bank.WINDOWS_DROP, "shell_side.window_drop", uw=turning, **each
            ),
        }
        add_up_shell_drop(calc, parts)


def _crossing_loss(layout: Layout, shell: float, tube: float, reynolds: float) -> Magnitude:
    """The velocity heads of one crossing, at the mean row's velocity."""
    widths = layout.free_widths(shell, tube)
    faster = widths.mean() / widths
    state = {"Re": reynolds * faster, "td": layout.pitch / tube}
    first, second, third, fourth = delaware.fit("friction", layout.angle, state["Re"])
    exponent = delaware.PITCH_EXPONENT.evaluate({"c3": third, "c4": fourth, **state})
    friction = delaware.IDEAL_FRICTION.evaluate({"b1": first, "b2": second, "x": exponent, **state})
    return (4 * friction * faster**2).sum()
