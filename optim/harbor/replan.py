"""A harbor is built once, so a run leaves nothing to decide."""

from scenarios.harbor.plan import HarborPlan
from scenarios.harbor.schema import Harbor
from scenarios.harbor.state import HarborState
from scenarios.schedule import Supply


def replan(harbor: Harbor, state: HarborState, supply: Supply) -> HarborPlan | None:
    return None
