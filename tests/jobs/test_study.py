import inspect
import json
import shlex
from dataclasses import asdict

import pytest
from typer.testing import CliRunner

import ullage
from scenarios.errors import NoPlanFoundError
from tests.workbench import documents_in, example, study_of
from ullage.cli import app
from ullage.jobs import work
from ullage.jobs.study import DEFAULTS, Input, usual_study
from ullage.studies.options import Options
from ullage.workspace.library import Library


def done(function, study):
    return work.findings(json.loads(json.dumps(function(study.model_dump(), lambda _: None))))


def printed_by(study):
    ran = CliRunner().invoke(app, [*shlex.split(study.command())[1:], "--json"])
    assert ran.exit_code == 0, ran.output
    return ran.stdout


def test_the_defaults_are_those_of_the_api():
    defaults = asdict(Options())
    for verb in (ullage.stress, ullage.harden):
        defaults |= {name: p.default for name, p in inspect.signature(verb).parameters.items()}
    assert {name: defaults[name] for name in DEFAULTS} == DEFAULTS


def test_the_command_reproduces_a_stress_study_of_saved_work(tmp_path, monkeypatch):
    library = Library(documents_in(tmp_path), "pump-outage")
    entry = library.save(library.opening.scenario.but(name="It's -- mine"))
    plan = Input.of_plan(ullage.plan(entry.scenario, "rule").but(name="It's -- mine"))
    study = study_of(
        entry,
        "stress",
        [],
        runs=10,
        seed=0,
        gap=0.0,
        failures=False,
        tornado=True,
        target=["tank_farm.inflow"],
        measure="on_time",
        service=0.9,
        sweep=["tank_farm.settle_h=0,1"],
    ).model_copy(update={"plans": [plan]})
    monkeypatch.chdir(tmp_path)
    assert len(study.downloads()) == 2
    for name, used in study.downloads().items():
        (tmp_path / name).write_text(json.dumps(used.data))
    assert printed_by(study) == done(work.run, study).result.to_json()


def test_the_first_look_tells_the_runs_that_it_chose_and_waits_for_a_slow_plan(
    tmp_path, monkeypatch
):
    real = work.make_trials

    def needs_long(scenarios, plans, methods, options):
        if options.time_limit < DEFAULTS["time_limit"]:
            raise NoPlanFoundError("too short")
        return real(scenarios, plans, methods, options)

    monkeypatch.setattr(work, "make_trials", needs_long)
    monkeypatch.setattr(work, "_FIRST_RUNNING_SECONDS", 0)
    entry = example(documents_in(tmp_path), "pump-outage")
    found = done(work.first_look, usual_study("compare", entry).with_options(time_limit=1.0))
    assert (
        found.study.command()
        == "ullage compare pump-outage --method default --method rule --runs 20"
    )
    assert printed_by(found.study) == found.result.to_json()


@pytest.mark.parametrize("fate", ["changed", "been deleted"])
def test_a_study_knows_which_inputs_have_changed(tmp_path, fate):
    def library():
        return Library(documents_in(tmp_path), "pump-outage")

    entry = library().save(ullage.load("pump-outage").but(name="Mine"))
    plan = ullage.plan(entry.scenario, "rule")
    library().save_plan(plan, entry)
    saved = library().plan("rule")
    study = study_of(entry).model_copy(update={"plans": [Input.of_plan(saved.plan)]})
    assert list(study.changed_inputs(library())) == []
    if fate == "changed":
        library().save(entry.scenario.but(disturbances=()), entry)
        library().save_plan(plan.but(tank_farm=plan.tank_farm.but(shipments=())), entry, saved)
    else:
        library().delete(entry)
        library().delete_plan(saved)
    assert list(study.changed_inputs(library())) == [
        f"the scenario Mine has {fate}",
        f"the plan rule has {fate}",
    ]
