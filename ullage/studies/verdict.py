"""The sentence that a study ends with: which plan is better, or that these runs cannot tell."""

from collections.abc import Sequence

import numpy as np

from ullage.results import Estimate, PlanResult, Result
from ullage.studies import statistics
from ullage.views.parts import number


def verdict(result: Result) -> str:
    by_scenario: dict[str, list[PlanResult]] = {}
    for plan in result.plans:
        by_scenario.setdefault(plan.scenario, []).append(plan)
    if len(result.plans) == 1:
        return _about(result.plans[0], result.calm)
    if len(by_scenario) == 1:
        return _between(result.plans, len(result.plans) - 1)
    if len(by_scenario) == len(result.plans):
        cheap, *_, dear = sorted(result.plans, key=lambda plan: plan.cost.mean)
        return (
            f"On average the cost runs from {money(cheap, cheap.cost.mean)} "
            f"({result.label(cheap)}) to {money(dear, dear.cost.mean)} ({result.label(dear)})."
        )
    sentences = [
        f"In {scenario}: {_between(plans, len(result.plans) - 1)}"
        for scenario, plans in by_scenario.items()
        if len(plans) > 1
    ]
    everywhere = [row for row in result.regrets or () if None not in row.regret.values()]
    if len(everywhere) > 1:
        safest = min(everywhere, key=lambda row: row.worst_regret or 0.0)
        worst = money(result.plans[0], safest.worst_regret or 0.0)
        sentences.append(f"Across scenarios, {safest.plan} has the least worst regret: {worst}.")
    return " ".join(sentences)


def money(plan: PlanResult, amount: float) -> str:
    unit = plan.trial.scenario.units.money
    return f"{number(amount)} {unit}" if unit else number(amount)


def interval(estimate: Estimate) -> str:
    return f"95% interval {number(estimate.ci95[0])} to {number(estimate.ci95[1])}"


def is_positive(difference: Estimate, size: float) -> bool:
    """Whether the whole interval lies above 0, by more than rounding on costs of that size."""
    return difference.ci95[0] > 1e-9 * abs(size)


def _about(plan: PlanResult, calm: bool) -> str:
    planned, cost = money(plan, plan.planned_cost), plan.cost
    fills = f"and fills {plan.fill_rate.mean:.1%} of demand"
    if calm:
        return f"In a calm run {plan.name} costs {number(cost.mean)} ({planned} planned) {fills}."
    return (
        f"{plan.name} is planned at {planned}. It costs {number(cost.mean)} on average "
        f"({interval(cost)}), {number(cost.cvar95)} on a bad day, {fills}."
    )


def _between(plans: Sequence[PlanResult], comparisons: int) -> str:
    best, *others = sorted(plans, key=lambda plan: plan.cost.mean)
    extra = [statistics.estimate(np.subtract(p.costs, best.costs), comparisons) for p in others]
    gaps = list(zip(others, extra, strict=True))
    close = [(plan, gap) for plan, gap in gaps if not is_positive(gap, best.cost.mean)]
    if len(best.costs) < 2 and best.trial.scenario.causes():
        return "One run cannot tell which plan is better."
    if close:
        names = " and ".join([best.name, *(plan.name for plan, _ in close)])
        gap = close[-1][1]
        same = max(map(abs, gap.ci95)) <= 1e-9 * abs(best.cost.mean)
        why = f"they differ by {money(best, gap.mean)} on average ({interval(gap)})"
        why = "they cost the same in every run" if same else why
        dearer = [plan.name for plan, gap in gaps if is_positive(gap, best.cost.mean)]
        rest = f" They are better than {' and '.join(dearer)}." if dearer else ""
        return f"These runs cannot tell which of {names} is better: {why}.{rest}"
    runner_up, gap = gaps[0]
    return (
        f"{best.name} is better: it costs {money(best, gap.mean)} less than {runner_up.name} "
        f"on average ({interval(gap)}).{_caveat(best, others)}"
    )


def _caveat(best: PlanResult, others: Sequence[PlanResult]) -> str:
    fuller = max(others, key=lambda plan: plan.fill_rate.mean)
    unpriced = any(system.unpriced() for system in best.trial.scenario.systems.values())
    if unpriced and fuller.fill_rate.mean > best.fill_rate.mean + 5e-4:
        return (
            f" But it delivers less than {fuller.name} ({best.fill_rate.mean:.1%} against "
            f"{fuller.fill_rate.mean:.1%}), and some shortages have no price."
        )
    safer = min(others, key=lambda plan: plan.cost.cvar95)
    saving = statistics.tail_terms(best.costs) - statistics.tail_terms(safer.costs)
    if is_positive(statistics.estimate(saving, len(others)), best.cost.mean):
        return f" On a bad day, though, {safer.name} costs {money(best, saving.mean())} less."
    return ""
