"""What the page may send."""

from typing import Annotated, Literal

from pydantic import BaseModel, Field, StrictInt, StrictStr


class Named(BaseModel):
    name: str


class Start(Named):
    example: str


class Saving(Named):
    """`version` is that of the file which the text replaces; a new file has none."""

    text: str
    version: str | None = None


class Change(BaseModel):
    """With "add", the place becomes an empty table. A `plain` text is never read as TOML."""

    action: Literal["set", "clear", "remove", "add"]
    place: Annotated[list[StrictStr | StrictInt], Field(min_length=1, max_length=12)]
    typed: str = ""
    plain: bool = False


class Editing(Named):
    text: str
    changes: Annotated[list[Change], Field(max_length=500)] = []


class Asking(Named):
    text: str
    variant: str | None = None
    result: str = ""
