"""Tank farms for tests: the bundled ones, a small one to vary, and random ones."""

from pathlib import Path

from hypothesis import reject
from hypothesis import strategies as st

from optim.planner import make_plan
from scenarios import examples
from scenarios.errors import InfeasibleError, NoPlanFoundError
from scenarios.files import load_scenario
from tests.support import plan_of, scenario_of


def example(name):
    return load_scenario(Path(examples.__file__).parent / f"{name}.yaml")


def tank(name, initial, top=20, **more):
    return {"id": name, "max": top, "initial": initial, "switch_cost": 2, **more}


def lot(name="L", demand=4, **more):
    prices = {"shortage_cost": 5, "late_cost": 1}
    return {"id": name, "demand": demand, "rate_min": 1, "rate_max": 1, **prices, **more}


def small_farm(*disturbances, **changes):
    """Ten hours of inflow at 1; tank A holds 10 and B is empty; lot L takes 4 at 1."""
    farm = {"horizon_h": 10, "inflow_min": 1, "inflow_max": 1, "inflow_loss_cost": 3}
    farm |= {"tanks": [tank("A", 10), tank("B", 0)], "customers": [lot()], **changes}
    rows = [{"id": f"d{i}", **row} for i, row in enumerate(disturbances)]
    return scenario_of(tank_farm=farm, disturbances=rows)


def upset(target, factor=0, start_h=0, **more):
    return {"target": f"tank_farm.{target}", "factor": factor, "start_h": start_h, **more}


def rows_of(receivers="B" * 10, senders="AAAA"):
    """A letter a step names the tank that receives 1, or sends 1 to lot L; `.` is none."""

    def rows(letters, **more):
        named = ((step, name) for step, name in enumerate(letters) if name != ".")
        return [{"step": step, "tank": name, "volume": 1, **more} for step, name in named]

    return {"receipts": rows(receivers), "shipments": rows(senders, customer="L")}


def small_plan(scenario, *letters):
    return plan_of(scenario, tank_farm=rows_of(*letters))


@st.composite
def farms(draw, most_steps=10, fixed_rates=False):
    """With `fixed_rates`, every volume is a whole number, so that all plans can be listed."""

    def pick(*values):
        return draw(st.sampled_from(values))

    step_h = 1 if fixed_rates else pick(1, 0.5, 0.1, 3)
    size = 1 if fixed_rates else pick(1, 1, 0.37, 25_000)
    steps = draw(st.integers(3, most_steps))

    def rates(name_low, name_high, low):
        spread = 0 if fixed_rates else pick(0.3, 0, 1)
        high = low + spread or (0 if name_low == "inflow_min" else 1)
        return {name_low: low * size / step_h, name_high: high * size / step_h}

    tanks = []
    for name in "ABC"[: pick(3, 2, 3)]:
        low, span = pick(0, 1), pick(6, 3, 4, 12)
        initial = low + pick(0, span // 2, span, 1)
        costs = {"storage_cost": pick(0.1, 0, 0.25) / size, "switch_cost": pick(2, 0, 0.5)}
        tanks.append(tank(name, initial * size, (low + span) * size, min=low * size, **costs))
    lots = []
    for name in "LM"[: pick(2, 1, 0, 2)]:
        release = draw(st.integers(0, steps - 3))
        window = {"release_h": release * step_h, "due_h": pick(steps, release + 3) * step_h}
        pump = rates("rate_min", "rate_max", 1 if fixed_rates else pick(1, 0, 0.5))
        lots.append(lot(name, pick(2, 3, 1, 0) * size, pumping_cost=0.2 / size, **window, **pump))
    return {
        "horizon_h": steps * step_h,
        "step_h": step_h,
        "settle_h": pick(0, 1, 0, 1.5) * step_h,
        "fill_to_full": pick(False, False, True),
        "tanks": tanks,
        "customers": lots,
        **rates("inflow_min", "inflow_max", pick(1, 1, 0) if fixed_rates else pick(1, 0.6, 0)),
    }


def planned(scenario, method="milp"):
    """The method's plan. Hypothesis draws another farm if there is none."""
    try:
        return make_plan(scenario, [method])
    except (InfeasibleError, NoPlanFoundError):
        reject()


def rough_weather(farm):
    """Every kind of target, disturbed often."""
    step_h = farm["step_h"]
    often = {"every_h": f"exponential({3 * step_h})", "duration_h": f"exponential({step_h})"}
    kinds = {
        "inflow": "uniform(0, 3)",
        "settle": "uniform(0, 3)",
        "tank.*.available": "empirical(0, 0, 0.5)",
        "customer.*.rate": "empirical(0, 0.5, 2)",
        "customer.*.demand": "empirical(0, 0.5, 2)",
    }
    return [
        {"id": target, "target": f"tank_farm.{target}", "factor": factor, **often}
        for target, factor in kinds.items()
        if farm["customers"] or "customer" not in target
    ]
