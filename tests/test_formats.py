"""What a release has stored opens, whole, in every later one."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import ullage
from scenarios.files import to_data
from tests.workbench import documents_in, jobs_in
from ullage.jobs import work
from ullage.studies.replay import replay
from ullage.studies.trials import total_cost
from ullage.training.game import play
from ullage.training.shelf import Shelf
from ullage.workspace.library import Library

VERSIONS = sorted(Path(__file__).with_name("formats").iterdir())


def holds(new, old):
    """Whether all of `old` is in `new`, which may have gained keys."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


@pytest.mark.parametrize("folder", VERSIONS, ids=lambda folder: folder.name)
def test_a_scenario_and_a_plan_of_all_six_systems(folder):
    scenario, plan = ullage.load(folder / "scenario.json"), ullage.load_plan(folder / "plan.json")
    for name, record in (("scenario", scenario), ("plan", plan)):
        assert holds(to_data(record), json.loads((folder / f"{name}.json").read_text("utf-8")))
    checked = ullage.check(scenario, plan)
    assert checked.ok and checked.plan.cost == pytest.approx(plan.cost)


@pytest.mark.parametrize("folder", VERSIONS, ids=lambda folder: folder.name)
def test_a_workspace_with_a_scenario_a_plan_a_result_an_exercise_and_a_game(folder, tmp_path):
    with closing(sqlite3.connect(tmp_path / "workspace.sqlite")) as db:
        db.executescript((folder / "workspace.sql").read_text("utf-8"))
    documents, jobs = documents_in(tmp_path), jobs_in(tmp_path)
    scenario = ullage.load(documents.get("scenario", "Mine").body["scenario"])
    assert ullage.check(scenario, Library(documents, "pump-outage").plan("My plan").plan).ok

    (job,) = jobs.find(state="done")
    result = work.findings(jobs.output(job)).result
    worst = replay(result, result.plans[0], "worst")
    assert total_cost(worst.outcomes) == pytest.approx(max(result.plans[0].costs))

    shelf = Shelf(documents, jobs)
    (saved,) = shelf.games()
    assert shelf.exercises().count(saved.game.exercise) >= 1
    outcomes = play(saved.game, saved.game.opening, saved.game.revisions).finish()
    assert total_cost(outcomes) == pytest.approx(saved.debrief.scores[0].cost)
