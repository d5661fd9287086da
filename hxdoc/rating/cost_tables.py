"""The [costs] table."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any

from hxdoc.calc import measures as m
from hxdoc.design.fields import REQUIRED, Measured, Reader, Table, key
from hxdoc.design.mistakes import mistake
from hxdoc.design.numbers import read_number
from hxdoc.design.quantities import Given
from hxdoc.design.units import YEAR, to_si
from hxdoc.errors import Problem

_CURRENCY = r"[^\W\d_]{1,4}|[$€£¥]"
_SAME_CURRENCIES = ({"€", "EUR"}, {"£", "GBP"}, {"Kč", "CZK"})
_SECONDS_IN_A_YEAR = 366 * 86400


@dataclass(frozen=True)
class Price(Reader):
    """Such as "400 EUR/m²" or "$0.12/kWh"; it is shown for one `usual` unit."""

    per: m.Measure
    usual: str

    def read(self, raw: Any, decimal_mark: str | None) -> Given:
        typed = " ".join(str(raw).split())
        amount, _, unit = typed.replace(" per ", "/").partition("/")
        if leading := re.fullmatch(rf"({_CURRENCY}) ?(\d.*)", amount.strip()):
            amount = f"{leading[2]} {leading[1]}"
        number, currency = read_number(amount.strip(), decimal_mark)
        if not (unit.strip() and re.fullmatch(_CURRENCY, currency) and 0 < number < 1e12):
            raise mistake(f'"{typed}" is not a price', f'write it as "1.5 EUR/{self.usual}"')
        size, si = 1 / to_si(1, self.usual, self.per), self.per.unit
        measure = m.Measure(
            "price", f"1/{si}", f"{currency}/{self.usual}", size, f"{currency}/{si}"
        )
        return Given(number / to_si(1, unit.strip(), self.per), measure, typed)

    def describe(self) -> str:
        return f"price, such as `1.5 EUR/{self.usual}`"


class Years(Reader):
    def read(self, raw: Any, decimal_mark: str | None) -> Given:
        typed = " ".join(str(raw).split())
        number, unit = read_number(typed, decimal_mark if isinstance(raw, str) else ".")
        if unit.lower() not in ("", *YEAR) or not 0.1 <= number <= 200:
            raise mistake(f'"{typed}" is not a life in years', 'write it as "15 years"')
        return Given(number, m.NUMBER, typed)

    def describe(self) -> str:
        return "years"


class Efficiency(Reader):
    def read(self, raw: Any, decimal_mark: str | None) -> Given:
        given = Measured(m.FRACTION).read(raw, decimal_mark)
        if given.magnitude > 1:
            raise mistake(f'"{given.typed}" is above 100 %', "check the efficiency")
        return given

    def describe(self) -> str:
        return "percentage"


_Rate = Annotated[Given, Measured(m.FRACTION, "not negative")]


class CostsTable(Table):
    area_price: Annotated[Given, Price(m.AREA, "m²")] = key("Of the installed unit.", REQUIRED)
    energy_price: Annotated[Given, Price(m.ENERGY, "kWh")] = key(
        "Of what the pumps draw.", REQUIRED
    )
    hours: Annotated[Given, Measured(m.HOURS)] = key("Running time in a year.", REQUIRED)
    interest: _Rate = key("Yearly interest.", REQUIRED)
    life: Annotated[Given, Years()] = key("The time over which the price is repaid.", REQUIRED)
    maintenance: _Rate = key("Yearly, as a share of the price.", "0 %")
    pump_efficiency: Annotated[Given, Efficiency()] = key("Of pump and motor together.", "70 %")

    @property
    def currency(self) -> str:
        return self.area_price.measure.display_unit.partition("/")[0]

    def conflicts(self) -> Iterator[Problem]:
        other = self.energy_price.measure.display_unit.partition("/")[0]
        if other != self.currency and {other, self.currency} not in _SAME_CURRENCIES:
            fix = f"give both prices in {self.currency}"
            yield Problem("the two prices are in different currencies", fix, "energy_price")
        if self.hours.magnitude > _SECONDS_IN_A_YEAR:
            yield Problem("is longer than a year", "give at most 8784 h", "hours")
