"""Puts a remedy, or the lack of one, into the words of the report."""

from collections.abc import Iterable, Iterator

from hxdoc.calc import prose, record
from hxdoc.calc.catalog import Catalog
from hxdoc.calc.prose import Markup
from hxdoc.streams.exchange import DUTY
from hxdoc.study.remedies.axes import Axis, Notch
from hxdoc.study.remedies.trials import Confirmed, key_of
from hxdoc.study.remedies.unit import CheckOf, Unit

# What a design may leave to be found, and a change of another input then moves.
_FOLLOWING = (
    *("tubes.length", "tubes.count", "tubes.sections", "tubes.hairpins", "shell.inner_diameter"),
    *("plates.count", "plates.length", "bank.rows", "channel.length", "coil.length", DUTY),
    *("hot.mass_flow", "cold.mass_flow", "stream.mass_flow", "hot.inlet", "cold.inlet"),
    "batch.end",
)
_GIVEN_FOR_THE_UNIT = (
    *("film_coefficient", "overall_coefficient", "coefficient_per_length"),
    "shell.pressure_drop",
)
# A heat balance is judged with the uncertainties, and no change of the unit moves it.
BALANCES = (".measured_balance", ".exact_balance")


def mended(unit: Unit, check: CheckOf, found: Confirmed, *, is_rating: bool) -> record.Remedy:
    """Says what to change, what follows from it, and what then still fails or warns."""
    catalog = unit.trace(check.variant).catalog
    changes = _listed(
        _in_place_of(
            catalog,
            _label(catalog, axis.label, axis.variant, check.variant),
            _amount(axis, axis.notches[position]),
            _amount(axis, axis.present),
        )
        for axis, position in found.point
    )
    form = "rating" if is_rating else "one" if len(found.point) == 1 else "two"
    sentences = [catalog.prose(f"remedy.{form}", changes=changes)]
    if not is_rating and (following := _listed(_following(unit, found, check.variant))):
        sentences.append(catalog.prose("remedy.following", changes=following))
    sentences += _verdict(unit, found, check.variant)
    if not is_rating:
        sentences += (catalog.prose(f"remedy.{key}") for key in _caveats(unit, found))
    typed = {key_of(unit.file, axis): axis.typed(position) for axis, position in found.point}
    return record.Remedy(text=" ".join(sentences), changes=typed)


def not_mended(unit: Unit, check: CheckOf, tried: Iterable[tuple[Axis, Notch]]) -> record.Remedy:
    """Says over what range each input was tried."""
    catalog = unit.trace(check.variant).catalog
    ranges: dict[tuple[str, str], tuple[Axis, list[Notch]]] = {}
    for axis, notch in tried:
        ranges.setdefault((axis.variant, axis.key), (axis, [axis.present]))[1].append(notch)
    inputs = _listed(
        catalog.prose(
            "remedy.range",
            label=_label(catalog, axis.label, axis.variant, check.variant),
            least=_amount(axis, min(notches)),
            most=_amount(axis, max(notches)),
        )
        for axis, notches in ranges.values()
    )
    text = catalog.prose("remedy.none" if inputs else "remedy.no_lever", inputs=inputs)
    return record.Remedy(text=text, changes={})


def _following(unit: Unit, found: Confirmed, here: str) -> Iterator[Markup]:
    told = set()
    for variant in dict.fromkeys((unit.owner, here)):
        before, after = unit.trace(variant), found.unit.trace(variant)
        worked = {step.name for step in after.steps if step.origin != "constant"}
        for name in _FOLLOWING:
            old, new = before.results.get(name), after.results.get(name)
            if not (old and new and name in worked and old.shown != new.shown):
                continue
            if (name, old.shown, new.shown) not in told:
                told.add((name, old.shown, new.shown))
                label = _label(before.catalog, new.label, variant, here)
                amounts = (prose.amount(each.shown, each.shown_unit) for each in (new, old))
                yield _in_place_of(before.catalog, label, *amounts)


def _verdict(unit: Unit, found: Confirmed, here: str) -> Iterator[Markup]:
    catalog, failed = unit.trace(here).catalog, unit.checks("fail")
    still = {each: check for each, check in failed.items() if each.name.endswith(BALANCES)}
    still |= found.unit.checks("fail")
    warned = unit.checks("warn")
    new = {each: check for each, check in found.unit.checks("warn").items() if each not in warned}

    def labels(checks: dict[CheckOf, record.Check]) -> Markup:
        return _listed(
            _label(catalog, catalog.prose("remedy.check", label=Markup(check.label)), of, here)
            for (of, _), check in checks.items()
        )

    if still:
        yield catalog.prose("remedy.still_failing", checks=labels(still))
    else:
        yield catalog.prose("remedy.mends_all" if len(failed) > 1 else "remedy.no_other")
    if new:
        yield catalog.prose("remedy.new_warnings", checks=labels(new))


def _caveats(unit: Unit, found: Confirmed) -> Iterator[str]:
    are_own = [axis.key.startswith("given.") for axis, _ in found.point]
    if any(are_own):
        yield "doubtful"
    inputs = unit.trace(unit.owner).inputs
    if not all(are_own) and any(entry.name.endswith(_GIVEN_FOR_THE_UNIT) for entry in inputs):
        yield "given_coefficients"
    if any(unit.file.variants[name].claimed for name in unit.calcs):
        yield "claims"


def _in_place_of(catalog: Catalog, label: str, new: Markup, old: Markup) -> Markup:
    return catalog.prose("remedy.change", label=label, new=new, old=old)


def _label(catalog: Catalog, label: str, variant: str, here: str) -> str:
    if variant == here:
        return label
    return catalog.prose("remedy.of_variant", label=label, name=variant)


def _amount(axis: Axis, notch: Notch) -> Markup:
    if notch.name:
        return prose.escape(notch.name)
    return prose.amount(notch.number, axis.measure.display_unit)


def _listed(items: Iterable[str]) -> Markup:
    return Markup("; ".join(dict.fromkeys(items)))
