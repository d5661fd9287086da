"""Iteration runs untraced; only the converged pass is written down."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from hxdoc.calc import prose
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import Message, message
from hxdoc.calc.measures import Measure
from hxdoc.calc.prose import Markup
from hxdoc.calc.trace import Trace
from hxdoc.calc.value import Magnitude
from hxdoc.calc.wording import cell

_TOLERANCE = 1e-8
_MOST_PASSES, _MOST_SECANTS = 100, 30
_HISTORY_DIGITS = 6


@dataclass(frozen=True)
class Guess:
    """A value that is first assumed, under the name `assumed`, and later `computed`.

    Plain substitution is easier to follow, but going `by_secant` takes far fewer passes.
    """

    assumed: str
    computed: str
    measure: Measure
    start: Magnitude
    by_secant: bool = False


def converge(
    calc: Calculation, topic: str, guesses: Sequence[Guess], steps: Callable[[Calculation], object]
) -> None:
    """Repeat `steps`, feeding the computed values back in, until they equal the assumed ones."""
    assumed = [guess.start for guess in guesses]
    if not calc.options.iterates:
        _work(calc, guesses, assumed, steps)
        return
    history: list[list[Magnitude]] = []
    for _ in range(_MOST_PASSES):
        trial = calc.trial() if calc.trace else calc.branch()
        _work(trial, guesses, assumed, steps)
        computed = [trial[guess.computed].magnitude for guess in guesses]
        history.append([each for pair in zip(assumed, computed, strict=True) for each in pair])
        moving = np.False_
        for before, after in zip(assumed, computed, strict=True):
            moving = moving | (np.abs(after - before) > _TOLERANCE * np.abs(after))
        # A refused candidate stops here, so that the final pass gives its reason.
        moving = moving & ~trial.refused
        if not moving.any():
            if calc.trace:
                break
            calc.adopt(trial)  # with nothing to write down, the last pass need not be repeated
            return
        following = [
            _by_secant(history, number)
            if guess.by_secant or calc.options.is_searching
            else computed[number]
            for number, guess in enumerate(guesses)
        ]
        assumed = [np.where(moving, *pair) for pair in zip(following, assumed, strict=True)]

    _work(calc, guesses, assumed, steps)
    calc.require(
        ~moving,
        guesses[0].computed,
        lambda: (
            f"does not settle within {_MOST_PASSES} passes",
            "the design may lie on the border between two flow regimes; change a flow or a size",
        ),
    )
    if calc.trace:
        _close(calc, calc.trace, topic, guesses, history)


def _by_secant(history: Sequence[Sequence[Magnitude]], number: int) -> Magnitude:
    """Wegstein's step from the last two passes of one guess, which is held near the plain one."""
    assumed, computed = history[-1][2 * number : 2 * number + 2]
    if len(history) < 2 or len(history) > _MOST_SECANTS:
        return computed
    earlier, its_result = history[-2][2 * number : 2 * number + 2]
    with np.errstate(all="ignore"):
        slope = np.nan_to_num((computed - its_result) / (assumed - earlier), posinf=0, neginf=0)
    following = assumed + (computed - assumed) / (1 - np.clip(slope, -3, 0.75))
    return np.where(following * computed > 0, following, computed)


def _work(
    calc: Calculation,
    guesses: Sequence[Guess],
    assumed: Sequence[Magnitude],
    steps: Callable[[Calculation], object],
) -> None:
    for guess, magnitude in zip(guesses, assumed, strict=True):
        calc.found(guess.assumed, magnitude, guess.measure, "assumed")
    steps(calc)


def _close(
    calc: Calculation,
    trace: Trace,
    topic: str,
    guesses: Sequence[Guess],
    history: Sequence[Sequence[Magnitude]],
) -> None:
    """The closing check of assumed against computed, and the table of passes."""
    values = [calc[name] for guess in guesses for name in (guess.assumed, guess.computed)]
    for assumed, computed in zip(values[::2], values[1::2], strict=True):
        calc.say("text.iteration.closed", assumed=assumed, computed=computed)
    heads = [trace.wording.column(value) for value in values]
    tabulate_history(calc, trace, topic, heads, [value.measure for value in values], history)


def tabulate_history(
    calc: Calculation,
    trace: Trace,
    topic: str,
    heads: Sequence[Message | Markup],
    measures: Sequence[Measure],
    history: Sequence[Sequence[Magnitude]],
    *,
    closed: bool = True,
) -> None:
    """A table for the appendix, with a row for each pass."""
    name = calc.named(topic)
    link = Markup(f"[@table.iteration.{name}]")
    calc.say("text.iteration.history" if closed else "text.iteration.trials", table=link)
    rows = [
        [prose.amount(str(number))]
        + [
            cell(each, measure, _HISTORY_DIGITS)
            for measure, each in zip(measures, row, strict=True)
        ]
        for number, row in enumerate(history, start=1)
    ]
    head = [message("text.iteration.pass"), *heads]
    trace.iterations.append(
        trace.make_table(f"iteration.{name}", message(f"passes.{name}"), head, rows)
    )
