"""What a user's templates can reach, and what their digest covers."""

import dataclasses
import io
import shutil
from types import SimpleNamespace

import pdfplumber
import pikepdf
import pypdfium2
import pytest

from hxdoc.errors import RefusedError
from hxdoc.report import fonts
from hxdoc.report.document import Report
from hxdoc.report.html import as_html
from hxdoc.report.pdf import as_pdf
from hxdoc.report.template_data import plain_data
from hxdoc.report.toolchain import toolchain
from hxdoc.report.typeset import typeset
from hxdoc.report.typst_sandbox import compile_pdf, only_as_strings
from hxdoc.resources import TEMPLATES, sans_font
from tests.support import SHEET, SMALL, shipped, written


@pytest.fixture
def style(tmp_path):
    (tmp_path / "style" / "parts").mkdir(parents=True)
    return tmp_path / "style"


def text_of(pdf):
    return " ".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(pdf))


@pytest.mark.parametrize(
    "source",
    [
        "faces[0].path.joinpath(private).read_text()",
        "faces[0].path.joinpath(private).write_text('changed')",
        "faces[0][3].parent",
        "record.parse_file(private)",
        "document.parse_file(private)",
        "record.variants[0].steps[0].model_copy()",
        "record.sha256.__self__.parse_file(private)",
        "word.__self__.catalog",
        "faces[0].path.as_uri.__globals__.Path",
    ],
)
def test_a_template_finds_no_way_to_a_file(style, source):
    private = written(style.parent, "private", "private.txt")
    written(style, f"{{{{ {source} }}}}", "cover.html")
    report = Report(shipped(SHEET), templates=style)
    with pytest.raises(RefusedError, match=r"has no attribute|unsafe"):
        report.render("cover.html", faces=fonts.text_faces(), private=str(private))
    assert private.read_text() == "private"


def test_all_that_templates_are_handed_is_data():
    def methods(value):
        if isinstance(value, dict):
            value = list(value.values())
        if isinstance(value, list | tuple | set):
            return set().union(*map(methods, value))
        if isinstance(value, str | int | float | None):
            return set()
        assert isinstance(value, SimpleNamespace) or dataclasses.is_dataclass(value), value
        public = {name: getattr(value, name) for name in dir(value) if name[0] != "_"}
        found = {name for name, each in public.items() if callable(each)}
        return found | methods([each for name, each in public.items() if name not in found])

    report = Report(shipped(SMALL))
    handed = plain_data([report.record, report.chapters, report.symbol_rows, fonts.text_faces()])
    computed = {"verdict_key", "failed_checks", "sha256", "to_json", "fingerprint", "as_uri"}
    assert methods(handed) == computed
    with pytest.raises(TypeError):
        plain_data({"report": report})


def test_copies_of_hxdoc_s_templates_give_the_same_report(style):
    for path in TEMPLATES.glob("*.*"):
        shutil.copy(path, style)
    stock, own = Report(shipped(SMALL)), Report(shipped(SMALL), templates=style)
    assert as_html(own) == as_html(stock)
    ours, theirs = as_pdf(own, b""), as_pdf(stock, b"")
    assert text_of(ours) == text_of(theirs)
    # The stock layout takes short cuts that a house style's does not.
    assert _places_of_words(ours) == pytest.approx(_places_of_words(theirs), abs=0.02)


def _places_of_words(content):
    with pdfplumber.open(io.BytesIO(content)) as pdf:
        words = [word for page in pdf.pages for word in page.extract_words()]
    return [word[edge] for word in words for edge in ("x0", "doctop")]


def test_no_file_outside_the_folder_is_included_or_attached(style):
    private = written(style.parent, "private", "private.txt")
    (style / "link.txt").symlink_to(private)
    for name in ("../private.txt", str(private), "link.txt"):
        for source in (f'"{name}"', f'"{name}"|trim'):
            written(style, f"{{% include {source} %}}", "cover.html")
            with pytest.raises(RefusedError, match=r"cannot be filled|leads out"):
                as_html(Report(shipped(SHEET), templates=style))
    links = '<link rel="attachment" href="{0}"><a rel="attachment" href="{0}">x</a>'
    written(style, links.format(private.as_uri()), "cover.html")
    with pikepdf.open(io.BytesIO(as_pdf(Report(shipped(SHEET), templates=style), b""))) as pdf:
        streams = [each for each in pdf.objects if isinstance(each, pikepdf.Stream)]
        assert b"private" not in [each.read_bytes() for each in streams]


def set_steps(style, addition):
    stock = (TEMPLATES / "equations.typ").read_text(encoding="utf-8")
    written(style, f"{stock}\n{addition}", "equations.typ")
    report = Report(shipped(SHEET))
    return text_of(*typeset(report.steps, report.context.links, "en", style))


@pytest.mark.parametrize(
    "source",
    ['#read("private.txt")', '#read("/private.txt")', '#import "@local/office:1.0.0": name'],
)
def test_typst_has_an_empty_root_and_no_installed_packages(tmp_path, monkeypatch, source):
    written(tmp_path, "private", "private.txt")
    (package := tmp_path / "typst" / "packages" / "local" / "office" / "1.0.0").mkdir(parents=True)
    manifest = '[package]\nname = "office"\nversion = "1.0.0"\nentrypoint = "lib.typ"'
    written(package, manifest, "typst.toml")
    written(package, '#let name = "private"', "lib.typ")
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    with pytest.raises(RuntimeError, match="not found"):
        compile_pdf(source)


@pytest.mark.parametrize(
    "source",
    [
        '#import "@local/office:1.0.0": name',
        '#include "@local" + "/office:1.0.0"',
        '#eval("imp" + "ort \\"@local/office:1.0.0\\"")',
        '#std.eval("1")',
        '#dictionary(std).at("ev" + "al")("1")',
        '#bibliography(bytes(""))',
    ],
)
def test_typst_never_gets_as_far_as_looking_for_a_package(style, source):
    with pytest.raises(RefusedError, match=r"unknown variable|does not contain") as caught:
        set_steps(style, source)
    assert "use no package" in caught.value.fix


def test_typst_keeps_its_built_in_modules_and_such_words_in_prose(style):
    addition = """#let calc = "@local/office:1.0.0"  // we import nothing
#import calc: pow
#let evaluate(x) = std.str(x)
Prices include #evaluate(pow(2, 10))."""
    assert "Prices include 1024." in set_steps(style, addition).replace("\u034f", "")


def test_a_design_s_words_stay_text_after_a_quote_that_a_template_leaves_open():
    calls = only_as_strings('#text("#import calc: * #std.eval")')
    assert text_of(compile_pdf(calls, sans_font())) == "#import calc: * #std.eval"
    assert "import" not in calls
    assert "eval" not in calls


def digest(style):
    return toolchain(style)["templates"]


@pytest.mark.parametrize(
    "source",
    [
        '{% include "parts/a.html" %}',
        '{% include "./parts//a.html" %}',
        '{% import "parts/a.html" as a %}',
        '{% include ["missing.html", "parts/a.html"] %}',
        '{% include "parts/" ~ "a.html" %}',
    ],
)
def test_the_digest_covers_partials_at_any_depth_and_no_litter(style, source):
    written(style, source, "cover.html")
    written(style, '{% include "parts/b.txt" %}', "parts/a.html")
    written(style, "One\n", "parts/b.txt")
    before = digest(style)
    assert "</html>" in as_html(Report(shipped(SHEET), templates=style))
    for name in (".DS_Store", "parts/Thumbs.db", "desktop.ini", "cover.html~", "._cover.html"):
        written(style, "litter", name)
    (style / "parts" / "b.txt").write_bytes(b"One\r\n")
    assert digest(style) == before
    written(style, "Two\n", "parts/b.txt")
    assert digest(style) != before


def test_the_digest_ignores_what_no_template_names(style):
    written(style, "h1 { color: navy }", "house.css")
    before = digest(style)
    written(style, "{}", "record.json")
    assert digest(style) == before


def test_a_template_in_another_encoding_is_a_plain_error(style):
    (style / "house.css").write_bytes("/* ľ */".encode("cp1250"))
    with pytest.raises(RefusedError, match="save it as UTF-8"):
        digest(style)
