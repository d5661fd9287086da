"""Turns an own formula into arithmetic: constants, lists, words for units, and look-ups."""

import math
import re
from collections.abc import Callable, Sequence
from functools import partial, reduce

import numpy as np

from hxdoc.calc import expression, measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.expression import Tree, joined, leaf, split
from hxdoc.calc.measures import Measure, have_one_dimension, pint_unit
from hxdoc.calc.value import Value
from hxdoc.design import units
from hxdoc.design.mistakes import mistake, nearest
from hxdoc.design.own_values import read_own_quantity
from hxdoc.own import angles, look_ups, readings
from hxdoc.own.arithmetic import ABSOLUTE, ON_SCALE, SETTLED, Arithmetic, number
from hxdoc.own.known import Known
from hxdoc.own.results import PI, TURN
from hxdoc.own.syntax import text_of

# The unit that each word takes, and the zero that it counts from.
_SCALES = {
    "kelvin": ("K", 0.0),
    "celsius": ("K", measures.ZERO_CELSIUS),
    "fahrenheit": ("K", measures.FAHRENHEIT_ZERO),
    "absolute": ("Pa", 0.0),
    "gauge": ("Pa", units.STANDARD_ATMOSPHERE),
}
_GATHERING = {"sum": "+", "mean": "+", "min": "min", "max": "max"}
_TURNING = ("radians", "degrees", "revolutions")
FUNCTIONS = (*_SCALES, *_TURNING, *_GATHERING, *look_ups.PROPERTIES)
_NOISE = 1e-9
_YEAR = 365 * 24 * 3600.0

# Works a tree as a step of this name, in the measure that a look-up takes.
# The flag says that the look-up takes an absolute temperature or pressure.
WorkArgument = Callable[[str, Tree, Measure, bool], Value]


class Lowering:
    """For the step `name`. Look-ups become steps before it, each only once.

    With `has_plain_degrees`, celsius() and fahrenheit() give plain numbers.
    """

    def __init__(
        self, calc: Calculation, known: Known, name: str, work_argument: WorkArgument
    ) -> None:
        self.has_plain_degrees = False
        self.words: set[str] = set()
        self._calc, self._known, self._name, self._work_argument = calc, known, name, work_argument
        self._looked_up: dict[Tree, Value] = {}
        self._parts: set[str] = set()

    def lower(self, tree: Tree, typed: str) -> Arithmetic:
        """A condition that is left counts as the larger of its cases, which checks their units."""
        arithmetic = Arithmetic(tree, typed)
        return arithmetic.of(self._lowered(tree, arithmetic))

    def _lowered(self, tree: Tree, into: Arithmetic) -> Tree:
        def replacement(part: Tree) -> Tree | None:
            kind, operands, text = split(part)
            match kind:
                case "name":
                    return _named(self._known.value(self._calc, text), text, into)
                case "text":
                    return _quantity(text_of(part), into)
                case "item":
                    name, position = text_of(part), int(split(operands[1]).text)
                    return _named(self._item(name, position), f"{name}.entry{position}", into)
                case "if":
                    return joined("max", *(self._lowered(each, into) for each in operands[1:]))
                case "floor" | "ceil":
                    return _whole(kind, into.of(self._lowered(operands[0], into)))
                case "call":
                    return self._call(part, into)
            return None

        return expression.rewritten(tree, replacement)

    def _item(self, name: str, position: int) -> Value:
        if name not in self._known.lists:
            raise mistake(f'"{name}" is not a list', f'write {name} = ["1 m", "2 m"] in [given]')
        if not 1 <= position <= len(entries := self._known.lists[name]):
            raise mistake(f"{name} has no entry {position}", f"count from 1 to {len(entries)}")
        return entries[position - 1]

    def _call(self, call: Tree, into: Arithmetic) -> Tree:
        function, arguments = text_of(call), split(call).operands[1:]
        if function in self._known.tables or function in look_ups.PROPERTIES:
            # Untraced, one case of a condition holds its look-up only for its own candidates.
            if call not in self._looked_up or not self._calc.trace:
                self._looked_up[call] = self._look_up(function, arguments)
            return _named(self._looked_up[call], self._looked_up[call].name, into)
        if function in _GATHERING:
            return self._gathered(function, arguments, into)
        if function not in FUNCTIONS:
            raise _no_function(function, self._calc, self._known)
        if len(arguments) != 1:
            raise mistake(f"{function} takes one argument", "use a decimal point in numbers")
        self.words.add(function)
        inside = into.of(self._lowered(arguments[0], into))
        return (
            self._on_scale(function, inside)
            if function in _SCALES
            else self._turned(function, inside)
        )

    def _on_scale(self, word: str, inside: Arithmetic) -> Tree:
        unit, zero = _SCALES[word]
        if not have_one_dimension(inside.unit(), pint_unit(unit)) or (
            zero and _is_difference(inside, unit)
        ):
            wanted = "temperature" if unit == "K" else "pressure"
            fix = "a difference needs no such word; for the unknown of an equation, add its unit"
            raise mistake(f"{word} takes a {wanted}", fix)
        if not zero:
            return joined(ABSOLUTE, inside.tree)
        if inside.has(ON_SCALE) or self._known.gauges.intersection(inside.used):
            raise mistake(f"{word} would take the zero of the scale off twice", "leave one out")
        tree = joined("-", inside.tree, inside.constant(zero, Measure("zero", unit, unit)))
        if unit == "K" and self.has_plain_degrees:
            tree = (
                inside.over(tree, 1, "K")
                if word == "celsius"
                else inside.over(joined("*", number(1.8), tree), 1, "K")
            )
        return joined(ON_SCALE, tree)

    def _turned(self, word: str, inside: Arithmetic) -> Tree:
        tree, unit = inside.tree, inside.unit()
        if have_one_dimension(unit, pint_unit("1/s")) and word != "degrees":
            is_angular = any(
                each.measure is measures.ANGULAR_VELOCITY for each in inside.used.values()
            )
            if is_angular != (word == "radians"):
                tree = joined("/", tree, TURN) if is_angular else joined("*", TURN, tree)
            return joined(SETTLED, tree)
        if word == "revolutions" or not have_one_dimension(unit, pint_unit("")):
            wanted = {"degrees": "an angle", "revolutions": "a speed of rotation"}
            raise mistake(
                f"{word} takes {wanted.get(word, 'an angle or a speed of rotation')}",
                "check its argument",
            )
        if word == "degrees":
            return joined("/", joined("*", tree, number(180)), PI)
        if angles.read(inside, self._known.angles).kind == angles.ANGLE:
            return joined(SETTLED, tree)
        return joined(SETTLED, joined("/", joined("*", tree, PI), number(180)))

    def _gathered(self, function: str, arguments: Sequence[Tree], into: Arithmetic) -> Tree:
        terms = [self._lowered(term, into) for each in arguments for term in self._entries(each)]
        if len(terms) > expression.DEEPEST_FORMULA:
            raise mistake(f"{function} has too many terms", "split it into several steps")
        if len(arguments) == 1 and not self._lists_in(arguments[0]):
            raise mistake(
                f"{function} takes a list, or several values", "use a decimal point in numbers"
            )
        whole = reduce(lambda first, second: joined(_GATHERING[function], first, second), terms)
        return joined("/", whole, number(len(terms))) if function == "mean" else whole

    def _lists_in(self, tree: Tree) -> list[str]:
        """Those that no sum within it has gathered already."""
        outer = expression.rewritten(tree, lambda part: number(1) if _gathers(part) else None)
        return [name for name in expression.variables(outer) if name in self._known.lists]

    def _entries(self, tree: Tree) -> list[Tree]:
        """The tree once for each entry of its lists."""
        if not (names := self._lists_in(tree)):
            return [tree]
        if any(split(part).kind == "if" for part in expression.parts(tree)):
            raise mistake(
                "a condition cannot stand within a sum over a list", "use min or max there"
            )
        if len(lengths := {len(self._known.lists[name]) for name in names}) > 1:
            raise mistake(
                f"the lists {' and '.join(names)} differ in length", "give each as many entries"
            )

        def at(position: int) -> Tree:
            def entry(part: Tree) -> Tree | None:
                kind, _, name = split(part)
                if kind == "name" and name in names:
                    return joined("item", leaf("number", name), leaf("number", str(position)))
                return part if _gathers(part) else None

            return expression.rewritten(tree, entry)

        return [at(position) for position in range(1, lengths.pop() + 1)]

    def _look_up(self, function: str, arguments: Sequence[Tree]) -> Value:
        name = self.free_name(function)
        if table := self._known.tables.get(function):
            if len(arguments) != 1:
                raise mistake(f"the table {function} is read at one value", f"write {function}(x)")
            first = table.rows[0][0]
            starts_at = Value("", np.float64(first.magnitude), first.measure)
            is_absolute = readings.is_absolute(starts_at) and not first.measure.zero
            at = self._argument(name, arguments[0], first.measure, is_absolute=is_absolute)
            return look_ups.read_table(self._calc, self._known, name, function, at)
        wanted = look_ups.PROPERTIES[function][1]
        if len(arguments) != 1 + len(wanted) or split(arguments[0]).kind != "text":
            letters = ", ".join("T" if each.zero else "p" for each in wanted)
            raise mistake(
                f"{function} takes a fluid and its state", f"write {function}('water', {letters})"
            )
        state = [
            self._argument(name, tree, measure, is_absolute=not measure.zero)
            for tree, measure in zip(arguments[1:], wanted, strict=True)
        ]
        return look_ups.read_property(
            self._calc, self._known, name, function, text_of(arguments[0]), state
        )

    def _argument(self, of: str, tree: Tree, measure: Measure, *, is_absolute: bool) -> Value:
        """A name as it is. Anything else, or a name that is in doubt, gets a step of its own."""
        kind, _, text = split(tree)
        function = of.partition(".")[2]
        if kind == "name":
            value = self._known.value(self._calc, text)
            self._require_fit(function, value, measure)
            if is_absolute and text in self._known.gauges:
                raise gauge_for_absolute()
            if is_absolute or not self._is_in_doubt(value, measure):
                return value
        work = partial(
            self._work_argument, self.free_name(f"{function}_at"), tree, measure, is_absolute
        )
        return (
            self._calc.once(f"own.{text_of(tree)}.{measure.unit}", work)
            if kind == "text"
            else work()
        )

    def _require_fit(self, function: str, value: Value, measure: Measure) -> None:
        if not have_one_dimension(pint_unit(value.measure.unit), pint_unit(measure.unit)):
            wanted = measure.display_unit or "a plain number"
            cause = f"{function} is read at {wanted}, and {value.name} is no such quantity"
            fix = "check its arguments and their order"
            if function in self._known.tables:
                fix = "a table is read at its first column; `columns` sets their order in a file"
            raise mistake(cause, fix)
        if value.measure is measures.ANGLE and measure is not measures.ANGLE:
            cause = f"{function} is read at a plain number, and {value.name} is an angle"
            fix = f"read it at degrees({value.name}) or radians({value.name}), as its rows count"
            raise mistake(cause, fix)

    def _is_in_doubt(self, value: Value, measure: Measure) -> bool:
        """Such as barg for a table in bar, or rad/s for one in rpm."""
        if (value.measure is measures.ANGULAR_VELOCITY) != (measure is measures.ANGULAR_VELOCITY):
            return True
        alone = Arithmetic(leaf("name", value.name), value.name, {value.name: value})
        return value.measure is not measure and any(readings.others(alone, measure, self._known))

    def free_name(self, part: str) -> str:
        """For a step that serves this one."""
        name, count = f"{self._name}.{part}", 1
        while name in self._parts or name in self._calc:
            count += 1
            name = f"{self._name}.{part}_{count}"
        self._parts.add(name)
        return name


def gauge_for_absolute() -> Exception:
    """For a look-up that takes an absolute pressure."""
    cause = "this look-up takes an absolute pressure, and is given a gauge pressure as a plain one"
    return mistake(cause, "leave out gauge(…): a pressure in barg is converted")


def _is_difference(inside: Arithmetic, unit: str) -> bool:
    """Whether it is one by its unit, or stays the same when all its levels rise alike."""
    if split(inside.tree).kind == "name":
        return any("difference" in each.measure.name for each in inside.used.values())
    raised = {
        name: each.magnitude + 1
        for name, each in inside.used.items()
        if each.measure.unit == unit and readings.is_absolute(each)
    }
    with np.errstate(all="ignore"):
        rise = np.abs(inside.evaluate(**raised) - inside.evaluate())
    return len(raised) > 1 and split(inside.tree).kind == "-" and bool(np.any(rise < 1e-6))


def _whole(function: str, inside: Arithmetic) -> Tree:
    """In floating point 0.3/0.1 is just below 3. Only such a case is printed with a nudge."""
    sign, rounded = (1, np.floor) if function == "floor" else (-1, np.ceil)
    with np.errstate(all="ignore"):
        exact = inside.evaluate()
        is_on_edge = np.any(np.abs(rounded(exact + sign * _NOISE) - rounded(exact)) > 0)
    if not (is_on_edge and have_one_dimension(inside.unit(), pint_unit(""))):
        return joined(function, inside.tree)
    return joined(function, joined("+" if sign > 0 else "-", inside.tree, number(_NOISE)))


def _gathers(tree: Tree) -> bool:
    return split(tree).kind == "call" and text_of(tree) in _GATHERING


def _named(value: Value, spelled: str, into: Arithmetic) -> Tree:
    into.values[spelled] = value
    return leaf("name", spelled)


def _quantity(typed: str, into: Arithmetic) -> Tree:
    if re.search(r"\d,\d{3}(?![\d.,])", typed):
        fix = "in a formula, write a decimal point and no separator of thousands"
        raise mistake(f'the comma in "{typed}" could be decimal or part thousands', fix)
    given = read_own_quantity(typed, ".")
    is_in_degrees = given.measure is measures.ANGLE and "rad" not in typed
    literal = f"({round(math.degrees(given.magnitude), 10):.12g}*pi/180)" if is_in_degrees else ""
    return into.constant(given.magnitude, given.measure, typed, literal)


def _no_function(name: str, calc: Calculation, known: Known) -> Exception:
    if name in calc or name in known.lists:
        return mistake(f'"{name}" is neither a function nor a table', "write * for every product")
    every = [*sorted(expression.RESERVED_NAMES - {"pi"}), *FUNCTIONS, *known.tables]
    fix = nearest(name, known.tables) or f"the functions are {', '.join(dict.fromkeys(every))}"
    return mistake(f'the function "{name}" is not allowed in a formula', fix)


def with_currencies(arithmetic: Arithmetic) -> Arithmetic:
    """Gives hxdoc's own costs and prices their currency; otherwise they are plain numbers."""
    codes = {sign: code for code, each in measures.CURRENCIES.items() for sign in (code, each)}

    def with_unit(part: Tree) -> Tree | None:
        kind, _, name = split(part)
        worded = arithmetic.values[name].measure.worded if kind == "name" else None
        currency, _, period = (worded or "").partition("/")
        if not (currency and currency in codes):
            return None
        if period == "a":
            return arithmetic.over(part, _YEAR, f"s/{codes[currency]}")
        return arithmetic.over(part, 1, f"1/{codes[currency]}")

    return arithmetic.of(expression.rewritten(arithmetic.tree, with_unit))
