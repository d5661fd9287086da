"""The workbench in Chromium, used as a person would."""

import base64
import re
import shutil
import tomllib
import zipfile

import pytest
from playwright.sync_api import expect

from benchmarks.serving import serving
from hxdoc.review.stored import attachments_of, parse_record
from tests.support import example

expect.set_options(timeout=60_000)
HOSTILE = "</textarea><img src=x onerror=alert(1)>\"'{{7*7}} $a$ [@b] \\ #"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("work")
    with serving(folder) as address:
        yield folder, address


@pytest.fixture
def page(browser):
    """Fails on any error in the page's scripts, and on any alert."""
    context, faults = browser.new_context(viewport={"width": 1366, "height": 768}), []
    tab = context.new_page()
    tab.set_default_timeout(60_000)
    tab.on("pageerror", faults.append)
    tab.on("dialog", faults.append)
    yield tab
    context.close()
    assert faults == []


@pytest.fixture
def opened(page, server, request):
    """Opens a copy of an example, and gives its path."""
    folder, address = server

    def open_copy(name):
        path = folder / f"{re.sub(r'[^a-z0-9]+', '-', request.node.name)[:60]}-{name}.toml"
        shutil.copy(example(name), path)
        page.goto(address.replace("#", f"?design={path.name}#"))
        expect(page.locator("#results table")).to_be_visible()
        return path

    return open_copy


def field(page, key):
    return page.locator(f'[data-key="{key}"]')


def result(page, name):
    return page.locator(f'[data-result="{name}"]')


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def text_has(page, part):
    expect(page.locator("#text")).to_have_value(re.compile(re.escape(part)))


def downloaded(page, name):
    with page.expect_download() as download:
        press(page, name)
    return download.value.path()


def record_in(pdf):
    return parse_record(attachments_of(pdf.read_bytes(), pdf).record, pdf)


def test_from_an_empty_folder_to_a_verified_report_of_a_shell_and_tube_unit(page, server):
    folder, address = server
    assert not list(folder.iterdir())
    page.goto(address)
    page.get_by_role("button", name="Shell-and-tube water cooler").first.click()
    page.get_by_label("File name").fill("my cooler")
    press(page, "Create and open")
    page.get_by_label("document title").fill("Jacket water cooler")
    page.get_by_label("hot mass flow").fill("10")
    expect(page.get_by_label("hot mass flow")).to_have_accessible_description(re.compile("Fix: "))
    page.get_by_label("hot mass flow").fill("10 t/h")
    # 10 t/h of water give 4.184 kJ/(kg·K) over 25 K.
    expect(field(page, "exchanger.duty")).to_have_attribute(
        "placeholder", re.compile(r"290\.\d kW")
    )
    expect(page.locator("#drawing img")).to_be_visible()
    result(page, "required_area").click()
    expect(page.locator("dialog article").first).to_contain_text("Required area")
    press(page, "Close")

    pdf = downloaded(page, "Download PDF")
    record = record_in(pdf)
    assert record.document.title == "Jacket water cooler"
    assert record.variants[0].results["exchanger.duty"].value == pytest.approx(290.6e3, rel=1e-3)
    with zipfile.ZipFile(downloaded(page, "DXF")) as drawings:
        assert "my cooler-main-arrangement.dxf" in drawings.namelist()
    dropped = page.evaluate_handle(
        """(content) => { const data = new DataTransfer();
        data.items.add(new File([Uint8Array.from(atob(content), (c) => c.charCodeAt(0))], "a.pdf"));
        return data; }""",
        base64.b64encode(pdf.read_bytes()).decode(),
    )
    page.dispatch_event("body", "drop", {"dataTransfer": dropped})
    expect(page.locator("dialog")).to_contain_text("pages, ok: they show this record")


def test_a_plate_unit_by_keyboard_alone(page, server):
    folder, address = server
    keys = page.keyboard

    def tab_to(selector):
        page.locator(selector).first.wait_for()
        for _ in range(120):
            keys.press("Tab")
            if page.evaluate("(wanted) => document.activeElement.matches(wanted)", selector):
                return
        pytest.fail(f"the keyboard does not reach {selector}")

    page.goto(address)
    tab_to('[data-example="district-heating-plate"]')
    keys.press("Enter")
    keys.type("substation\n")
    expect(field(page, "document.title")).to_be_focused()
    tab_to('[data-key="exchanger.duty"]')
    keys.type("450 kW")
    keys.press("Control+s")
    expect(result(page, "exchanger.duty")).to_have_text("450")
    expect(page.locator("#saved")).to_have_text("Saved")
    original = example("district-heating-plate").read_text(encoding="utf-8")
    assert (folder / "substation.toml").read_text("utf-8") == original.replace("600 kW", "450 kW")
    tab_to('[data-result="plates.count"]')
    keys.press("Enter")
    expect(page.locator("dialog article").first).to_contain_text("Number of plates")
    keys.press("Escape")
    tab_to('[data-download="pdf"]')
    with page.expect_download() as download:
        keys.press("Enter")
    assert record_in(download.value.path()).variants[0].results["exchanger.duty"].value == 450e3


def test_word_and_workbook(page, opened):
    opened("oil-cooler")
    for name, part in (("Word", "word/document.xml"), ("Workbook", "xl/workbook.xml")):
        with zipfile.ZipFile(downloaded(page, name)) as package:
            assert part in package.namelist()
    expect(page.get_by_role("button", name="DXF")).to_be_hidden()


def test_hostile_text_in_every_field_stays_text(page, opened):
    path = opened("water-water")
    keys = page.evaluate(
        """(text) => [...document.querySelectorAll("#form input, #form textarea")].map((input) => {
        input.value = text; input.dispatchEvent(new Event("input")); return input.dataset.key })""",
        HOSTILE,
    )
    assert len(keys) > 150
    expect(page.locator("#problems")).to_contain_text("<img src=x")
    press(page, "Save")
    expect(page.locator("#saved")).to_have_text("Saved")
    data = tomllib.loads(path.read_text(encoding="utf-8"))
    for key in keys:
        value = data
        for step in key.split("."):
            value = value[step]
        # Where a table may stand, "name=value" is one.
        assert value in (HOSTILE, dict([HOSTILE.rsplit("=", 1)])), key
    assert page.locator('img[src="x"]').count() == 0


def test_hostile_names_stay_text_in_the_results_and_the_steps(page, opened):
    opened("own-steps")
    field(page, "step.1.text").fill(HOSTILE)
    press(page, "Add a variant")
    page.get_by_label("Name", exact=True).fill(HOSTILE)
    press(page, "Add")
    expect(page.locator("#results thead")).to_contain_text(HOSTILE)
    page.locator("[data-result]").last.click()
    expect(page.locator("dialog")).to_contain_text("<img src=x")
    assert page.locator('img[src="x"]').count() == 0


def test_variants_are_compared_and_a_remedy_is_applied(page, opened):
    opened("channel")
    press(page, "Add a variant")
    page.get_by_label("Name", exact=True).fill("short")
    press(page, "Add")
    expect(field(page, "channel.width")).to_have_attribute("placeholder", re.compile(r"\d"))
    field(page, "channel.length").fill("10 m")
    expect(page.locator("#results thead th")).to_have_text(["basepasses", "shortfails"])
    press(page, "Apply")
    expect(page.locator("#results thead th")).to_have_text(["basepasses", "shortpasses"])
    text_has(page, '[variants.short.channel]\nlength = "11.7 m"')


def test_no_click_or_keystroke_lands_on_what_has_just_moved(page, opened):
    before = opened("pump-suction").read_text(encoding="utf-8").count("[[section]]")
    page.get_by_role("button", name="Remove section 1").dblclick(delay=150)
    expect(field(page, f"section.{before}.name")).to_have_count(0)
    assert page.locator("#text").input_value().count("[[section]]") == before - 1
    opened("water-water")
    is_locked = "(pill) => { pill.click(); return document.getElementById('form').inert }"
    assert page.get_by_role("button", name="segmental", exact=True).evaluate(is_locked)
    field(page, "hot.inlet").click()
    page.keyboard.type("111 °C")
    text_has(page, '[variants.segmental.hot]\ninlet = "111 °C"')


def test_the_text_and_the_form_follow_each_other_and_undo_works(page, opened):
    text = opened("oil-cooler").read_text(encoding="utf-8")
    before = field(page, "hot.inlet").input_value()
    page.get_by_role("tab", name="Text").click()
    page.locator("#text").fill(text + "broken =")
    expect(page.locator("#problems")).to_contain_text("not valid TOML")
    page.locator("#text").fill(text.replace(f'inlet = "{before}"', 'inlet = "99 °C"'))
    page.get_by_role("tab", name="Form").click()
    expect(field(page, "hot.inlet")).to_have_value("99 °C")
    field(page, "hot.inlet").fill("98 °C")
    page.keyboard.press("Control+z")
    expect(field(page, "hot.inlet")).to_have_value("99 °C")
    press(page, "Redo")
    expect(field(page, "hot.inlet")).to_have_value("98 °C")


def test_a_change_on_disk_is_loaded_or_asked_about(page, opened):
    path = opened("oil-cooler")
    text = path.read_text(encoding="utf-8")
    path.write_text(text + "# first\n", encoding="utf-8")
    text_has(page, "# first")
    field(page, "document.number").fill("mine")
    path.write_text(text + "# second\n", encoding="utf-8")
    press(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("changed on disk")
    assert "mine" not in path.read_text(encoding="utf-8")
    press(page, "Keep mine and save")
    expect(page.locator("#saved")).to_have_text("Saved")
    assert "mine" in path.read_text(encoding="utf-8")


def test_nothing_typed_is_lost_on_a_reload_or_a_stopped_server(page, tmp_path):
    design = shutil.copy(example("oil-cooler"), tmp_path)
    with serving(design) as address:
        page.goto(address)
        field(page, "document.number").fill("before")
        page.reload()
        expect(field(page, "document.number")).to_have_value("before")
    field(page, "document.revision").fill("after")
    expect(page.get_by_role("alert")).to_contain_text("The server has stopped")
    with serving(design) as address:
        page.goto(address)
        expect(field(page, "document.revision")).to_have_value("after")
        expect(field(page, "document.number")).to_have_value("before")


def test_a_search_can_be_cancelled_and_its_winner_opened(page, opened):
    path = opened("plate-search")
    press(page, "Search…")
    press(page, "Start the search")
    expect(page.get_by_role("progressbar")).to_be_visible()
    page.keyboard.press("Escape")
    press(page, "Search…")
    page.locator('dialog [data-key="search.angle"]').fill("45°")
    press(page, "Start the search")
    press(page, "Open the first as a new design")
    press(page, "Create and open")
    expect(page.locator("#file-name")).to_have_text(f"{path.stem}-best.toml")
    expect(page.locator("#verdict")).to_have_text("All checks pass")
    expect(field(page, "plates.angle")).to_have_value(re.compile("^45"))
    assert "[search.outcome]" in path.with_stem(f"{path.stem}-best").read_text(encoding="utf-8")
    field(page, "exchanger.duty").fill("500 kW")
    page.locator("li", has_text="since its search").get_by_role("button", name="Apply").click()
    expect(page.locator("#verdict")).to_have_text("All checks pass")


@pytest.mark.parametrize("width", [768, 1366])
def test_it_fits_a_tablet_and_a_laptop(page, opened, width):
    page.set_viewport_size({"width": width, "height": 900})
    opened("water-water")
    expect(page.locator("#verdict")).to_be_in_viewport()
    hot, cold = (field(page, f"{stream}.inlet").bounding_box() for stream in ("hot", "cold"))
    assert hot["y"] == cold["y"]
    assert hot["width"] > 150
    overflows = "(each) => each.scrollWidth > each.clientWidth"
    for part in ("html", "#bench", "#editor", "#side"):
        assert not page.locator(part).evaluate(overflows), part
