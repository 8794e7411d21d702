import json
import shlex
import subprocess
import sys

import psutil
from playwright.sync_api import expect

from tests.ui.browsing import (
    ROOT,
    charts_drawn,
    choose,
    download,
    enter,
    go_to,
    open_tab,
    press,
    shown,
    visit,
)
from tests.workbench import example, is_gone, studied, study_of, until
from ullage.jobs import work

PUMP = "?scenario=One pump that trips"


def test_a_new_user_sees_two_plans_compared_with_no_click_and_more_runs_with_one(page, server):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    visit(page, server, PUMP)
    expect(page.locator(".ul-verdict")).to_be_visible()
    shown(page, "Cost over")
    assert charts_drawn(page) == 4
    for plan in ("milp", "rule"):
        expect(page.get_by_role("cell", name=plan, exact=True)).to_be_visible()
    expect(page.get_by_text("out of date")).to_have_count(0)
    press(page, "futures")
    until(lambda: len(server.jobs().find()) == 2)
    more, first = server.jobs().find()
    runs = work.findings(server.jobs().output(first)).result.runs
    assert server.jobs().arguments(more)["options"]["runs"] == 10 * runs
    assert [url for url in asked if not url.startswith((server.url, "data:", "blob:"))] == []


def test_a_run_on_two_workers_equals_the_command_that_the_page_shows(page, server):
    entry = example(server.documents(), "pump-outage")
    studied(server.jobs(), study_of(entry, methods=["default", "rule"], runs=10))
    visit(page, server, PUMP)
    enter(page, "Runs", 10000)
    shown(page, "This result is out of date")
    press(page, "More")
    enter(page, "Workers", 2)
    enter(page, "Seed", 7)
    page.keyboard.press("Escape")
    press(page, "Compare")
    shown(page, "Cost over 10,000 runs, seed 7")
    expect(page.get_by_text("out of date")).to_have_count(0)
    assert charts_drawn(page) == 4

    words = shlex.split(page.get_by_test_id("stCode").inner_text())
    assert words[-2:] == ["--workers", "2"]
    printed = subprocess.check_output([sys.executable, "-m", *words, "--json"], cwd=ROOT)
    assert download(page, "Result (JSON)")[1] == printed
    assert download(page, "Every run (CSV)")[1].count(b"\n") == 1 + 2 * 10000
    assert download(page, "Tables (Excel)")[1].startswith(b"PK")
    assert json.loads(printed)["verdict"][-20:] in download(page, "Report (HTML)")[1].decode()

    open_tab(page, "Schedules and levels")
    shown(page, "simulated runs")
    assert charts_drawn(page) >= 2
    press(page, "Replay a run")
    shown(page, "Its fill rate was")
    assert charts_drawn(page) >= 1


def test_a_job_outlives_a_click_a_resize_a_reload_and_a_restart_but_not_cancel(page, server):
    entry = example(server.documents(), "tank-farm")
    job = work.start(server.jobs(), study_of(entry, runs=1_000_000, workers=2))
    visit(page, server)
    shown(page, "of 1,000,000")
    processes = [psutil.Process(job.pid), *psutil.Process(job.pid).children(recursive=True)]
    assert len(processes) >= 3

    go_to(page, "Results")
    page.set_viewport_size({"width": 1100, "height": 800})
    page.reload()
    shown(page, "of 1,000,000")
    server.restart()
    visit(page, server)
    done = server.jobs().get(job.id).progress.done
    until(lambda: server.jobs().get(job.id).progress.done > done)

    press(page, "Cancel")
    shown(page, "Cancelled")
    until(lambda: all(map(is_gone, processes)))


def test_a_job_whose_process_died_is_shown_as_failed(page, server):
    entry = example(server.documents(), "tank-farm")
    job = work.start(server.jobs(), study_of(entry, runs=1_000_000, workers=1))
    visit(page, server)
    shown(page, "Cancel")
    psutil.Process(job.pid).kill()
    shown(page, "process died")


def test_stress_with_every_option_and_harden_are_a_click_away(page, server):
    studied(server.jobs(), study_of(example(server.documents(), "newsvendor"), runs=200))
    visit(page, server, "?scenario=One product, one period")
    press(page, "Harden a plan")
    shown(page, "Press Harden")
    page.get_by_role("button", name="Harden", exact=True).click()
    shown(page, "Saving on a bad day")
    assert charts_drawn(page) >= 3
    press(page, "Save the hardened plan")
    shown(page, "Saved as hardened")
    assert server.documents().names("plan") == ["hardened"]

    visit(page, server, "stress")
    choose(page, "Plan", "rule")
    enter(page, "Runs", 10)
    page.get_by_text("Tornado").click()
    page.get_by_text("Breaking point", exact=True).click()
    choose(page, "Targets", "tank_farm.customer.C1.rate")
    page.get_by_text("Sweep", exact=True).click()
    choose(page, "Value to vary", "tank_farm.settle_h")
    enter(page, "Its range", "0:2")
    choose(page, "Second value", "tank_farm.tanks.*.switch_cost")
    enter(page, "The second's range", "1,nonsense")
    page.get_by_role("button", name="Stress", exact=True).click()
    shown(page, "write NAME=LOW:HIGH:COUNT")
    enter(page, "The second's range", "1,3")
    page.get_by_role("button", name="Stress", exact=True).click()
    shown(page, "Breaking points")
    assert charts_drawn(page) == 4
    expect(page.get_by_test_id("stCode")).to_contain_text("--sweep tank_farm.settle_h=0:2")


def test_any_run_replays_and_the_slider_moves_its_charts(page, server):
    found = studied(server.jobs(), study_of(example(server.documents(), "tank-farm"), runs=30))
    costs = found.result.plans[0].costs
    visit(page, server, "replay")
    shown(page, f"Run {costs.index(max(costs))} cost")
    shown(page, "What happened")
    page.get_by_text("By number").click()
    enter(page, "Run number", 17)
    shown(page, "Run 17 cost")
    page.get_by_role("slider").press("Home")
    shown(page, "Tanks at 0 h")
