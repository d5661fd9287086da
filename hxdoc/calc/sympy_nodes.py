"""Operations as sympy nodes that keep the author's order and spelling, and the way back.

sympy takes as long to import as a search takes to run, so `expression` loads this when needed.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import sympy

# The functions that sympy does not know by the name that a formula has for them.
_RENAMED: dict[str, Callable[..., Any]] = {
    "log10": lambda x: sympy.log(x, 10),
    "ceil": sympy.ceiling,
    "abs": sympy.Abs,
    "min": sympy.Min,
    "max": sympy.Max,
}


class _Literal(sympy.Symbol):  # type: ignore[misc]
    """A number, spelled as the author typed it."""

    def doit(self, **_: Any) -> Any:
        return sympy.Rational(self.name)


class _Call(sympy.Function):  # type: ignore[misc]
    """A function call that sympy leaves as written."""

    def doit(self, **hints: Any) -> Any:
        name = type(self).__name__
        function = _RENAMED.get(name) or getattr(sympy, name)
        return function(*(argument.doit(**hints) for argument in self.args))


@cache
def _call(kind: str) -> Any:
    return type(kind, (_Call,), {})


def leaf(kind: str, text: str) -> Any:
    """A "name", a "number" or "pi"."""
    if kind == "pi":
        return sympy.pi
    return sympy.Symbol(text) if kind == "name" else _Literal(text)


def joined(kind: str, *operands: Any) -> Any:
    """Any `kind` that is no operator is a call."""
    match kind:
        case "neg":
            return sympy.Mul(-1, *operands, evaluate=False)
        case "+":
            return sympy.Add(*operands, evaluate=False)
        case "-":
            return sympy.Add(operands[0], joined("neg", operands[1]), evaluate=False)
        case "*":
            return sympy.Mul(*operands, evaluate=False)
        case "/":
            below = sympy.Pow(operands[1], -1, evaluate=False)
            return sympy.Mul(operands[0], below, evaluate=False)
        case "**":
            return sympy.Pow(*operands, evaluate=False)
    return _call(kind)(*operands)


def split(node: Any) -> tuple[str, tuple[Any, ...], str]:
    """The kind, the operands and the text that the node was made from."""
    if isinstance(node, _Literal):
        return "number", (), node.name
    if node.is_Symbol:
        return "name", (), node.name
    if node is sympy.pi:
        return "pi", (), ""
    if isinstance(node, _Call):
        return type(node).__name__, node.args, ""
    # Typed numbers are _Literals, so sympy's own -1 can only stand for a minus or a division.
    minus_one = sympy.S.NegativeOne
    first, second = node.args
    if node.is_Add:
        if second.is_Mul and second.args[0] is minus_one:
            return "-", (first, second.args[1]), ""
        return "+", node.args, ""
    if node.is_Pow:
        return "**", node.args, ""
    if first is minus_one:
        return "neg", (second,), ""
    if second.is_Pow and second.exp is minus_one:
        return "/", (first, second.base), ""
    return "*", node.args, ""
