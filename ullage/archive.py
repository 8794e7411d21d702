"""A result with all that it takes to draw and replay it again, as plain versioned data."""

from typing import Any

from scenarios.errors import InputError
from scenarios.files import load_plan, load_scenario, to_data
from ullage.results import Result, Trial

FORMAT = 1


def pack(result: Result) -> dict[str, Any]:
    trials = [
        {
            "scenario": to_data(plan.trial.scenario),
            "plan": to_data(plan.trial.plan),
            "costs": list(plan.costs),
            "fill_rates": list(plan.fill_rates),
        }
        for plan in result.plans
    ]
    return {"format": FORMAT, "result": result.to_dict(), "trials": trials}


def unpack(data: dict[str, Any]) -> Result:
    if data["format"] > FORMAT:
        raise InputError(
            f"the stored result has format {data['format']}; upgrade Ullage to read it"
        )
    result = Result.model_validate(data["result"])
    plans = []
    for plan, kept in zip(result.plans, data["trials"], strict=True):
        scenario, decisions = load_scenario(kept["scenario"]), load_plan(kept["plan"])
        extras = {
            "trial": Trial(plan.name, scenario, decisions, plan.policy),
            "costs": tuple(kept["costs"]),
            "fill_rates": tuple(kept["fill_rates"]),
        }
        plans.append(plan.model_copy(update=extras))
    return result.model_copy(update={"plans": tuple(plans)})
