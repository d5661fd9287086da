import shutil

import pytest

from hxdoc.archive.findings import Finding
from tests.archive.office import PASSPHRASE, ROLES, sign
from tests.support import SHEET, hxdoc


@pytest.fixture(autouse=True)
def passphrase(monkeypatch):
    monkeypatch.setenv("HXDOC_PASSPHRASE", PASSPHRASE)


@pytest.fixture(scope="session")
def office(tmp_path_factory):
    """An identity for each role, and one report as it is before and after each signature."""
    folder = tmp_path_factory.mktemp("office")
    settings = ["document.number=HX-1", "document.revision=A", "document.project=Plant"]
    hxdoc("build", SHEET, "-o", folder, *(word for each in settings for word in ("--set", each)))
    latest = shutil.copy(folder / "own-steps.pdf", folder / "unsigned.pdf")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("HXDOC_PASSPHRASE", PASSPHRASE)
        for role in ROLES:
            hxdoc("identity", "new", "--name", f"Test ľšč {role}", "-o", folder / f"{role}.p12")
            result = sign(
                latest, role, folder / f"{role}.p12", "-o", latest := folder / f"{role}.pdf"
            )
            assert result.exit_code == 0, result.output
    return folder


@pytest.fixture
def no_rebuild(monkeypatch):
    """Spares `verify` its slowest question."""
    spared = Finding("pages", "pass", "not looked at")
    monkeypatch.setattr("hxdoc.archive.verification.pages_finding", lambda *_: spared)
