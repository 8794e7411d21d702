"""A gas planner's two choices: the point on the front, and the level of demand to plan for."""

from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import cast

from optim.gas.front import Front
from optim.planner import make_plan
from optim.request import Request
from scenarios.errors import InfeasibleError
from scenarios.gas.plan import GasPlan
from scenarios.gas.schema import GasPlant
from scenarios.links import split
from scenarios.plan import Plan
from scenarios.review import review
from scenarios.scenario import Scenario
from ullage import api

ALPHAS = tuple(tenth / 10 for tenth in range(11))
_SECONDS = 20.0


@dataclass(frozen=True)
class Search:
    """One method's front at one alpha."""

    method: str
    alpha: float
    front: Front
    seconds: float


@dataclass(frozen=True)
class AlphaResult:
    """What the plan for one alpha promises, and its mean in simulation."""

    alpha: float
    planned_cost: float
    planned_lost: float
    cost: float
    cost_ci95: tuple[float, float]
    lost: float


def search_front(plant: GasPlant, method: str, alpha: float) -> Search:
    """The whole front, whatever `max_lost` would choose from it."""
    request = Request(_SECONDS)
    search = import_module(f"optim.gas.{method}").search
    front = search(plant.but(alpha=alpha, max_lost=None), request)
    return Search(method, alpha, front, request.elapsed)


def plan_at(scenario: Scenario, plan: Plan, search: Search, point: int) -> Plan:
    """`plan` with that point as its gas section. It carries its alpha, so it fits the scenario.

    Systems that the plant supplies are planned again for what it will now deliver.
    """
    own_alpha = (
        None if search.alpha == cast(GasPlant, scenario.systems["gas"]).alpha else search.alpha
    )
    section = search.front.beside(search.front.plan_at(point))
    section = section.but(method=search.method, alpha=own_alpha, seconds=round(search.seconds, 3))
    supplied = {"gas"}
    for _ in scenario.systems:  # no chain is longer than this
        supplied |= {split(x.to)[0] for x in scenario.links if split(x.source)[0] in supplied}
    kept = {name: part for name, part in plan.systems.items() if name not in supplied}
    picked = make_plan(scenario, time_limit=_SECONDS, given={**kept, "gas": section})
    named = picked.but(name=f"{search.method}, alpha {search.alpha:g}, point {point + 1}")
    return review(scenario, named).plan_unless("broken", "conflict")


def vary_alpha(
    scenario: Scenario, alphas: Sequence[float] = ALPHAS, runs: int = 200, seed: int = 1
) -> list[AlphaResult]:
    """The plant alone, planned at each alpha that has a plan, and run through the same futures."""
    others = {name: None for name in scenario.systems if name != "gas"}
    alone, plans, causes = scenario.but(links=(), **others), {}, []
    for alpha in alphas:
        try:
            at_alpha = alone.but(gas=alone.systems["gas"].but(alpha=alpha))
            section = make_plan(at_alpha, time_limit=_SECONDS / 4).systems["gas"]
        except InfeasibleError as error:
            causes += [f"at alpha {alpha:g}, {cause}" for cause in error.problems]
        else:
            plans[alpha] = Plan(name=f"alpha {alpha:g}").but(gas=section.but(alpha=alpha))
    if not plans:
        raise InfeasibleError(*causes[:1])
    result = api.compare(alone, list(plans.values()), runs=runs, seed=seed, workers=1)
    return [
        AlphaResult(
            alpha,
            planned_cost=found.planned_cost,
            planned_lost=cast(GasPlan, plan.systems["gas"]).lost or 0.0,
            cost=found.cost.mean,
            cost_ci95=found.cost.ci95,
            lost=found.systems["gas"].measures["lost"] or 0.0,
        )
        for (alpha, plan), found in zip(plans.items(), result.plans, strict=True)
    ]
