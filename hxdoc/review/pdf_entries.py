"""Finds entries of dictionaries in a PDF's bytes, without following its cross-references.

Opening a file already unpacks streams, and each PDF library finds its own way through a damaged
one. So every place where a key stands is read, in whichever revision, string or comment it lies.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

_IN_A_WORD = rb"[^\0\s()<>\[\]{}/%]"
_TOKEN = re.compile(rb"%[^\r\n]*|[\0\s]+|<<|>>|/?" + _IN_A_WORD + rb"+|.", re.DOTALL)
_IN_A_STRING = re.compile(rb"\\.|[()]", re.DOTALL)
_ORDINARY = re.compile(rb"[/(<>\[\]+\-.\d]|(R|true|false|null)$")
_LINE_END = re.compile(rb"[ \t]*[\r\n]")
_DICTIONARY = {b"<<": 1, b">>": -1}
_ARRAY = {b"[": 1, b"]": -1}
# qpdf reads on past the end of an object, but gives up after 15 words that mean nothing.
_MOST_STRAY_WORDS = 20


class UnsafePdfError(Exception):
    """A PDF that no library may be given. Its text says why."""


class Entry(NamedTuple):
    """`value` is in tokens. `streams` has the end of each `stream` keyword it may belong to."""

    key: bytes
    value: list[bytes]
    streams: list[int]


def stream_entries(content: bytes, keys: Iterable[bytes]) -> Iterator[Entry]:
    """Those with one of `keys`, however it is escaped. Words in a title head no stream."""
    spellings = (b"".join(b"(?:%c|#(?i:%x))" % (each, each) for each in key[1:]) for key in keys)
    reader = _Reader(content)
    for key in re.finditer(b"/(?:%b)(?!%b)" % (b"|".join(spellings), _IN_A_WORD), content):
        if streams := reader.streams(key.end()):
            yield Entry(_unescaped(key[0]), reader.value(key.end()), streams)


def trailers(content: bytes) -> Iterator[list[bytes]]:
    """The tokens of each trailer that is no stream."""
    reader = _Reader(content)
    for keyword in re.finditer(rb"trailer(?=[\0\s]*[<%])", content):
        yield reader.value(keyword.end())


def _unescaped(name: bytes) -> bytes:
    return re.sub(rb"#([0-9a-fA-F]{2})", lambda code: bytes([int(code[1], 16)]), name)


class _Reader:
    def __init__(self, content: bytes) -> None:
        self._content = content
        # Keys can be nested so that each reads the whole file again.
        self._tokens_left = 1_000_000 + len(content)
        self._bytes_left = 1000 * self._tokens_left

    def value(self, start: int) -> list[bytes]:
        tokens, dictionaries, arrays = [], 0, 0
        following = (token for token, _ in self._tokens(start))
        for token in following:
            tokens.append(token)
            dictionaries = max(dictionaries + _DICTIONARY.get(token, 0), 0)
            arrays = max(arrays + _ARRAY.get(token, 0), 0)
            if not (dictionaries or arrays):
                break
        if len(tokens) == 1 and not tokens[0].startswith(b"/"):
            reference = [next(following, b""), next(following, b"")]
            if reference[1].startswith(b"R"):
                tokens += [reference[0], b"R"]
        return tokens

    def streams(self, start: int) -> list[int]:
        """Those that the dictionary around `start` may head."""
        streams, depth, stray, has_ended = [], 1, 0, False
        last = before_last = b""
        for token, end in self._tokens(start):
            if token.startswith(b"stream") and (depth == 0 or not has_ended):
                # pyHanko takes ">" and any other byte for the end of a dictionary.
                is_sloppy = b">" in (last, before_last) and _LINE_END.match(self._content, end)
                if last == b">>" or is_sloppy:
                    streams.append(end - len(token) + len(b"stream"))
            if depth == 0:
                break
            depth += _DICTIONARY.get(token, 0)
            has_ended = has_ended or token in (b"endobj", b"endstream")
            if has_ended and not _ORDINARY.match(token):
                stray += 1
                if stray > _MOST_STRAY_WORDS:
                    break
            before_last, last = last, token
        return streams

    def _tokens(self, position: int) -> Iterator[tuple[bytes, int]]:
        """Each with its end. A string comes as "(", and a name unescaped."""
        while found := _TOKEN.match(self._content, position):
            token = found[0]
            position = self._string_end(found.end()) if token == b"(" else found.end()
            self._spend(position - found.start())
            if token.startswith(b"/"):
                yield _unescaped(token), position
            elif token[0] not in b"%\0 \t\n\v\f\r":
                yield token, position

    def _string_end(self, position: int) -> int:
        depth = 1
        for mark in _IN_A_STRING.finditer(self._content, position):
            self._spend(0)
            depth += (mark[0] == b"(") - (mark[0] == b")")
            if not depth:
                return mark.end()
        return len(self._content)

    def _spend(self, length: int) -> None:
        self._tokens_left -= 1
        self._bytes_left -= length
        if min(self._tokens_left, self._bytes_left) < 0:
            raise UnsafePdfError("is tangled in a way that no hxdoc report is")
