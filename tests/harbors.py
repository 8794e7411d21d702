"""Harbors for tests."""

from scenarios.examples import examples
from scenarios.files import load_scenario
from tests.support import plan_of, scenario_of


def example(**changes):
    scenario = load_scenario(examples()["harbor"])
    return scenario.but(harbor=scenario.harbor.but(**changes))


def boat(name="A", length=10, width=4, **more):
    return {"id": name, "length_m": length, "width_m": width, "rent": 1, **more}


def harbor_section(*classes, **settings):
    """One side with jetties of 40 m, so a face of the usual boat has 10 berths."""
    goals = {"sea_target_m": 37, "land_limit_m": 0, "income_target": 20}
    return {"width_m": 65, "sides": 1, **goals, "classes": list(classes or [boat()]), **settings}


def harbor_of(*classes, disturbances=(), **settings):
    shocks = [
        {**row, "id": f"d{at}", "target": f"harbor.{row['target']}"}
        for at, row in enumerate(disturbances)
    ]
    return scenario_of(harbor=harbor_section(*classes, **settings), disturbances=shocks)


def layout(*rows, **more):
    """A plan's section from rows such as "A B", or ("A B", count, side)."""
    full = [(row, 1, 1) if isinstance(row, str) else row for row in rows]
    return {"segments": [{"classes": c.split(), "count": n, "side": s} for c, n, s in full], **more}


def built(scenario, *rows):
    return plan_of(scenario, harbor=layout(*rows))


def erlang_b(berths, load):
    lost = 1.0
    for count in range(1, berths + 1):
        lost = load * lost / (count + load * lost)
    return lost
