"""A checker's review, as the HTML report saves it, and how it bears on a record."""

from collections import defaultdict
from typing import Literal, NamedTuple

from pydantic import BaseModel

from hxdoc.calc.record import Record, Step, Variant, step_names
from hxdoc.review.stored import parse_json


class Mark(BaseModel):
    """`variant` is absent for a step that all variants share."""

    name: str
    variant: str | None = None
    number: str = ""
    state: Literal["checked", "queried"]
    comment: str = ""
    fingerprint: str


class Review(BaseModel):
    format: Literal[1] = 1
    record_sha256: str
    reviewer: str = ""
    steps: list[Mark]

    def to_json(self) -> str:
        return self.model_dump_json(indent=1, exclude_none=True) + "\n"


class PrintedStep(NamedTuple):
    """`owner` is the variant in whose chapter the step stands, if it is not shared."""

    step: Step
    variant: Variant
    owner: str | None


class Standing(NamedTuple):
    printed: PrintedStep
    mark: Mark | None

    @property
    def is_stale(self) -> bool:
        return self.mark is not None and self.mark.fingerprint != self.printed.step.fingerprint()


def parse_review(content: bytes, place: object) -> Review:
    """Raises `NotAReportError` at `place` unless it is a review."""
    return parse_json(Review, content, place, "review")


def printed_steps(record: Record) -> list[PrintedStep]:
    """Each numbered step once, in the order of the report."""
    steps = {variant.name: {s.name: s for s in variant.steps} for variant in record.variants}
    found: list[PrintedStep] = []
    for owner, block in record.blocks():
        variant = record.variant(owner)
        found += (PrintedStep(steps[variant.name][n], variant, owner) for n in step_names(block))
    return found


def standings(record: Record, review: Review) -> tuple[list[Standing], list[Mark]]:
    """Each step with its mark, and the marks that no step of this record bears."""
    marks: dict[str, list[Mark]] = defaultdict(list)
    for mark in review.steps:
        marks[mark.name].append(mark)
    found = []
    for printed in printed_steps(record):
        fitting = [
            mark
            for mark in marks[printed.step.name]
            if None in (mark.variant, printed.owner) or mark.variant == printed.owner
        ]
        fingerprint = printed.step.fingerprint()
        # A query outweighs a tick, and a current tick a stale one.
        fitting.sort(key=lambda mark: (mark.state != "queried", mark.fingerprint != fingerprint))
        found.append(Standing(printed, fitting[0] if fitting else None))
    placed = {id(standing.mark) for standing in found}
    return found, [mark for mark in review.steps if id(mark) not in placed]
