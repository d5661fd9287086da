"""The record: everything that was calculated and everything that the report says.

docs/record.md specifies the format. Fields typed `Prose` hold the markup of `hxdoc.calc.prose`.
"""

import hashlib
import json
from collections.abc import Container, Iterator
from typing import Annotated, Any, Literal, TypeAlias

from pydantic import BaseModel, ConfigDict, Field

from hxdoc.calc.construction import Construction

Status: TypeAlias = Literal["pass", "warn", "fail"]
# What missing a limit counts as. A note is advice, and changes no verdict.
Severity: TypeAlias = Literal["note", "warn", "fail"]
Origin: TypeAlias = Literal[
    "formula", "look-up", "count", "table", "assumed", "root", "integral", "constant"
]
Place: TypeAlias = Literal["introduction", "discussion", "appendix"]
Prose: TypeAlias = str
CLAIMED = "claimed."
MIXED = "mixed"  # the kind of a record whose variants differ in kind
# Before the name of one of hxdoc's results, where an own quantity has taken that name.
SHADOWED = "hxdoc."


def built_in(name: str, names: Container[str]) -> str:
    """The one of `names` under which hxdoc's own result `name` stands."""
    return SHADOWED + name if SHADOWED + name in names else name


class _Part(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False, defer_build=True)


class Result(_Part):
    """Any named quantity, whether given or found.

    Only one that an input with ± reaches has an `uncertainty` and the fields after it. Each of its
    `contributions` is a sensitivity times the standard uncertainty of the input of that name.
    """

    value: float
    unit: str
    symbol: str
    label: str
    shown: str
    shown_unit: str
    uncertainty: float | None = None
    shown_estimate: str | None = None
    shown_uncertainty: str | None = None
    contributions: dict[str, float] | None = None
    differentiated: Literal["symbolically", "numerically"] | None = None

    def stated(self) -> list[str]:
        """The number as it is shown alone, or the two that stand around a ±."""
        if self.shown_estimate and self.shown_uncertainty:
            return [self.shown_estimate, self.shown_uncertainty]
        return [self.shown]

    def shares(self) -> dict[str, float]:
        """Each input's share of the variance, the largest first."""
        parts = sorted((self.contributions or {}).items(), key=lambda part: -abs(part[1]))
        return {name: (part / (self.uncertainty or 1)) ** 2 for name, part in parts}


class UncertainInput(_Part):
    """An input with ±, at `key` in the design. `variant` is the reference that alone has it."""

    name: str
    key: str
    variant: str | None = None
    label: str
    symbol: str
    value: float
    uncertainty: float
    unit: str


class TableBlock(_Part):
    type: Literal["table"] = "table"
    id: str
    caption: Prose
    head: list[Prose]
    rows: list[list[Prose]]


class Input(_Part):
    """An entry of the design file. `si` is absent for a word, such as a method's name."""

    name: str
    label: str
    typed: str
    default: bool
    used: bool = True
    si: str | None = None
    si_unit: str | None = None
    table: TableBlock | None = None


class Argument(_Part):
    """What a formula's variable stands for, and the number printed in its place."""

    name: str
    shown: str
    unit: str | None = None


class Step(_Part):
    name: str
    number: str = ""
    origin: Origin
    text: Prose
    formula: str | None = None
    substituted: str | None = None
    function: str | None = None
    printed: str
    printed_unit: str
    value: float
    unit: str
    inputs: list[str]
    arguments: dict[str, Argument]
    source: str | None = None

    def fingerprint(self) -> str:
        """Changes with what the step prints, but not with its number or its wording."""
        shown = [(each.name, each.shown) for each in self.arguments.values()]
        facts = [self.name, self.formula, shown, self.printed, self.printed_unit]
        return hashlib.sha256(json.dumps(facts).encode()).hexdigest()[:16]


class Remedy(_Part):
    """What mends a failed check. `changes` has each key's new value as a design file takes it.

    It has none where no change was found, and `text` then says what was tried.
    """

    text: Prose
    changes: dict[str, str]


class Check(_Part):
    """Only a `binding` check can fail. `step` names the correlation whose range is checked.

    `at_least` and `at_most` are numbers in SI, or the names of results. One that is `advisory`
    would give a note if it were missed. One that is `remote` is far from its limits.
    """

    name: str
    status: Status
    binding: bool
    label: Prose
    quantity: str
    found: Prose
    limit: Prose
    message: Prose | None = None
    step: str | None = None
    at_least: float | str | None = None
    at_most: float | str | None = None
    advisory: bool | None = None
    remote: bool | None = None
    remedy: Remedy | None = None

    @property
    def is_claim(self) -> bool:
        return self.name.startswith(CLAIMED)


class Note(_Part):
    """Advice about the result `quantity`. It stands in place of the check of that name."""

    name: str
    label: Prose
    quantity: str
    found: Prose
    limit: Prose
    message: Prose
    step: str | None = None


class Claim(_Part):
    """Somebody's value for the result `name`. `retraced` is its step from the claimed inputs."""

    name: str
    typed: str
    value: float
    retraced: float | None = None
    verdict: Literal["agrees", "origin", "inherited"]
    shown: Prose
    shown_retraced: Prose
    difference: Prose


class Unchecked(_Part):
    name: str
    label: Prose
    reason: Prose


class StepBlock(_Part):
    type: Literal["step"] = "step"
    name: str


class TextBlock(_Part):
    type: Literal["text"] = "text"
    text: Prose


class ListBlock(_Part):
    type: Literal["list"] = "list"
    items: list[Prose]
    numbered: bool


class LookupsBlock(_Part):
    """Look-up steps, printed as the rows of one table."""

    type: Literal["lookups"] = "lookups"
    id: str
    caption: Prose
    names: list[str]


class FigureBlock(_Part):
    """`figure` names the kind of drawing and `data` is what it shows, in SI."""

    type: Literal["figure"] = "figure"
    id: str
    figure: str
    caption: Prose
    data: dict[str, Any]


Block: TypeAlias = Annotated[
    StepBlock | TextBlock | ListBlock | LookupsBlock | TableBlock | FigureBlock,
    Field(discriminator="type"),
]


class Section(_Part):
    """Only in an appendix has it a `variant` of its own."""

    number: str = ""
    title: str
    variant: str | None = None
    blocks: list[Block]


class Chapter(_Part):
    """`variant` is absent where the chapter holds for all variants.

    `place` is absent for a chapter of the main calculation. An introduction stands before the
    design data, and a discussion before the conclusion. One that hxdoc has written opens with its
    `method`, and closes with the `results` of these names.
    """

    number: str
    title: str
    variant: str | None = None
    place: Place | None = None
    method: Prose | None = None
    sections: list[Section]
    results: list[str] | None = None


class Side(_Part):
    """The stream on one side of the wall, and whether it is liquid, gas, condensing or boiling."""

    stream: str
    state: str


class Variant(_Part):
    """Records of version 0.1.0 have no `notes`, `dimensions` or `outcome`.

    Only the variants of a mixed record have a `kind`.
    """

    name: str
    kind: str | None = None
    off_design_of: str | None = None
    verdict: Status
    results: dict[str, Result]
    inputs: list[Input]
    steps: list[Step]
    checks: list[Check]
    notes: list[Note] | None = None
    not_checked: list[Unchecked]
    assumptions: list[Prose]
    iterations: list[TableBlock]
    task: Prose
    outcome: Prose | None = None
    dimensions: list[str] | None = None
    headline: list[str]
    compared: list[str]
    conclusion: list[Prose]
    construction: Construction | None = None
    sides: dict[str, Side] | None = None
    claims: list[Claim] = []
    uncertain_inputs: list[UncertainInput] | None = None

    @property
    def has_datasheet(self) -> bool:
        return bool(self.construction or self.sides)


class Revision(_Part):
    revision: str
    date: str | None = None
    description: str = ""
    by: str = ""


class Document(_Part):
    title: str
    number: str | None = None
    revision: str | None = None
    date: str | None = None
    project: str | None = None
    language: str = "en"
    units: str = "SI"
    paper: str = "A4"
    detail: Literal["brief"] | None = None
    logo: str | None = None
    prepared_by: str | None = None
    checked_by: str | None = None
    approved_by: str | None = None
    purpose: str | None = None
    assumptions: list[str] = []
    revisions: list[Revision] = []


class Recommendation(_Part):
    """`variant` is absent where none can be recommended."""

    variant: str | None = None
    text: Prose


class PairedRow(_Part):
    """One quantity of several variants. `names` has its result's name in each that has it."""

    label: str
    symbol: str
    unit: str
    names: dict[str, str]


class Comparison(_Part):
    """For variants of several kinds: the rows of the summary and of the comparison.

    `bases` says of each variant what it is, and which area its coefficient refers to.
    """

    headline: list[PairedRow]
    compared: list[PairedRow]
    bases: dict[str, Prose]


class Reference(_Part):
    key: str
    citation: str
    caveat: str = ""


class Provenance(_Part):
    """The design file and the `--set` overrides applied to it.

    `files` holds the SHA-256 of each file that it refers to.
    """

    file: str
    sha256: str
    overrides: list[str] = []
    files: dict[str, str] = {}


class Audit(_Part):
    """Whose the claims are, and how near they must come."""

    source: str | None = None
    tolerance: Prose
    temperature_tolerance: Prose


class Record(_Part):
    format: Literal[1] = 1
    verdict: Status
    kind: str
    document: Document
    design: Provenance
    software: dict[str, str]
    variants: list[Variant]
    chapters: list[Chapter]
    recommendation: Recommendation | None = None
    comparison: Comparison | None = None
    audit: Audit | None = None
    references: list[Reference]

    def to_json(self) -> str:
        return self.model_dump_json(indent=1, exclude_none=True) + "\n"

    def kind_of(self, variant: Variant) -> str:
        return variant.kind or self.kind

    def blocks(self) -> Iterator[tuple[str | None, Block]]:
        """In the order of the report, each with its variant, or with None if it holds for all."""
        for chapter in self.chapters:
            for section in chapter.sections:
                for block in section.blocks:
                    yield section.variant or chapter.variant, block

    def variant(self, name: str | None) -> Variant:
        """The first stands for all."""
        return next(each for each in self.variants if name in (None, each.name))

    @property
    def leading_variant(self) -> Variant:
        """The recommended one, or else the first."""
        return self.variant(self.recommendation.variant if self.recommendation else None)

    @property
    def counts_met_checks(self) -> bool:
        """Whether its summary only counts the checks that are met; that of 0.1.0 lists them."""
        return self.variants[0].dimensions is not None

    def failed_checks(self) -> list[str]:
        names = (c.name for variant in self.variants for c in variant.checks if c.status == "fail")
        return list(dict.fromkeys(names))

    def verdict_key(self) -> str:
        """The verdict, unless no check was made or only claimed values fail."""
        checks = [check for variant in self.variants for check in variant.checks]
        failed = [check for check in checks if check.status == "fail"]
        if failed and all(check.is_claim for check in failed):
            return "claims"
        return self.verdict if checks else "unchecked"

    def sha256(self) -> str:
        return hashlib.sha256(self.to_json().encode()).hexdigest()


def step_names(block: Block) -> list[str]:
    """The steps that a block prints."""
    if isinstance(block, LookupsBlock):
        return block.names
    return [block.name] if isinstance(block, StepBlock) else []


def worst(statuses: list[Status]) -> Status:
    """The gravest of them; of none, a pass."""
    order: tuple[Status, ...] = ("pass", "warn", "fail")
    return max(statuses, key=order.index, default="pass")
