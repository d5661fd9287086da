import pytest

from hxdoc import disk_cache
from hxdoc.report import fonts


@pytest.fixture
def folder(tmp_path, monkeypatch):
    folder = tmp_path / "cache"
    monkeypatch.setattr(disk_cache.platformdirs, "user_cache_path", lambda *_, **__: folder)
    return folder


def remembered(key, content):
    return disk_cache.remembered("entry", key, lambda: content)


def test_bytes_are_kept_until_their_key_changes(folder):
    assert remembered(b"1", b"first\nlines") == b"first\nlines"
    assert remembered(b"1", b"second") == b"first\nlines"
    assert remembered(b"2", b"third") == b"third"
    assert [path.name for path in folder.iterdir()] == ["entry"]


@pytest.mark.parametrize("kept", [0, 10, -1])
def test_a_damaged_entry_is_made_anew(folder, kept):
    remembered(b"1", b"first")
    (folder / "entry").write_bytes((folder / "entry").read_bytes()[:kept])
    assert remembered(b"1", b"second") == b"second"


def test_a_cache_that_cannot_be_written_is_done_without(folder):
    folder.write_text("a file is in the way")
    assert remembered(b"1", b"first") == b"first"
    assert remembered(b"1", b"second") == b"second"


def test_the_maths_font_is_the_same_from_the_cache(folder):
    made, kept = (fonts.math_font_for_browsers.__wrapped__() for _ in range(2))
    assert made == kept
    assert made.startswith(b"wOFF")
    assert any(folder.iterdir())
