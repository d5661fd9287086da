"""Formula text as a sympy tree that keeps the author's order and spelling.

sympy's own parser and printers reorder terms and rewrite constants, so the tree is built from
Python's `ast` with evaluation off, and `split` reads it back one operation at a time.
`tree.doit()` gives the ordinary sympy expression, for derivatives and the like.

Numbers alone need no sympy, which is slow to import. `read` gives the same tree as nested
`Operation`s, from which `parse` makes the sympy nodes one for one. Both are walked alike.
"""

import ast
import keyword
import operator
import re
import warnings
from collections.abc import Callable, Collection, Iterator, Mapping
from functools import cache, lru_cache
from types import ModuleType
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from hxdoc.errors import FormulaError

Tree: TypeAlias = Any
Evaluator: TypeAlias = Callable[[Mapping[str, Any]], Any]
# Builds the nodes of a wider grammar, with a function that builds their parts; None for the rest.
Extension: TypeAlias = Callable[[ast.expr, Callable[[ast.expr], Tree]], Tree | None]


class _Function(NamedTuple):
    numeric: Callable[..., Any]
    arity: int = 1


# Named as in the `math` module, so that a substituted line is valid Python.
_FUNCTIONS = {
    "sqrt": _Function(np.sqrt),
    "exp": _Function(np.exp),
    "log": _Function(np.log),
    "log10": _Function(np.log10),
    "sin": _Function(np.sin),
    "cos": _Function(np.cos),
    "tan": _Function(np.tan),
    "asin": _Function(np.arcsin),
    "acos": _Function(np.arccos),
    "atan": _Function(np.arctan),
    "sinh": _Function(np.sinh),
    "cosh": _Function(np.cosh),
    "tanh": _Function(np.tanh),
    "floor": _Function(np.floor),
    "ceil": _Function(np.ceil),
    "abs": _Function(np.abs),
    "min": _Function(np.minimum, 2),
    "max": _Function(np.maximum, 2),
}
_OPERATORS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": operator.pow,
    "neg": operator.neg,
}
_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, "neg": 3, "**": 4}
_SIGNS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**"}
_TIGHTEST = 5
RESERVED_NAMES = frozenset({*_FUNCTIONS, "ln", "pi"})
LONGEST_FORMULA, DEEPEST_FORMULA = 2000, 100
_NUMBER = re.compile(r"(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?", re.ASCII)


_TYPESET = str.maketrans(
    {**dict(zip("−–·⋅×", "--***", strict=True)), "^": "**", "²": "**2", "³": "**3"}
)
_SPLIT_IT = "split it into several steps"


class Operation(NamedTuple):
    """`kind` is an operator, a function name, "pi", or "number" or "name" with its `text`."""

    kind: str
    operands: tuple[Tree, ...] = ()
    text: str = ""


@cache
def _nodes() -> ModuleType:
    from hxdoc.calc import sympy_nodes

    return sympy_nodes


@lru_cache(maxsize=4096)
def read(text: str) -> Operation:
    """The operations of an arithmetic expression. Nothing in `text` is executed."""
    return _read(text, lambda *_: None)  # type: ignore[no-any-return]


@lru_cache(maxsize=4096)
def parse(text: str) -> Tree:
    """The sympy tree of an arithmetic expression."""
    return _symbolic(read(text))


def parse_wider(text: str, extension: Extension, keywords: Collection[str] = ()) -> Tree:
    """As `parse`. Of Python's keywords, all but these may be names, as `lambda` often is."""

    def wider(node: ast.expr, built: Callable[[ast.expr], Tree]) -> Tree | None:
        return extension(node, lambda part: _symbolic(built(part)))

    return _symbolic(_read(text, wider, keywords))


@lru_cache(maxsize=4096)
def _symbolic(tree: Tree) -> Tree:
    if not isinstance(tree, Operation):
        return tree
    kind, operands, text = tree
    return joined(kind, *map(_symbolic, operands)) if operands else leaf(kind, text)


def _read(text: str, extension: Extension, keywords: Collection[str] = ()) -> Tree:
    if len(text) > LONGEST_FORMULA:
        raise FormulaError(f"the formula is longer than {LONGEST_FORMULA} characters", _SPLIT_IT)
    if "#" in text:
        raise FormulaError("'#' is not allowed in a formula", "put remarks in the step's text")
    names = "|".join(each for each in keyword.kwlist if each not in keywords)
    source = re.sub(rf"\b({names})\b", r"\1_", " ".join(text.translate(_TYPESET).split()))
    try:
        with warnings.catch_warnings(action="ignore"):
            node = ast.parse(source, mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        fix = "write * for every product, use a decimal point, and close every bracket"
        raise FormulaError(f"cannot read the formula {text.strip()!r}", fix) from None
    return _build(node, source, DEEPEST_FORMULA, extension)


def _build(node: ast.expr, source: str, levels: int, extension: Extension) -> Tree:
    if not levels:
        raise FormulaError(f"the formula is more than {DEEPEST_FORMULA} levels deep", _SPLIT_IT)

    def built(part: ast.expr) -> Tree:
        return _build(part, source, levels - 1, extension)

    if (wider := extension(node, built)) is not None:
        return wider
    match node:
        case ast.Constant(value=int() | float()):
            typed = _as_typed(node, source)
            if _NUMBER.fullmatch(typed) and np.isfinite(float(typed)):
                return Operation("number", text=typed)
        case ast.Name(id="pi" | "π"):
            return Operation("pi")
        case ast.Name() | ast.Attribute() if name := _dotted_name(node):
            return Operation("name", text=name)
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return Operation("neg", (built(operand),))
        case ast.UnaryOp(op=ast.UAdd(), operand=operand):
            return built(operand)
        case ast.BinOp(left=left, op=op, right=right) if type(op) in _SIGNS:
            return Operation(_SIGNS[type(op)], (built(left), built(right)))
        case ast.Call(func=ast.Name(id="ln"), args=[argument], keywords=[]):
            return Operation("log", (built(argument),))
        case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]) if name in _FUNCTIONS:
            if len(arguments) == (arity := _FUNCTIONS[name].arity):
                return Operation(name, tuple(map(built, arguments)))
            raise FormulaError(
                f"{name} takes {'one argument' if arity == 1 else 'two arguments'}",
                "use a decimal point in numbers, and nest calls for more, as in min(a, min(b, c))",
            )
    raise FormulaError(
        f"{_as_typed(node, source)!r} is not allowed in a formula",
        f"use numbers with a decimal point, names, + - * / **, pi and {', '.join(_FUNCTIONS)}",
    )


def _as_typed(node: ast.expr, line: str) -> str:
    return line.encode()[node.col_offset : node.end_col_offset].decode()


def _dotted_name(node: ast.expr) -> str | None:
    later = []
    while isinstance(node, ast.Attribute):
        later.append(node.attr)
        node = node.value
    if not isinstance(node, ast.Name):
        return None
    return ".".join(map(plain_name, [node.id, *reversed(later)]))


def leaf(kind: str, text: str) -> Tree:
    """A "name", or a "number" as it is spelled."""
    return _nodes().leaf(kind, text)


def joined(kind: str, *operands: Tree) -> Tree:
    """The inverse of `split`. Any `kind` that is no operator is a call."""
    if operands and isinstance(operands[0], Operation):
        return Operation(kind, operands)
    return _nodes().joined(kind, *operands)


def rewritten(tree: Tree, replacement: Callable[[Tree], Tree | None]) -> Tree:
    """With each outermost part replaced for which there is a `replacement`."""
    if (other := replacement(tree)) is not None:
        return other
    kind, operands, _ = split(tree)
    changed = [rewritten(each, replacement) for each in operands]
    return tree if all(map(operator.is_, changed, operands)) else joined(kind, *changed)


def parts(tree: Tree) -> Iterator[Tree]:
    """The tree and all within it, the outer ones first."""
    yield tree
    for operand in split(tree).operands:
        yield from parts(operand)


@lru_cache(maxsize=4096)
def plain_name(name: str) -> str:
    """`lambda_` is how Python source spells the variable `lambda`."""
    return name[:-1] if name.endswith("_") and keyword.iskeyword(name[:-1]) else name


@lru_cache(maxsize=4096)
def split(tree: Tree) -> Operation:
    """The outermost operation, as the author wrote it."""
    return tree if isinstance(tree, Operation) else Operation(*_nodes().split(tree))


@lru_cache(maxsize=4096)
def variables(tree: Tree) -> tuple[str, ...]:
    """The names in the tree, in order of first appearance."""
    operation = split(tree)
    if operation.kind == "name":
        return (operation.text,)
    return tuple(dict.fromkeys(name for part in operation.operands for name in variables(part)))


@lru_cache(maxsize=4096)
def evaluator(tree: Tree) -> Evaluator:
    """A function of a name-to-value mapping; values are floats, arrays or pint quantities."""
    kind, operands, text = split(tree)
    if kind == "name":
        return operator.itemgetter(text)
    if kind in ("number", "pi"):
        constant = float(text) if text else np.pi
        return lambda _: constant
    function = _OPERATORS.get(kind) or _FUNCTIONS[kind].numeric
    inner = [evaluator(operand) for operand in operands]
    if not variables(tree):
        # Python's own floats would raise on 1/0 and 9**9**9, and turn (-1)**0.5 complex.
        with np.errstate(all="ignore"):
            folded = float(function(*[np.float64(part({})) for part in inner]))
        return lambda _: folded
    first, second = inner[0], inner[-1]
    if len(inner) == 1:
        return lambda values: function(first(values))
    return lambda values: function(first(values), second(values))


def as_python(tree: Tree, numbers: Mapping[str, str] | None = None) -> str:
    """The tree in Python syntax, with `numbers` in place of its names if they are given."""
    kind, operands, text = split(tree)
    if kind == "name" and numbers is not None:
        return f"({numbers[text]})" if numbers[text].startswith("-") else numbers[text]
    if not operands:
        return text or kind

    def operand(position: int, binds_at_least: int) -> str:
        written = as_python(operands[position], numbers)
        binding = _BINDING.get(split(operands[position]).kind, _TIGHTEST)
        return written if binding >= binds_at_least else f"({written})"

    if kind == "neg":
        return "-" + operand(0, _TIGHTEST)
    if kind == "**":
        return f"{operand(0, _TIGHTEST)}**{operand(1, _TIGHTEST)}"
    if kind in _BINDING:
        sign = f" {kind} " if kind in "+-" else kind
        return operand(0, _BINDING[kind]) + sign + operand(1, _BINDING[kind] + 1)
    return f"{kind}({', '.join(as_python(part, numbers) for part in operands)})"
