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
from ullage.studies.replay import replay
from ullage.views import systems
from ullage.views.stress_charts import stress_figures
from ullage.workspace.drafts import decisions_draft, scenario_draft


def charts_titled(page, figures):
    for figure in figures:
        expect(page.get_by_role("heading", name=figure.title).first).to_be_visible()
    assert charts_drawn(page) >= len(figures) > 0


def tables_shown(page, draft, system=None):
    for part in draft.parts:
        if part.is_table and system in (None, part.path[0]):
            expect(
                page.locator(f"[class*='{part.name.replace('.', '-')}'] canvas").first
            ).to_be_visible()
    settle(page)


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


def open_example(page, server, name):
    """Two runs of its quickest method, which stands in for both plans."""
    entry = example(server.documents(), name)
    quickest = usual_study("compare", entry).methods[-1]
    found = studied(server.jobs(), study_of(entry, methods=[quickest, quickest], runs=2))
    choose(page, "Open scenario", entry.label)
    return entry, found.result


@pytest.mark.parametrize("name", examples())
def test_every_page_draws_its_charts(page, server, name):
    entry, result = open_example(page, server, name)
    plan = result.plans[0].trial.plan
    scenario, names = entry.scenario, list(entry.scenario.systems)
    go_to(page, "Compare")
    shown(page, f"ullage compare {name} ")
    assert charts_drawn(page) >= 3 + (len(names) > 1)
    if "\nbase:" in examples()[name].read_text():
        names = names[:1]  # a variant has the systems of its base
    else:
        open_tab(page, "Schedules and levels")
        for system in each_system(page, names):
            charts_titled(page, systems.plan_figures(scenario, plan, system))
        go_to(page, "Plans")
        charts_titled(page, systems.plan_figures(scenario, plan, names[0]))
    go_to(page, "Replay")
    page.get_by_role("slider").press("End")
    trace = replay(result, result.plans[0], "worst").trace
    for system in each_system(page, names):
        moving = systems.replay_figures(scenario, plan, system, trace, scenario.end_h)
        charts_titled(page, moving or systems.plan_figures(scenario, plan, system))
    if len(scenario.systems) == 1:
        study = study_of(entry, "stress", [plan.name], runs=2)
        stressed = studied(server.jobs(), study).result
        go_to(page, "Stress")
        shown(page, f"ullage stress {name} ")
        assert charts_drawn(page) == len(stress_figures(stressed.plans[0]))


def test_every_system_and_its_plan_open_in_the_editors(page, server):
    entry, result = open_example(page, server, "supply-chain")
    plan = result.plans[0].trial.plan
    go_to(page, "Scenario")
    for name in entry.scenario.systems:
        open_tab(page, systems.title(name))
        tables_shown(page, scenario_draft(entry.scenario), name)
    shown(page, "There are no unsaved edits")
    go_to(page, "Plans")
    open_tab(page, "Edit by hand")
    for name in each_system(page, list(plan.systems)):
        tables_shown(page, decisions_draft(plan.systems[name]))
    shown(page, "keeps every rule")
