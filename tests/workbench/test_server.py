"""The workbench's guards, files and lanes, without a browser."""

import os
import subprocess
import sys
import threading
import time

import pytest

from hxdoc.design.mistakes import Mistake
from hxdoc.equipment.kinds import SCHEMAS
from hxdoc.errors import DesignError
from hxdoc.workbench.folder import Folder, ReferredFiles
from hxdoc.workbench.form import form_of
from hxdoc.workbench.lanes import Lane, SupersededError
from hxdoc.workbench.routes import Calculations
from hxdoc.workbench.server import application
from tests.support import ROOT, hxdoc

OURS = {"Host": "127.0.0.1:8000", "X-Hxdoc-Token": "secret"}


@pytest.fixture
def folder(tmp_path):
    (inside := tmp_path / "work").mkdir()
    (inside / "a.toml").write_bytes(b'kind = "sheet"\r\n')
    (tmp_path / "outside.toml").write_text("private")
    return inside


@pytest.fixture
def app(folder):
    return application(Folder(folder), Calculations(Folder(folder)), 8000, "secret")


@pytest.fixture
def post(app):
    def send(address, content=None, **headers):
        return app.test_client().post(f"/api/{address}", json=content, headers=OURS | headers)

    return send


def test_every_call_needs_the_token(app, post):
    rules = [each.rule for each in app.url_map.iter_rules() if each.rule.startswith("/api/")]
    assert len(rules) > 10
    for rule in rules:
        address = rule.removeprefix("/api/").partition("<")[0] + "pdf" * ("<" in rule)
        for token in ("", "secreT", "š"):
            assert post(address, **{"X-Hxdoc-Token": token}).status_code == 401, rule


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "rebound.invalid:8000"},
        {"Host": "127.0.0.1:8001"},
        {"Origin": "http://other.invalid"},
        {"Origin": "http://127.0.0.1:8001"},
        {"Origin": "null"},
    ],
)
def test_another_host_or_origin_is_refused(post, headers):
    assert post("start").status_code == 200
    assert post("start", **headers).status_code == 403


def test_the_page_loads_nothing_from_elsewhere(app):
    with app.test_client().get("/", headers={"Host": OURS["Host"]}) as page:
        assert page.headers["Content-Security-Policy"].startswith("default-src 'self'")
    escape = app.test_client().get("/static/../report.html", headers=OURS)
    assert escape.status_code == 404


@pytest.mark.parametrize(
    "name", ["../outside.toml", "..\\outside.toml", "link.toml", "key.p12", ".a.toml", "a\0.toml"]
)
def test_only_the_folder_s_own_designs_are_read_or_written(post, folder, name):
    (folder / "link.toml").symlink_to(folder.parent / "outside.toml")
    assert post("start").json["files"] == ["a.toml"]
    for address in ("read", "save", "copy", "results"):
        answer = post(address, {"name": name, "text": "x", "example": "channel"})
        assert "not the name of a design" in answer.json["problems"][0]["cause"]
    assert (folder.parent / "outside.toml").read_text() == "private"


@pytest.mark.parametrize("name", ["me.p12", "sub/me.PEM", ".git/config", "../outside.toml"])
def test_a_design_cannot_draw_in_a_key_or_a_file_from_elsewhere(folder, name):
    (folder / name).parent.mkdir(exist_ok=True)
    (folder / name).write_text("private")
    with pytest.raises(Mistake):
        ReferredFiles(folder).read(name)
    (folder / "linked.csv").symlink_to(folder / name)
    with pytest.raises(Mistake):
        ReferredFiles(folder).read("linked.csv")


def test_a_design_can_refer_to_a_link_to_an_ordinary_file(folder):
    (folder / "linked.toml").symlink_to(folder / "a.toml")
    assert ReferredFiles(folder).read("linked.toml") == b'kind = "sheet"\r\n'


def test_saving_notices_a_change_on_disk_and_keeps_the_line_ends(post, folder):
    version = post("read", {"name": "a.toml"}).json["version"]
    saving = {"name": "a.toml", "text": "# mine\n", "version": version}
    assert post("save", saving).status_code == 200
    assert post("save", saving | {"text": "stale"}).status_code == 409
    assert post("save", {"name": "a.toml", "text": "new"}).status_code == 409
    assert post("copy", {"name": "a.toml", "example": "channel"}).status_code == 422
    assert [each.read_bytes() for each in folder.iterdir()] == [b"# mine\r\n"]


def test_a_request_that_is_too_large_or_malformed_is_refused(post):
    assert post("edit", {"name": "a.toml", "text": "#" * 9_000_000}).status_code == 413
    assert post("edit", {"name": "a.toml", "text": 5}).status_code == 400
    assert (
        post("edit", {"name": "a.toml", "text": "a ="}).json["problems"][0]["place"] == "a.toml:1"
    )


@pytest.mark.parametrize("kind", SCHEMAS)
def test_the_form_has_every_key_of_a_kind(kind):
    nodes = {node["key"]: node for node in form_of(kind)}
    assert nodes.keys() == SCHEMAS[kind].model_fields.keys() - {"format"}
    if "hot" in nodes:
        hot, cold = ([each["key"] for each in nodes[s]["children"]] for s in ("hot", "cold"))
        assert set(hot) == set(cold)
        assert hot[0] == "fluid"


def test_a_slow_job_gives_way_to_a_newer_one_and_an_error_leaves_the_lane_usable(monkeypatch):
    monkeypatch.setenv("PYTHONSAFEPATH", "1")  # as the lane will, and so it is undone afterwards
    lane, ended = Lane(newest_only=True), []

    def slow():
        with pytest.raises(SupersededError):
            lane.run(time.sleep, 3600)
        ended.append(True)

    try:
        with pytest.raises(DesignError, match="fault of its own"):
            lane.run(int, "x")
        (thread := threading.Thread(target=slow)).start()
        while not lane._turn.locked():
            time.sleep(0.01)
        assert lane.run(int, "7") == 7
        thread.join()
    finally:
        lane.close()
    assert ended


@pytest.mark.slow
def test_no_script_in_the_folder_is_taken_for_a_library(tmp_path):
    (tmp_path / "pint.py").write_text("open('ran', 'w')")
    script = "from hxdoc.workbench.lanes import Lane; Lane(newest_only=True).run(int)"
    plain = {name: each for name, each in os.environ.items() if name != "PYTHONSAFEPATH"}
    # As the installed command, which has not the folder on its own path.
    command = [sys.executable, "-c", f"import sys; del sys.path[0]; {script}"]
    subprocess.run(command, cwd=tmp_path, env=plain, check=True)
    assert not (tmp_path / "ran").exists()


def test_a_missing_file_is_a_plain_error(tmp_path):
    result = hxdoc("serve", tmp_path / "no.toml")
    assert result.exit_code == 2
    assert "name a design file or a folder" in result.output


def test_no_other_command_loads_the_web_framework():
    script = "import sys, hxdoc.cli.main, hxdoc.cli.building; sys.exit('flask' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)
