"""A step as two-dimensional notation, which Typst and MathML then only have to spell."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from hxdoc.calc import expression
from hxdoc.calc.record import Result, Step
from hxdoc.report import notation
from hxdoc.report.notation import MINUS, Symbol


@dataclass(frozen=True)
class Digits:
    """`origin` is the name of the quantity that the number stands for."""

    text: str
    origin: str = ""


@dataclass(frozen=True)
class Sign:
    """An operator, or a bracket that does not stretch. A line may break before a `joint`."""

    text: str
    joint: bool = False


@dataclass(frozen=True)
class Word:
    """A function's name."""

    text: str


@dataclass(frozen=True)
class Unit:
    text: str


@dataclass(frozen=True)
class Fraction:
    above: "Row"
    below: "Row"


@dataclass(frozen=True)
class Power:
    base: "Item"
    exponent: "Row"


@dataclass(frozen=True)
class Root:
    inside: "Row"


@dataclass(frozen=True)
class Fenced:
    inside: "Row"
    brackets: str = "()"


Item: TypeAlias = Digits | Sign | Word | Unit | Symbol | Fraction | Power | Root | Fenced
Row: TypeAlias = list[Item]

_SIGNS = {"+": "+", "-": MINUS, "*": "·"}
_FENCES = {"floor": "⌊⌋", "ceil": "⌈⌉", "abs": "||"}
_NAMES = {"log": "ln", "log10": "lg", "asin": "arcsin", "acos": "arccos", "atan": "arctan"}
_SUMS = ("+", "-")


@dataclass(frozen=True)
class Form:
    """One side of an equals sign. `flat` has no fraction bars, so it can break anywhere."""

    stacked: Row
    flat: Row


@dataclass(frozen=True)
class Equation:
    """left = forms[0] = forms[1] = results[0] = results[1]"""

    left: Row
    forms: list[Form]
    results: list[Row]


def equation_of(step: Step, results: Mapping[str, Result]) -> Equation:
    """The step in symbols, with its numbers, and with its result in each unit that it has."""

    def symbol(variable: str) -> Row:
        name = step.arguments[variable].name
        return [notation.read_symbol(results[name].symbol)._replace(origin=name)]

    def substituted(variable: str) -> Row:
        argument = step.arguments[variable]
        row = number(argument.shown, argument.name)
        return [Fenced(row)] if argument.shown.startswith("-") else row

    forms = []
    if step.formula:
        tree = expression.parse(step.formula)
        is_copy = expression.split(tree).kind == "name"
        for leaf in (symbol,) if is_copy else (symbol, substituted):
            layout = _Layout(leaf)
            forms.append(Form(layout.row(tree, stacked=True), _flattened(layout.row(tree))))
    elif step.function:
        states = [
            amount(each.shown, each.unit or "", each.name) for each in step.arguments.values()
        ]
        for arguments in ([symbol(name) for name in step.arguments], states):
            call: Row = [notation.read_symbol(step.function), Fenced(_listed(arguments))]
            forms.append(Form(call, call))

    result = results[step.name]
    amounts = [amount(step.printed, step.printed_unit)]
    if result.shown_unit != step.printed_unit and not result.shown == step.printed == "0":
        amounts.append(amount(result.shown, result.shown_unit))
    return Equation([notation.read_symbol(result.symbol)], forms, amounts)


def in_one_line(equation: Equation) -> Row:
    """The whole equation with its equals signs and fraction bars."""
    line = list(equation.left)
    for side in (*(form.stacked for form in equation.forms), *equation.results):
        line += [Sign("="), *side]
    return line


def number(text: str, origin: str = "") -> Row:
    mantissa, exponent = notation.read_number(text)
    row = _signed(mantissa, origin)
    if exponent:
        row += [Sign("×"), Power(Digits("10"), _signed(exponent))]
    return row


def _signed(digits: str, origin: str = "") -> Row:
    unsigned = Digits(digits.removeprefix(MINUS), origin)
    return [Sign(MINUS), unsigned] if digits.startswith(MINUS) else [unsigned]


def amount(text: str, unit: str, origin: str = "") -> Row:
    return [*number(text, origin), Unit(unit)] if unit else number(text, origin)


def _listed(rows: list[Row]) -> Row:
    listed = list(rows[0])
    for row in rows[1:]:
        listed += [Sign(","), *row]
    return listed


@dataclass(frozen=True)
class _Layout:
    leaf: Callable[[str], Row]

    def row(self, tree: expression.Tree, *, stacked: bool = False) -> Row:
        """Only the outermost fractions get a bar; one within another would be set tiny."""
        kind, operands, text = expression.split(tree)

        def operand(position: int, bracket: tuple[str, ...] = ()) -> Row:
            row = self.row(operands[position], stacked=stacked)
            return [Fenced(row)] if expression.split(operands[position]).kind in bracket else row

        slash = () if stacked else ("/",)
        match kind:
            case "name":
                return self.leaf(text)
            case "number":
                return number(text)
            case "pi":
                return [notation.read_symbol("π")]
            case "neg":
                return [Sign(MINUS), *operand(0, (*_SUMS, "neg"))]
            case "+" | "-":
                return [*operand(0), Sign(_SIGNS[kind], True), *operand(1, (*_SUMS, "neg"))]
            case "*":
                left, right = operand(0, (*_SUMS, *slash)), operand(1, (*_SUMS, "neg", *slash))
                return [*left, Sign("·", True), *right]
            case "/" if stacked:
                return [Fraction(self.row(operands[0]), self.row(operands[1]))]
            case "/":
                below = operand(1)
                is_call = isinstance(below[0], Word) and len(below) == 2
                below = below if len(below) == 1 or is_call else [Fenced(below)]
                return [*operand(0, (*_SUMS, "/")), Sign("/", True), *below]
            case "**":
                base = operand(0)
                if len(base) == 2 and isinstance(base[0], Word) and base[0].text in ("min", "max"):
                    return [base[0], Power(base[1], self.row(operands[1]))]
                is_atom = len(base) == 1 and isinstance(base[0], Digits | Symbol | Fenced)
                return [Power(base[0] if is_atom else Fenced(base), self.row(operands[1]))]
            case "sqrt":
                return [Root(operand(0))]
            case _ if kind in _FENCES:
                return [Fenced(operand(0), _FENCES[kind])]
        arguments = [operand(position) for position in range(len(operands))]
        return [Word(_NAMES.get(kind, kind)), Fenced(_listed(arguments))]


def with_decimal_comma(part: Any) -> Any:
    """An equation, or any part of it. Arguments are then set apart by semicolons."""
    if isinstance(part, list):
        return [with_decimal_comma(each) for each in part]
    if isinstance(part, Digits):
        return replace(part, text=part.text.replace(".", ","))
    if part == Sign(","):
        return Sign(";")
    if isinstance(part, Equation | Form | Fraction | Power | Root | Fenced):
        return replace(
            part, **{name: with_decimal_comma(each) for name, each in vars(part).items()}
        )
    return part


def _flattened(row: Row) -> Row:
    """Brackets and roots opened up, so that a line can break inside them."""
    flat: Row = []
    for item in row:
        if isinstance(item, Root) and len(item.inside) > 3:
            item = Power(Fenced(item.inside), [Digits("0.5")])
        match item:
            case Fenced(inside, brackets):
                flat += [Sign(brackets[0]), *_flattened(inside), Sign(brackets[1])]
            case Power(Fenced(inside, brackets), exponent):
                flat += [Sign(brackets[0]), *_flattened(inside), Power(Sign(brackets[1]), exponent)]
            case _:
                flat.append(item)
    return flat


def pieces(row: Row) -> list[Row]:
    """The row cut wherever a line may break."""
    cut: list[Row] = [[]]
    for item in row:
        if isinstance(item, Sign) and item.joint:
            cut.append([])
        cut[-1].append(item)
    return cut
