"""Search for a sturdier plan on some futures, and put it to the proof on fresh ones."""

from dataclasses import replace

import numpy as np

from ullage.results import Estimate, Hardened, Hardening, PlanResult, Result, Trial
from ullage.studies import statistics
from ullage.studies.compare import compare
from ullage.studies.pool import Pool
from ullage.studies.search import Risk, Search
from ullage.studies.verdict import interval, is_positive, money
from ullage.views.parts import number


def harden(trial: Trial, pool: Pool, risk: Risk, seconds: float) -> Hardened:
    search = Search(trial, pool, risk, seconds)
    if trial.scenario.causes():
        search.run()
    changed = search.changed
    candidate = replace(search.best, name="hardened", plan=search.best.plan.but(name="hardened"))
    original = replace(trial, name="original") if trial.name == "hardened" else trial
    result = compare([original, candidate] if changed else [original], pool)
    before, after = result.plans[0], result.plans[-1]
    savings = {
        "mean": statistics.estimate(np.subtract(before.costs, after.costs)),
        "cvar95": statistics.estimate(
            statistics.tail_terms(before.costs) - statistics.tail_terms(after.costs)
        ),
    }
    hardening = Hardening(
        risk=risk,
        improved=result.runs > 1 and is_positive(savings[risk], before.cost.mean),
        candidates=search.judged,
        training_runs=len(search.training),
        changed=tuple(changed),
        premium=after.planned_cost - before.planned_cost,
        mean_saving=savings["mean"],
        cvar95_saving=savings["cvar95"],
    )
    verdict = _verdict(hardening, before, result)
    result = result.model_copy(update={"hardening": hardening, "verdict": verdict})
    return Hardened(candidate.plan if hardening.improved else trial.plan, result)


def _verdict(hardening: Hardening, plan: PlanResult, result: Result) -> str:
    def saves(saving: Estimate) -> str:
        return f"{money(plan, saving.mean)} ({interval(saving)})"

    if not hardening.candidates:
        return (
            "Nothing is provably better: the search had no other plan to try, so the original "
            "plan is returned."
        )
    if not hardening.improved:
        return (
            f"Nothing is provably better: none of {hardening.candidates} candidate(s) beat "
            f"{plan.name} on fresh futures, so the original plan is returned."
        )
    extra = f"{number(abs(hardening.premium))} {'more' if hardening.premium >= 0 else 'less'}"
    return (
        f"The hardened plan is better. It costs {extra} on a calm day. On {result.runs:,} fresh "
        f"futures it saves {saves(hardening.mean_saving)} on average and "
        f"{saves(hardening.cvar95_saving)} on a bad day."
    )
