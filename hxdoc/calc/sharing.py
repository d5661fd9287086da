"""Finds what variants have in common to the printed digit, so that it is printed once."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from hxdoc.calc import record
from hxdoc.calc.catalog import Message
from hxdoc.calc.prose import Markup
from hxdoc.calc.trace import Passage, Trace
from hxdoc.calc.wording import mention


def step_names(section: record.Section) -> list[str]:
    """In the order in which they are printed."""
    return [name for block in section.blocks for name in record.step_names(block)]


class Sharing:
    """`common` are the passages that hold for all variants, and `own` the rest of each.

    `homes` says of each variant's steps in which variant's pages they stand; None is for all.
    """

    def __init__(self, traces: Mapping[str, Trace]) -> None:
        self._traces = traces
        self.homes: dict[str, dict[str, str | None]] = {name: {} for name in traces}
        passages = {
            name: [each for each in trace.passages if each.section.blocks]
            for name, trace in traces.items()
        }
        first, *others = passages.values()
        self._prints = {name: _prints(trace) if others else {} for name, trace in traces.items()}
        self.common = [each for each in first if self._share_if_common(each)]
        self.own = {
            name: [self._without_repeats(name, each) for each in own if each not in self.common]
            for name, own in passages.items()
        }

    def _share_if_common(self, passage: Passage) -> bool:
        first, *others = self._traces
        names = step_names(passage.section)
        is_common = all(
            passage in self._traces[other].passages and self._are_alike(names, first, other)
            for other in others
        )
        if is_common:
            for homes in self.homes.values():
                homes.update(dict.fromkeys(names))
        return is_common

    def _are_alike(self, names: list[str], one: str, other: str) -> bool:
        """Whether these steps read the same in both variants, and rest on nothing that differs."""
        ours, theirs = self._prints[one], self._prints[other]
        for name in names:
            if name not in ours or ours[name] != theirs.get(name):
                return False
            for origin in ours[name]["rests_on"]:
                if ours.get(origin) != theirs.get(origin) or origin not in ours:
                    return False
                if origin not in names and not self._have_one_home(origin, one, other):
                    return False
        return True

    def _have_one_home(self, name: str, one: str, other: str) -> bool:
        if "input" in self._prints[one][name]:
            return True
        return self.homes[one].get(name, one) == self.homes[other].get(name, other)

    def _earlier_home(self, variant: str, names: list[str]) -> str | None:
        """The variant whose pages already hold all these steps."""
        for earlier, homes in self.homes.items():
            if earlier == variant:
                break
            is_there = all(homes.get(name) == earlier for name in names)
            if names and is_there and self._are_alike(names, variant, earlier):
                return earlier
        return None

    def _without_repeats(self, variant: str, passage: Passage) -> Passage:
        """Each run of steps that an earlier variant has gives way to one line that quotes them."""
        blocks: list[record.Block] = []
        run: list[str] = []
        run_home = None
        for block in passage.section.blocks:
            names = record.step_names(block)
            home = self._earlier_home(variant, names)
            self.homes[variant].update(dict.fromkeys(names, home or variant))
            if not home:
                blocks.append(block)
                continue
            while blocks and self._has_sentence(home, blocks[-1]):
                blocks.pop()
            if blocks and home == run_home and blocks[-1] == self._quoted(variant, home, run):
                blocks.pop()
                run = [*run, *names]
            else:
                run, run_home = names, home
            blocks.append(self._quoted(variant, home, run))
        return passage._replace(section=passage.section.model_copy(update={"blocks": blocks}))

    def _has_sentence(self, variant: str, block: record.Block) -> bool:
        """One that leads up to a step goes with it, unless it points to a figure or a table."""
        if not isinstance(block, record.TextBlock) or "[@" in block.text:
            return False
        return any(block in each.section.blocks for each in self._traces[variant].passages)

    def _quoted(self, variant: str, home: str, names: list[str]) -> record.TextBlock:
        trace = self._traces[variant]
        mentions = (mention(name, trace.results[name]) for name in names)
        steps = (f"{m.symbol} = {m} {m.link}".replace(" ", "\N{NO-BREAK SPACE}") for m in mentions)
        words = {"name": home, "steps": Markup("; ".join(steps))}
        return record.TextBlock(text=trace.wording.words(Message("text.as_in_variant", words)))


def _prints(trace: Trace) -> dict[str, dict[str, Any]]:
    """All that the pages say of each input and step, by its name."""
    prints: dict[str, dict[str, Any]] = {each.name: {"input": each} for each in trace.inputs}
    ranges: dict[str | None, list[record.Check | record.Note]] = defaultdict(list)
    judged: list[record.Check | record.Note] = [*trace.checks, *trace.notes]
    for each in judged:
        ranges[each.step].append(each)
    for step in trace.steps:
        prints[step.name] = {
            "step": step.model_dump(exclude={"value"}),
            "ranges": ranges[step.name],
            "rests_on": {*step.inputs, *(each.quantity for each in ranges[step.name])},
            # An assumed or searched value rests on the steps after it, which may differ.
            "only_in": trace if step.origin in ("assumed", "root") and not step.inputs else None,
        }
    for name, result in trace.results.items():
        prints[name]["result"] = result.symbol, result.label, result.shown, result.shown_unit
    return prints
