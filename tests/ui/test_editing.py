import io
import zipfile

import numpy as np
from playwright.sync_api import expect

import ullage
from scenarios.files import load_plan_upload, load_upload, to_bytes, to_data
from tests.ui.browsing import (
    charts_drawn,
    choose,
    download,
    edit_cell,
    enter,
    go_to,
    open_tab,
    press,
    settle,
    shown,
    upload,
    visit,
)
from tests.workbench import example, studied, study_of, until
from ullage.jobs.study import Input
from ullage.workspace.library import Library

MARKUP = "=SUM(A1) </script><i>i</i> **x** $a$ :red[x] ![](pic.png) :smile: `c`"


def library_of(server):
    return Library(server.documents(), "tank-farm")


def saved_farm(server, name):
    return library_of(server).save(ullage.load("tank-farm").but(name=name))


def test_four_cell_edits_in_a_row_are_all_kept_and_saved_as_a_variant(page, server):
    visit(page, server, "scenario")
    for row in range(4):
        edit_cell(page, 0, row, 2, 20 + row)
    shown(page, "tank_farm.tanks[T4].max")
    open_tab(page, "Disturbances")
    shown(page, "What a disturbance can target")
    edit_cell(page, 0, 0, 2, "uniform(0.25, 0.5)")
    shown(page, "uniform(0.25, 0.5)")
    go_to(page, "Results")
    go_to(page, "Scenario")
    open_tab(page, "Tank farm")
    enter(page, "settle_h", "soon")
    shown(page, "tank_farm.settle_h: must be a number, not 'soon'")
    enter(page, "settle_h", 1)
    enter(page, "Save as", "Bigger")
    press(page, "Save")
    shown(page, "There are no unsaved edits")
    shown(page, "How it differs from Diesel tank farm")
    saved = library_of(server).entries["saved/Bigger"].scenario
    assert [tank.max for tank in saved.tank_farm.tanks] == [20, 21, 22, 23]
    assert (saved.tank_farm.settle_h, str(saved.disturbances[0].factor)) == (
        1,
        "uniform(0.25, 0.5)",
    )
    page.reload()
    shown(page, "Bigger:")


def test_two_tabs_never_overwrite_each_other_and_a_result_goes_out_of_date(new_page, server):
    studied(server.jobs(), study_of(saved_farm(server, "Ours"), runs=5))
    first, second = new_page(), new_page()
    for page, hours in ((first, 1), (second, 2)):
        visit(page, server, "scenario?scenario=Ours (saved)")
        enter(page, "settle_h", hours)
        shown(page, "There are unsaved edits")
    press(first, "Save")
    shown(first, "There are no unsaved edits")
    press(second, "Save")
    shown(second, "was changed in another tab")
    assert library_of(server).entries["saved/Ours"].scenario.tank_farm.settle_h == 1
    go_to(first, "Compare")
    shown(first, "out of date: the scenario Ours has changed")
    shown(first, "download these to its folder first")


def test_a_plan_edited_by_hand_is_checked_at_once_and_can_be_compared(page, server):
    studied(server.jobs(), study_of(example(server.documents(), "tank-farm"), runs=5))
    visit(page, server, "plans")
    press(page, "Make a plan")
    choose(page, "Tank farm", "rule")
    page.get_by_role("button", name="Plan", exact=True).click()
    shown(page, "ullage plan tank-farm --method tank_farm:rule")
    open_tab(page, "Edit by hand")
    edit_cell(page, 0, 0, 2, 9)
    broken = ullage.plan("tank-farm", "rule")
    first, *rest = broken.tank_farm.receipts
    broken = broken.but(tank_farm=broken.tank_farm.but(receipts=(first.but(volume=9), *rest)))
    shown(page, ullage.check("tank-farm", broken).violations[0])
    edit_cell(page, 0, 0, 2, 0.61)
    shown(page, "keeps every rule")
    enter(page, "Save as", "Mine")
    press(page, "Save")
    expect(page.get_by_role("button", name="Delete")).to_be_visible()
    name, content = download(page, "Excel workbook")
    assert load_plan_upload(name, content).tank_farm.receipts[0].volume == 0.61

    press(page, "Upload")
    upload(page, {name: content})
    expect(page.locator("input[value='Mine (2)']")).to_be_visible()
    go_to(page, "Compare")
    choose(page, "Saved plans", "Mine")
    press(page, "More")
    choose(page, "Also in these scenarios", "One pump that trips")
    page.get_by_role("heading", level=1).click()
    press(page, "Compare")
    shown(page, "Mine does not apply to One pump that trips")
    assert charts_drawn(page) == 5


def test_a_plan_picked_in_a_systems_own_panel_can_be_saved(page, server):
    entry = example(server.documents(), "newsvendor")
    before = studied(server.jobs(), study_of(entry, methods=["default"], runs=2)).result.plans[0]
    visit(page, server, f"plans?scenario={entry.label}")
    verdict = page.locator(".ul-success").inner_text()
    open_tab(page, "Trade-offs")
    shown(page, "Measures of the front")
    page.locator(".mark-symbol.role-mark path").nth(1).click(force=True)
    expect(page.locator(".ul-success")).not_to_have_text(verdict)
    settle(page)
    enter(page, "Save as", "Picked")
    press(page, "Save")
    until(lambda: server.documents().names("plan") == ["Picked"])
    assert library_of(server).plan("Picked").plan.cost != before.planned_cost


def test_scenarios_go_in_and_come_out_in_every_form(page, server):
    original = ullage.load("kinshasa")
    folder = zipfile.ZipFile(io.BytesIO(to_bytes(original, ".zip")))
    visit(page, server, "library")
    upload(page, {name.split("/")[-1]: folder.read(name) for name in folder.namelist()})
    shown(page, "There are no unsaved edits")
    for form in ("Excel workbook", "YAML", "JSON", "CSV files, zipped", "Excel template"):
        assert load_upload(*download(page, form)) == original

    (server.folder / "private.yaml").write_bytes(to_bytes(original, ".yaml"))
    go_to(page, "Library")
    upload(page, {"variant.yaml": b"base: private.yaml"})
    shown(page, "only a bundled example can be named here")
    assert server.documents().names("scenario") == [original.name]


def test_a_history_is_fitted_from_an_upload(page, server):
    hours = np.random.default_rng(1).exponential(6, 400)
    rows = ["Repair h,Site", *(f"{h:.3f},A" for h in hours), ",A"]
    visit(page, server, "fit")
    upload(page, {"repairs.csv": "\n".join(rows).encode()})
    choose(page, "Column", "Repair h")
    shown(page, "400 rows used, 1 skipped")
    expect(page.get_by_test_id("stCode").first).to_contain_text("exponential(")
    assert charts_drawn(page) == 1


def test_users_text_stays_text_on_every_page(page, server):
    data = to_data(ullage.load("pump-outage")) | {"name": MARKUP, "description": MARKUP}
    data["units"] = {"money": MARKUP, "volume": MARKUP}
    data["tank_farm"]["tanks"][0]["id"] = data["disturbances"][0]["id"] = MARKUP
    library = library_of(server)
    entry = library.save(ullage.load(data))
    library.save_plan(ullage.plan(entry.scenario, "rule").but(name=MARKUP), entry)
    for verb in ("compare", "stress"):
        study = study_of(entry, verb, [], runs=20)
        plans = [Input.of_plan(library.plan(MARKUP).plan)]
        studied(server.jobs(), study.model_copy(update={"plans": plans}))
    visit(page, server, "library")
    choose(page, "Open scenario", f"{MARKUP} (saved)")
    for title in ("Compare", "Replay", "Stress", "Results", "Library", "Scenario", "Plans"):
        go_to(page, title)
        shown(page, MARKUP)
        charts_drawn(page)
        rendered = "img[src*='pic.png'], .katex, .stMarkdownColoredText, strong, p i"
        assert page.locator(rendered).count() == 0, title
        assert "😄" not in page.locator("body").inner_text()
