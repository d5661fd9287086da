"""hxdoc's templates, under those of a user's house style."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import jinja2
from jinja2.bccache import Bucket
from jinja2.sandbox import SandboxedEnvironment

import hxdoc
from hxdoc import disk_cache
from hxdoc.errors import RefusedError
from hxdoc.report.house_style import own_templates, tidy_name
from hxdoc.report.template_data import plain_data
from hxdoc.resources import TEMPLATES


def fill(
    template: str,
    own: Path | None,
    data: Mapping[str, object],
    functions: Mapping[str, Callable[..., str]],
    filters: Mapping[str, Callable[..., str]],
) -> str:
    """The template's text. With a user's folder it is filled in a sandbox, from plain data."""
    environment = _environment(own)
    environment.filters.update(filters)
    variables = {**(plain_data(data) if own else data), **functions}
    with plain_errors(own):
        return environment.get_template(template).render(variables)


def _environment(own: Path | None) -> jinja2.Environment:
    """A user's template can extend or include the one it replaces, as "hxdoc/NAME"."""
    stock = jinja2.FileSystemLoader(TEMPLATES)
    loaders = [stock, jinja2.PrefixLoader({"hxdoc": stock})]
    kind = SandboxedEnvironment if own else jinja2.Environment
    return kind(
        loader=jinja2.ChoiceLoader([_own_loader(own), *loaders] if own else loaders),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        bytecode_cache=None if own else _Compiled(),
    )


class _Compiled(jinja2.BytecodeCache):
    """Keeps hxdoc's own templates compiled between runs."""

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.bytecode_from_string(disk_cache.recalled(*self._entry(bucket)) or b"")

    def dump_bytecode(self, bucket: Bucket) -> None:
        disk_cache.keep(*self._entry(bucket), bucket.bytecode_to_string())

    @staticmethod
    def _entry(bucket: Bucket) -> tuple[str, bytes]:
        return f"template-{bucket.key}", f"{jinja2.__version__} {hxdoc.__version__}".encode()


def _own_loader(own: Path) -> jinja2.BaseLoader:
    texts = own_templates(own)

    def load(asked_for: str) -> tuple[str, str, None] | None:
        name = tidy_name(asked_for)
        return (texts[name], str(own / name), None) if name in texts else None

    return jinja2.FunctionLoader(load)


@contextmanager
def plain_errors(own: Path | None, fix: str = "") -> Iterator[None]:
    """With a user's templates, whatever goes wrong in filling them is theirs to mend."""
    try:
        yield
    except Exception as error:
        if own is None or isinstance(error, RefusedError):
            raise
        is_syntax = isinstance(error, jinja2.TemplateSyntaxError)
        place = f"{error.filename}:{error.lineno}" if is_syntax else own  # type: ignore[attr-defined]
        cause = f"{place}: a template cannot be filled: {getattr(error, 'message', None) or error}"
        advice = f"compare it with the one in {TEMPLATES}"
        raise RefusedError(cause, f"{advice}; {fix}" if fix else advice) from None
