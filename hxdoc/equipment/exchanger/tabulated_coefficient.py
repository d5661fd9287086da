"""An overall coefficient that is tabulated over one stream's temperature."""

from dataclasses import dataclass

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Case
from hxdoc.calc.value import Magnitude, Value
from hxdoc.design.fields import Curve
from hxdoc.methods import basics, practice, sources
from hxdoc.methods import exchange as formulas
from hxdoc.rating import profile
from hxdoc.streams.bulk import mean_temperature
from hxdoc.streams.exchange import DUTY, Exchange
from hxdoc.streams.heat_curve import heat_curve
from hxdoc.surfaces.surface import COEFFICIENT


@dataclass(frozen=True)
class TabulatedCoefficient:
    """`stream` names the stream over whose temperature the rows run."""

    stream: str
    kelvin: Magnitude
    values: Magnitude

    @classmethod
    def over(cls, stream: str, table: Curve) -> "TabulatedCoefficient":
        columns = (table.temperatures, table.values)
        return cls(stream, *(np.array([each.magnitude for each in column]) for column in columns))

    def at_mean_temperature(self, calc: Calculation, exchange: Exchange) -> Value:
        """Of the whole, a zone or a segment."""
        stream = exchange.stream(self.stream)
        if stream.is_segment:
            return self._in_segment(calc, exchange)
        for end in (stream.inlet, stream.outlet):
            self._require_within(calc, calc[end])
        mean = mean_temperature(calc, stream)
        return self._look_up(calc, COEFFICIENT, mean, "tabulated_coefficient")

    def _in_segment(self, calc: Calculation, exchange: Exchange) -> Value:
        """Colburn's mean, which is exact since no segment reaches across a row of the table."""
        hot, cold = ([calc[each.inlet], calc[each.outlet]] for each in exchange.streams)
        own = hot if self.stream == "hot" else cold
        calc.note_borders(own[0], self.kelvin)
        first, second = (np.interp(end.magnitude, self.kelvin, self.values) for end in own)
        near, far = (a.magnitude - b.magnitude for a, b in zip(hot, cold, strict=True))
        mean = profile.log_mean(first * far, second * near) / profile.log_mean(far, near)
        # In some cells of several passes the heat flows back.
        mean = np.where(np.isfinite(mean), mean, (first + second) / 2)
        return calc.found(
            COEFFICIENT,
            mean,
            measures.COEFFICIENT,
            "integral",
            own,
            source=sources.COLBURN,
            sentence="tabulated_in_segment",
        )

    def _look_up(
        self, calc: Calculation, name: str, at: Value, sentence: str | None = None
    ) -> Value:
        local = np.interp(at.magnitude, self.kelvin, self.values)
        return calc.found(
            name,
            local,
            measures.COEFFICIENT,
            "look-up",
            [at],
            function="overall",
            sentence=sentence,
        )

    def _require_within(self, calc: Calculation, temperature: Value) -> None:
        nearest = np.clip(temperature.magnitude, self.kelvin[0], self.kelvin[-1])
        calc.require(
            np.abs(nearest - temperature.magnitude) < 1e-6,
            COEFFICIENT,
            lambda: (
                f"the table does not reach {temperature.name} at {temperature}",
                "add a row that covers it; tables are not extrapolated",
            ),
        )

    def check_integral(self, calc: Calculation, exchange: Exchange, integral: Value) -> None:
        """Two ways of the textbooks to the area of a single pass, beside the segments' one."""
        calc.section("performance", "integral_check")
        area = calc.apply(basics.same(measures.AREA), "integrated_area", x=integral)
        stream = exchange.stream(self.stream)
        ends = (stream.inlet, stream.outlet) if stream.is_hot else exchange.facing
        at_ends = [
            self._look_up(calc, f"{end}_end_coefficient", calc[name])
            for end, name in zip(("inlet", "outlet"), ends, strict=True)
        ]
        inputs = [DUTY, *(end for each in exchange.streams for end in (each.inlet, each.outlet))]
        calc.found(
            "trapezoid_area", self._trapezoid(calc, exchange), measures.AREA, "integral", inputs
        )
        deviation = calc.apply(
            basics.DEVIATION, "colburn_deviation", a=_colburn(calc, at_ends), b=area
        )
        most = practice.LARGEST_COLBURN_DIFFERENCE
        calc.check("colburn", deviation, at_least=-most, at_most=most, severity="note")

    def _trapezoid(self, calc: Calculation, exchange: Exchange) -> Magnitude:
        """On the two ends and the rows of the table that lie between them."""
        stream, ends = exchange.stream(self.stream), profile.even_shares(calc, 2)
        rows = np.add.outer(self.kelvin, ends[0])
        shares = np.clip(heat_curve(stream).share_at(calc, rows), 0, 1)
        passed = shares if stream.is_hot or exchange.is_parallel else 1 - shares
        points = profile.along(calc, exchange, np.sort(np.concatenate([ends, passed]), axis=0))
        local = np.interp(points.hot if stream.is_hot else points.cold, self.kelvin, self.values)
        with np.errstate(all="ignore"):
            per_heat = 1 / (local * (points.hot - points.cold))
        return calc[DUTY].magnitude * np.trapezoid(per_heat, points.passed, axis=0)


def _colburn(calc: Calculation, at_ends: list[Value]) -> Value:
    ends = {
        "U1": at_ends[0],
        "U2": at_ends[1],
        "dT1": calc["inlet_end_difference"],
        "dT2": calc["outlet_end_difference"],
    }
    name = "colburn_area"
    return calc.choose(
        "colburn",
        calc.apply(formulas.COLBURN_RATIO, "colburn_ratio", **ends),
        Case(
            "equal",
            lambda: calc.apply(formulas.COLBURN_AREA_LIMIT, name, Q=DUTY, **ends),
            below=formulas.NEARLY_EQUAL_ENDS,
        ),
        Case("unequal", lambda: calc.apply(formulas.COLBURN_AREA, name, Q=DUTY, **ends)),
    )
