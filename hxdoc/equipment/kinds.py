"""The kinds of equipment that a design file can name. Each is imported when it is first used."""

import importlib
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from hxdoc.calc.calculation import Calculation
from hxdoc.calc.options import Options
from hxdoc.design.document import Design
from hxdoc.design.register_inputs import enter_inputs

if TYPE_CHECKING:
    from hxdoc.rating.result import Rating


class Kind(NamedTuple):
    """`package` has the modules `tables` with the class `schema`, `procedure` and `levers`.

    The procedure's `run` also takes the results of the variant that an off-design one refers to.
    Of the variants that pass, the one with the least of the first differing `costs` is best.
    A check against one of the `ratings` is mended by equipment of a higher one.
    """

    package: str
    schema: str
    costs: tuple[str, ...] = ("annual_cost", "exchanger.area", "pumping_power")
    has_datasheet: bool = False
    ratings: tuple[str, ...] = ()

    def module(self, name: str) -> Any:
        return importlib.import_module(f"hxdoc.equipment.{self.package}.{name}")


_ALLOWABLES = tuple(
    f"{stream}.allowable_{what}"
    for stream in ("hot", "cold")
    for what in ("pressure", "temperature")
)
KINDS = {
    "shell-and-tube": Kind(
        "shell_and_tube", "ShellAndTube", has_datasheet=True, ratings=_ALLOWABLES
    ),
    "exchanger": Kind(
        "exchanger",
        "Exchanger",
        ("annual_cost", "exchanger.area", "tubes.total_length", "cold.mass_flow"),
    ),
    "double-pipe": Kind("double_pipe", "DoublePipe"),
    "channel": Kind("channel", "Channel"),
    "plate": Kind("plate", "Plate", has_datasheet=True),
    "finned-bank": Kind(
        "finned_bank", "FinnedBank", has_datasheet=True, ratings=("fans.motor_rating",)
    ),
    "vessel": Kind("vessel", "Vessel", ("exchanger.area", "batch.time")),
    "piping": Kind("piping", "Piping", ("pump.rise",)),
    "sheet": Kind("sheet", "Sheet", ()),
}


class _Schemas(Mapping[str, type[Design]]):
    def __getitem__(self, name: str) -> type[Design]:
        return getattr(KINDS[name].module("tables"), KINDS[name].schema)  # type: ignore[no-any-return]

    def __iter__(self) -> Iterator[str]:
        return iter(KINDS)

    def __len__(self) -> int:
        return len(KINDS)


SCHEMAS = _Schemas()


def run_procedure(
    design: Design, calc: Calculation, reference: Calculation | None = None
) -> "Rating | None":
    """Works one variant in `calc`. A kind with two streams gives its rating.

    `reference` is the run that an off-design variant rests on, if there is one already.
    """
    enter_inputs(calc, design)
    if design.reference and not reference:
        reference = Calculation(options=Options(is_quick=True))
        run_procedure(design.reference, reference)
    rating: Rating | None = KINDS[design.kind].module("procedure").run(calc, design, reference)
    if rating and KINDS[design.kind].has_datasheet and not calc.options.is_quick:
        from hxdoc.equipment.sheet_figures import add_sheet_figures

        add_sheet_figures(calc, rating)
    return rating
