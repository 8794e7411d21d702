"""Start-up, workers, memory and the flagship chain, all through the command line."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import Row, timed

_STARTS = 9
_PEAK = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], capture_output=True); "
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def _python(*words: object) -> tuple[str, float]:
    command = [sys.executable, *map(str, words)]
    return timed(lambda: subprocess.run(command, capture_output=True, text=True, check=True).stdout)


def _ullage(*words: object) -> tuple[str, float]:
    return _python("-m", "ullage", *words)


def run(data: Path | None) -> Iterator[Row]:
    yield from _start_up()
    with tempfile.TemporaryDirectory() as folder:
        yield from _many_runs(Path(folder, "farm.json"))
        yield from _flagship(Path(folder, "chain.json"))


def _start_up() -> Iterator[Row]:
    numpy = min(_python("-c", "import numpy")[1] for _ in range(_STARTS))
    for words, most in ((("--help",), 3), (("check", "tank-farm"), 8)):
        ours = min(_ullage(*words)[1] for _ in range(_STARTS))
        work, baseline = f"`ullage {' '.join(words)}`", f"`import numpy`: {numpy:.3f} s"
        ratio = f"{ours / numpy:.1f} times its time"
        yield Row(work, f"{ours:.3f} s", baseline, ratio, f"at most {most}", ours <= most * numpy)


def _many_runs(plan: Path) -> Iterator[Row]:
    _ullage("plan", "tank-farm", "--out", plan)
    study = ("simulate", "tank-farm", "--plan", plan, "--json")
    _, tenth = _ullage(*study, "--runs", 10_000, "--workers", 1)
    peak, one = _python(
        "-c", _PEAK, sys.executable, "-m", "ullage", *study, "--runs", 100_000, "--workers", 1
    )
    _, two = _ullage(*study, "--runs", 100_000, "--workers", 2)
    megabytes = int(peak) / (1e6 if sys.platform == "darwin" else 1e3)
    work = "100,000 tank-farm runs"
    ratio, scaling = f"{one / tenth:.1f} times the time", one <= 12 * tenth
    yield Row(work, f"{one:.1f} s", f"10,000 runs: {tenth:.1f} s", ratio, "at most 12", scaling)
    ratio, spread = f"{one / two:.2f} times as fast", one >= 1.7 * two
    yield Row(f"{work}, two workers", f"{two:.1f} s", f"one: {one:.1f} s", ratio, "1.7", spread)
    yield Row(f"{work}, memory", f"{megabytes:.0f} MB", "", "", "under 500 MB", megabytes < 500)


def _flagship(plan: Path) -> Iterator[Row]:
    _, planning = _ullage("plan", "supply-chain", "--out", plan)
    for policy in ("follow", "replan"):
        study = ("--plan", plan, "--runs", 200, "--workers", 2, "--policy", policy, "--json")
        printed, seconds = _ullage("simulate", "supply-chain", *study)
        error = json.loads(printed)["plans"][0]["balance_error"]
        yield Row(
            f"200 runs of `supply-chain` under `{policy}`, two workers",
            f"{seconds:.1f} s, after {planning:.1f} s of planning",
            "",
            f"balance error {error:.0e}",
            "under 60 s and 1e-8",
            seconds < 60 and error < 1e-8,
        )
