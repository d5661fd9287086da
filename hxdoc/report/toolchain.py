"""Everything besides the record that decides what a PDF's pages hold."""

import hashlib
from functools import cache
from importlib.metadata import version
from pathlib import Path

import hxdoc
from hxdoc.report import house_style
from hxdoc.report.layout import load_weasyprint
from hxdoc.resources import TEMPLATES

STOCK_TEMPLATES = "hxdoc's"  # in place of a house style's digest
TYPESETTING_LIBRARIES = ("matplotlib", "pikepdf", "typst", "weasyprint")
_SUPPORTING_LIBRARIES = ("fonttools", "jinja2", "numpy", "pillow", "pydyf", "pyphen", "ziamath")


def toolchain(templates: Path | None = None) -> dict[str, str]:
    """The versions and digests that a PDF notes, and that a rebuild must share with it."""
    text = load_weasyprint().text.ffi
    return {
        "hxdoc": f"{hxdoc.__version__}+{_source_digest()}",
        **_library_versions(),
        "templates": house_style.digest(templates) if templates else STOCK_TEMPLATES,
        "pango": str(text.pango.pango_version()),
        "harfbuzz": _harfbuzz_version(),
    }


@cache
def _library_versions() -> dict[str, str]:
    return {name: version(name) for name in (*TYPESETTING_LIBRARIES, *_SUPPORTING_LIBRARIES)}


def _harfbuzz_version() -> str:
    text = load_weasyprint().text.ffi
    if not hasattr(text.harfbuzz, "hb_version_string"):
        text.ffi.cdef("const char *hb_version_string (void);")
    return str(text.ffi.string(text.harfbuzz.hb_version_string()).decode())


@cache
def _source_digest() -> str:
    """A checkout changes its pages without changing its version number."""
    digest = hashlib.sha256()
    package = Path(hxdoc.__file__).parent
    for folder, pattern in ((package, "**/*.py"), (package, "*/data/*"), (TEMPLATES, "**/*.*")):
        for path in sorted(folder.glob(pattern), key=Path.as_posix):
            if not house_style.is_litter(path.relative_to(folder).as_posix()):
                digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]
