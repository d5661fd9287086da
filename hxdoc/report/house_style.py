"""The files of a user's template folder that a report can load. Its digest covers just these."""

import hashlib
import json
import posixpath
from collections.abc import Iterator
from pathlib import Path

import jinja2
import jinja2.meta

from hxdoc.errors import RefusedError
from hxdoc.resources import TEMPLATES

_LITTER = ("thumbs.db", "ehthumbs.db", "desktop.ini", "__macosx", "icon\r")


def is_litter(name: str) -> bool:
    """Whether a path, with forward slashes, is hidden or left by a file manager or an editor."""
    parts = name.lower().split("/")
    return any(part.startswith(".") or part.endswith("~") or part in _LITTER for part in parts)


def own_templates(folder: Path | None) -> dict[str, str]:
    """The text of each file that replaces one of hxdoc's, and of all that those can include."""
    if folder is None:
        return {}
    stock = sorted(path.name for path in TEMPLATES.glob("*.*") if not is_litter(path.name))
    found: dict[str, str] = {}
    pending, is_open_ended = list(stock), False
    while pending:
        name = pending.pop()
        if name in found or (text := _read(folder, name)) is None:
            continue
        found[name] = text
        for included in _included(text):
            if included is None:
                is_open_ended = True
            else:
                pending.append(tidy_name(included))
    if not found:
        raise RefusedError(f"{folder} holds no template", f"put there any of {', '.join(stock)}")
    return dict(_all_texts(folder)) | found if is_open_ended else found


def digest(folder: Path) -> str:
    """Changes with any file that a report can load, and with no other."""
    listing = json.dumps(own_templates(folder), sort_keys=True)
    return hashlib.sha256(listing.encode()).hexdigest()[:12]


def tidy_name(name: str) -> str:
    """A template's name, spelled as `own_templates` spells it."""
    return posixpath.normpath(name.lstrip("/"))


def _included(text: str) -> list[str | None]:
    """None stands for a name that is only known when the template is filled."""
    try:
        return list(jinja2.meta.find_referenced_templates(jinja2.Environment().parse(text)))
    except jinja2.TemplateSyntaxError:
        return []  # loading it will say so, with the line


def _all_texts(folder: Path) -> Iterator[tuple[str, str]]:
    for path in folder.rglob("*"):
        name = path.relative_to(folder).as_posix()
        try:
            if not is_litter(name) and (text := _read(folder, name)) is not None:
                yield name, text
        except RefusedError:
            continue  # a picture, say, which no template can load


def _read(folder: Path, name: str) -> str | None:
    path = folder / name
    try:
        if ".." in name.split("/") or not path.is_file():
            return None
        if not path.resolve().is_relative_to(folder.resolve()):
            raise RefusedError(f"{path} leads out of the templates’ folder", "copy the file there")
        return path.read_text(encoding="utf-8-sig")
    except OSError as error:
        raise RefusedError(f"{path} cannot be read: {error.strerror}", "check the file") from None
    except UnicodeDecodeError:
        raise RefusedError(f"{path} is not UTF-8 text", "save it as UTF-8") from None
