"""Run trials through the same futures, and set them side by side."""

import contextlib
import math
import signal
import threading
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from scenarios import limits
from ullage.results import Difference, Misfit, PlanResult, Regret, Result, Trial
from ullage.studies import statistics
from ullage.studies.pool import Pool
from ullage.studies.tally import Tally
from ullage.studies.trials import Bench
from ullage.studies.verdict import verdict

RUNS = 1000
_FIRST_RUNS_TOWARD_PRECISION = 200


def compare(
    trials: Sequence[Trial],
    pool: Pool,
    misfits: Sequence[Misfit] = (),
    calm: bool = False,
    default_runs: int = RUNS,
) -> Result:
    """Ctrl-C ends the study early, with the runs that have finished."""
    options = pool.options
    precision = None if calm else options.precision
    wanted = options.runs or (_FIRST_RUNS_TOWARD_PRECISION if precision else default_runs)
    wanted = 1 if calm else max(wanted, 30) if precision else wanted
    bench, tallies = Bench(trials, options.seed, calm), [Tally(trial) for trial in trials]
    done, interrupted = 0, False
    try:
        with _ctrl_c_between() as hold:
            while done < wanted:
                for outcomes in pool.map(bench.outcomes, range(done, wanted), "Simulating"):
                    hold(True)
                    for tally, outcome in zip(tallies, outcomes, strict=True):
                        tally.add(outcome)
                    done += 1
                    hold(False)
                if precision:
                    wanted = min(max(_runs_for(t, precision) for t in tallies), limits.RUNS)
    except KeyboardInterrupt:
        if not done:
            raise
        interrupted = True
    plans = tuple(tally.result(calm) for tally in tallies)
    notes = [] if calm else _sample_notes(done, plans)
    if interrupted:
        notes.insert(0, f"Interrupted after {done:,} of {wanted:,} runs; these are kept.")
    elif precision and any(_runs_for(tally, precision) > done for tally in tallies):
        notes.append(f"--precision was not reached within the limit of {limits.RUNS:,} runs.")
    several = len({p.scenario for p in plans} | {m.scenario for m in misfits}) > 1
    result = Result(
        runs=done,
        seed=options.seed,
        calm=calm,
        interrupted=interrupted,
        plans=plans,
        differences=_differences(plans),
        regrets=_regrets(plans, misfits) if several else None,
        not_applicable=tuple(misfits) if several else None,
        notes=tuple(notes),
    )
    return result.model_copy(update={"verdict": verdict(result)})


@contextlib.contextmanager
def _ctrl_c_between() -> Iterator[Callable[[bool], None]]:
    """Gives `hold`: while it is on, Ctrl-C waits, so that no run is ever half counted."""
    held, pressed = False, False

    def on_ctrl_c(*_: object) -> None:
        nonlocal pressed
        pressed = True
        hold(held)

    def hold(on: bool) -> None:
        nonlocal held
        held = on
        if pressed and not held:
            raise KeyboardInterrupt

    ours = threading.current_thread() is threading.main_thread()
    ours = ours and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if ours:
        signal.signal(signal.SIGINT, on_ctrl_c)
    try:
        yield hold
    finally:
        if ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)


def _runs_for(tally: Tally, precision: float) -> int:
    """How many runs it should take for the interval to lie within ± that share of the mean."""
    runs, cost = len(tally.costs), statistics.estimate(tally.costs)
    half, allowed = cost.ci95[1] - cost.mean, precision * abs(cost.mean)
    if half <= allowed:
        return runs
    return math.ceil(runs * min(1.1 * (half / max(allowed, half / 10)) ** 2, 8))


def _sample_notes(runs: int, plans: Sequence[PlanResult]) -> list[str]:
    in_tail, notes = int(runs * statistics.TAIL), []
    if in_tail < statistics.FEWEST_IN_TAIL and any(p.trial.scenario.causes() for p in plans):
        enough = round(statistics.FEWEST_IN_TAIL / statistics.TAIL)
        notes.append(
            f"Warning: too few runs lie in the tail ({in_tail} in the worst 5%), so p95, CVaR and "
            f"their intervals are rough; use at least {enough} runs."
        )
    if len(plans) > 2:
        notes.append(f"Intervals on differences are widened for {len(plans) - 1} comparisons.")
    return notes


def _differences(plans: Sequence[PlanResult]) -> tuple[Difference, ...]:
    first, others = plans[0], plans[1:]
    return tuple(
        Difference(
            plan=plan.name,
            against=first.name,
            scenario=plan.scenario,
            against_scenario=first.scenario,
            **dict(statistics.estimate(np.subtract(plan.costs, first.costs), len(others))),
        )
        for plan in others
    )


def _regrets(plans: Sequence[PlanResult], misfits: Sequence[Misfit]) -> tuple[Regret, ...]:
    means: dict[tuple[str, str], float | None] = {(p.name, p.scenario): p.cost.mean for p in plans}
    means.update({(misfit.plan, misfit.scenario): None for misfit in misfits})
    names, scenarios = (list(dict.fromkeys(key[i] for key in means)) for i in (0, 1))
    best = {s: min((p.cost.mean for p in plans if p.scenario == s), default=0) for s in scenarios}
    rows = []
    for name in names:
        cost = {s: means[name, s] for s in scenarios}
        regret = {s: None if mean is None else mean - best[s] for s, mean in cost.items()}
        worst = max((value for value in regret.values() if value is not None), default=None)
        rows.append(Regret(plan=name, cost=cost, regret=regret, worst_regret=worst))
    return tuple(rows)
