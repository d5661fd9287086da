"""Where a calculation keeps and seeks its names, inside the parts that are open."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace


@dataclass(frozen=True)
class Scope:
    """`prefixes` go from the innermost part to the whole. `aside` renames single results.

    `chapter` is the part whose chapter takes the sections. An inline part starts no sections,
    and one that is not judged makes no checks.
    """

    prefixes: tuple[str, ...] = ("",)
    aside: Mapping[str, str] = field(default_factory=dict)
    chapter: str = ""
    is_inline: bool = False
    is_judged: bool = True

    def entering(self, part: str, *, is_inline: bool, is_judged: bool) -> "Scope":
        """The scope of a part that is opened here."""
        *inner, whole = self.prefixes
        # A zone that is worked again by another method still sees what it had the first time.
        earlier = [f"{part}."] if inner else []
        return Scope(
            (f"{self.prefixes[0]}{part}.", *inner, *earlier, whole),
            chapter=self.chapter if is_inline else f"{self.chapter}.{part}".lstrip("."),
            is_inline=is_inline,
            is_judged=is_judged and self.is_judged,
        )

    def setting_aside(self, part: str, names: Iterable[str]) -> "Scope":
        """This scope, with `names` alone kept under `part`."""
        renamed = {name: f"{part}.{name}" for name in names}
        return replace(self, aside={**self.aside, **renamed})

    def named(self, name: str) -> str:
        """The full name under which a result is kept here."""
        return self.prefixes[0] + self.aside.get(name, name)

    def spellings(self, name: str) -> Iterator[str]:
        """The full names that `name` may stand for, the nearest first."""
        if name in self.aside:
            yield self.named(name)
        for prefix in self.prefixes:
            yield prefix + name
