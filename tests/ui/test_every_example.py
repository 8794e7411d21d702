import pytest
from playwright.sync_api import expect

from scenarios.examples import examples
from tests.ui.browsing import (
    charts_drawn,
    choose,
    go_to,
    open_context,
    open_tab,
    settle,
    shown,
    visit,
)
from tests.workbench import example, studied, study_of
from ullage.jobs.study import usual_study
from ullage.views import systems


def charts_titled(page, figures):
    for figure in figures:
        expect(page.get_by_role("heading", name=figure.title).first).to_be_visible()
    assert charts_drawn(page) >= len(figures) > 0


def each_system(page, names):
    for name in names:
        if name != names[0]:
            page.get_by_role("radio", name=systems.title(name)).click()
        yield name


@pytest.fixture(scope="module")
def page(browser, shared_server):
    """One tab for all the examples, as loading the app is the slow part."""
    with open_context(browser) as context:
        page = context.new_page()
        visit(page, shared_server, "results")
        yield page


@pytest.mark.parametrize("name", examples())
def test_every_page_draws_its_charts(page, server, name):
    entry = example(server.documents(), name)
    quickest = usual_study("compare", entry).methods[-1]
    study = study_of(entry, "stress", [quickest], runs=2, blame=len(entry.scenario.systems) == 1)
    studied(server.jobs(), study.with_options(failures=False))
    found = studied(server.jobs(), study_of(entry, methods=[quickest, quickest], runs=2))
    scenario, plan = entry.scenario, found.result.plans[0].trial.plan
    is_variant = "\nbase:" in examples()[name].read_text()
    names = list(scenario.systems)[: 1 if is_variant else None]

    choose(page, "Open scenario", entry.label)
    go_to(page, "Compare")
    open_tab(page, "Overview")
    shown(page, "Cost over 2 runs")
    assert charts_drawn(page) >= 3 + (len(scenario.systems) > 1)
    open_tab(page, "Schedules and levels")
    for system in each_system(page, names):
        charts_titled(page, systems.plan_figures(scenario, plan, system))

    go_to(page, "Replay")
    for _ in each_system(page, names):
        assert charts_drawn(page) > 0

    go_to(page, "Stress")
    shown(page, "Cost over 2 runs")
    assert charts_drawn(page) == int(study.option("blame") and bool(scenario.causes()))

    go_to(page, "Plans")
    open_tab(page, "Charts")
    charts_titled(page, systems.plan_figures(scenario, plan, names[0]))
    open_tab(page, "Edit by hand")
    expect(page.get_by_test_id("stDataFrame").first).to_be_visible()
    settle(page)
    expect(page.locator(".ul-success")).to_contain_text("keeps every rule")

    go_to(page, "Scenario")
    shown(page, "There are no unsaved edits")
