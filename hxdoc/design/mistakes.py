"""What the tables' validators raise, and how pydantic's findings become plain advice."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import get_origin

from pydantic import BaseModel, ValidationError

from hxdoc.design.annotations import table_of
from hxdoc.design.spelling import spellings_of
from hxdoc.errors import Problem

_MOST_OFFERED = 3
_OWN_TABLES = ("given", "step", "check", "claimed")
UNKNOWN_KEY = "unknown key"


class Mistake(ValueError):
    """Problems whose keys are relative to the table or value being read."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__("; ".join(problem.cause for problem in problems))
        self.problems = problems


def mistake(cause: str, fix: str) -> Mistake:
    """An error with one cause, for the key that is being read."""
    return Mistake(Problem(cause, fix))


def suggest(word: str, choices: Iterable[str], *, listing: str = "use one of") -> str:
    """A fix that names the nearest of `choices`, or all of them if none is near."""
    choices = list(choices)
    return nearest(word, choices) or f"{listing} {', '.join(choices)}"


def nearest(word: str, choices: Iterable[str]) -> str | None:
    """A fix that names what `word` is a misspelling of. It never names something else."""
    found = spellings_of(word, choices)
    return f"did you mean {' or '.join(found)}?" if 0 < len(found) <= _MOST_OFFERED else None


def suggest_result(name: str, results: Iterable[str]) -> str:
    """A fix for a name that no result has."""
    return nearest(name, results) or "`hxdoc explain FILE` lists the names"


def problems_of(error: ValidationError, schema: type[BaseModel]) -> Iterator[Problem]:
    """pydantic's findings, each with its key and a fix."""
    for finding in error.errors():
        path = finding["loc"]
        key = ".".join(str(part + 1) if isinstance(part, int) else part for part in path)
        cause = finding.get("ctx", {}).get("error")
        if isinstance(cause, Mistake):
            for problem in cause.problems:
                yield replace(problem, key=".".join(part for part in (key, problem.key) if part))
        elif finding["type"] == "extra_forbidden":
            yield Problem(UNKNOWN_KEY, _nearest_key(schema, path), key)
        elif finding["type"] == "missing":
            field = _table_at(schema, path[:-1]).model_fields[str(path[-1])]
            if table_of(field):
                yield Problem("this table is missing", f"add [{key}]", key)
            else:
                what = f": {field.description}" if field.description else ""
                yield Problem("this key is missing", f"add {path[-1]}{what}", key)
        elif finding["type"] in ("model_type", "dict_type"):
            yield Problem("must be a table", f"write [{key}] and put its keys below", key)
        elif finding["type"] == "list_type":
            is_tables = isinstance(finding["input"], dict)
            fix = (
                f"write [[{key}]], or name an entry that exists"
                if is_tables
                else "put the entries in [ ], with commas between"
            )
            yield Problem("must be a list", fix, key)
        elif finding["type"] == "too_long":
            most = finding["ctx"]["max_length"]
            yield Problem(f"has more than {most} entries", "split the design", key)
        else:
            yield Problem(finding["msg"], key=key)


def with_search_hint(
    problems: Iterable[Problem], kind: str, data: Mapping[str, object]
) -> list[Problem]:
    """A bundle that the file does not describe is one that a search can find."""
    problems, tubes = list(problems), data.get("tubes", {})
    if kind != "shell-and-tube" or not isinstance(tubes, dict):
        return problems
    if not data.keys() >= {"hot", "cold"} or tubes.keys() & {"count", "velocity"}:
        return problems
    for number, problem in enumerate(problems):
        if problem.key.partition(".")[0] == "tubes" and (
            "missing" in problem.cause or problem.key == "tubes.count"
        ):
            fix = f"{problem.fix}, or let `hxdoc search FILE` find a geometry for these streams"
            problems[number] = replace(problem, fix=fix)
            break
    return problems


def _nearest_key(schema: type[BaseModel], path: Sequence[str | int]) -> str:
    word = str(path[-1])
    keys = list(_table_at(schema, path[:-1]).model_fields)
    homes = [
        f"[{name}]"
        for name, field in schema.model_fields.items()
        if (table := table_of(field)) and word in table.model_fields and name not in _OWN_TABLES
    ]
    if homes and not (len(path) > 2 and path[0] in _OWN_TABLES):
        return f"move it to {' or '.join(homes)}"
    return suggest(word, keys if len(path) > 1 else [*keys, "variants"], listing="valid keys are")


def _table_at(schema: type[BaseModel], path: Sequence[str | int]) -> type[BaseModel]:
    is_name = False  # of an entry of a table whose keys the user chooses
    for part in path:
        if isinstance(part, str) and not is_name:
            field = schema.model_fields[part]
            schema, is_name = table_of(field) or schema, get_origin(field.annotation) is dict
        else:
            is_name = False
    return schema
