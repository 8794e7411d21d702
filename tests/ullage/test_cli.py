import csv
import json
import signal
import subprocess
import sys

import psutil
import pytest

from tests.ullage.cases import pump, two_centers
from ullage.cli import main


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)

    def call(*words):
        monkeypatch.setattr(sys, "argv", ["ullage", *map(str, words)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    return call


def written(name, data):
    with open(name, "w") as file:
        json.dump(data, file)
    return name


def test_plan_check_and_simulate_hand_their_files_on(run, tmp_path):
    status, out, _ = run("plan", "pump-outage", "--json", "--out", "plan.json")
    assert status == 0 and json.loads(out) == json.loads((tmp_path / "plan.json").read_text())
    assert json.loads(out)["tank_farm"]["objective"] == pytest.approx(2.22)
    assert run("check", "pump-outage", "--plan", "plan.json")[0] == 0

    files = ("--runs-csv", "runs.csv", "--trace", "trace.csv", "--trace-run", "worst")
    status, out, _ = run(
        "simulate", "pump-outage", "--plan", "plan.json", "--runs", 40, "--json", *files
    )
    (plan,) = json.loads(out)["plans"]
    rows = list(csv.DictReader((tmp_path / "runs.csv").read_text("utf-8").splitlines()))
    assert list(rows[0]) == ["plan", "run", "cost", "fill_rate"]
    assert sum(float(row["cost"]) for row in rows) / 40 == pytest.approx(plan["cost"]["mean"])
    assert plan["commitments"][0]["id"] == "tank_farm.customer.Airport"
    assert "pump-trip" in (tmp_path / "trace.csv").read_text("utf-8")


def test_a_comparison_ends_with_its_verdict(run):
    status, out, _ = run("compare", "pump-outage", "--runs", 30)
    assert status == 0 and "cannot tell which of milp and rule is better" in out.splitlines()[-1]


def test_stress_adds_causes_and_harden_prints_a_plan(run):
    _, out, _ = run("stress", "pump-outage", "--runs", 20, "--json")
    assert [cause["id"] for cause in json.loads(out)["plans"][0]["causes"]] == ["pump-trip"]
    _, out, err = run("harden", "newsvendor", "--runs", 200, "--json", "--out", "hard.yaml")
    assert json.loads(out)["name"] == "hardened" and "is better" in err
    assert run("check", "newsvendor", "--plan", "hard.yaml")[0] == 0


def test_each_failure_has_its_exit_status_and_a_cause(run):
    idle = written("idle.json", {"tank_farm": {"receipts": []}})
    for words, status, cause in [
        (("check", "pump-outage", "--plan", idle), 1, "lot Airport gets 0"),
        (("simulate", "pump-outage", "--plan", idle), 1, "no tank receives"),
        (("check", "tank-frm"), 2, "did you mean 'tank-farm'"),
        (("check", written("bad.json", pump(demand=-1))), 2, "customers[Airport].demand"),
        (("plan", "pump-outage", "--method", "vrp"), 2, "tank_farm has milp, gassh, rule"),
        (("plan", "pump-outage", "--out", "nowhere/plan.json"), 2, "folder does not exist"),
        (("simulate", "pump-outage", "--report", "report.pdf"), 2, "must end in .html"),
        (("simulate", "pump-outage", "--runs", "many"), 2, "--runs"),
        (("plan", written("late.json", pump(demand=9, due_h=6))), 3, "Airport needs 9 h"),
    ]:
        code, out, err = run(*words)
        assert (code, out) == (status, ""), words
        assert cause in err


def test_users_text_is_printed_as_it_is_without_control_codes(run):
    scenario = written("odd.json", two_centers() | {"name": "[bold]x[/nothing] \x1b[2J"})
    status, out, _ = run("plan", scenario)
    assert status == 0 and "[bold]x[/nothing] \\x1b[2J" in out and "\x1b" not in out


def test_help_and_check_leave_the_heavy_packages_alone():
    def imported(*words):
        command = [sys.executable, "-X", "importtime", "-m", "ullage", *words]
        lines = subprocess.run(command, capture_output=True, text=True, check=True).stderr
        return {line.split("|")[-1].strip() for line in lines.splitlines()}

    assert not imported("--help") & {"numpy", "pydantic", "rich"}
    assert not imported("check", "tank-farm") & {"scipy", "highspy", "altair", "pandas", "simpy"}


def test_ctrl_c_stops_the_workers_and_prints_the_finished_runs():
    words = ["simulate", "pump-outage", "--runs", "1000000", "--workers", "2", "--json"]
    with subprocess.Popen(
        [sys.executable, "-m", "ullage", *words], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as study:
        next(line for line in study.stderr if line.startswith(b"Simulating"))
        workers = psutil.Process(study.pid).children()
        for process in (study, *(w for w in workers if "LokyProcess" in str(w.cmdline()))):
            process.send_signal(signal.SIGINT)
        out, err = study.communicate(timeout=120)
    result = json.loads(out)
    assert study.returncode == 130 and b"Traceback" not in err
    assert result["interrupted"] and 0 < result["runs"] < 1_000_000
    _, alive = psutil.wait_procs(workers, timeout=5)
    assert len(workers) >= 2 and all(w.status() == psutil.STATUS_ZOMBIE for w in alive)


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_a_full_disk_under_standard_output_is_no_broken_plan(flags):
    command = [sys.executable, "-m", "ullage", "check", "newsvendor", *flags]
    with open("/dev/full", "w") as full:
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert done.returncode == 2
    assert done.stderr == "error: standard output: cannot be written: No space left on device\n"
