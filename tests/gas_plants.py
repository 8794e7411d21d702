"""Small gas plants for tests."""

from scenarios.examples import examples
from scenarios.files import load_scenario
from tests.support import plan_of, scenario_of


def example(name="gas-refinery", **changes):
    scenario = load_scenario(examples()[name])
    return scenario.but(gas=scenario.gas.but(**changes))


def gas_section(demand=(100,), product=(), period=(), **settings):
    """One product, A, at 1 a unit, over periods of 100 h. A demand is a number or four corners."""
    goods = {"id": "A", "capacity": 200, "regular_cost": 1, "overtime_cost": 2, "import_max": 0}
    corners = [wanted if isinstance(wanted, tuple) else [wanted] * 4 for wanted in demand]
    return {
        "hours_per_worker": 10,
        "period_h": 100,
        "products": [{**goods, "shortage_cost": 10, **dict(product)}],
        "periods": [{"id": t + 1, **dict(period)} for t in range(len(demand))],
        "demand": [
            {"product": "A", "period": t + 1, **dict(zip("abcd", row, strict=True))}
            for t, row in enumerate(corners)
        ],
        **settings,
    }


def plant_of(*args, disturbances=(), **settings):
    return scenario_of(gas=gas_section(*args, **settings), disturbances=list(disturbances))


def shock(target, factor=0, **timing):
    return {"id": target, "target": f"gas.{target}", "factor": factor, **timing}


def rows_of(*periods):
    """Product A's rows, from its regular production or a mapping for each period."""
    rows = [row if isinstance(row, dict) else {"regular": row} for row in periods]
    return [{"product": "A", "period": t + 1, **row} for t, row in enumerate(rows)]


def making(scenario, *periods, **more):
    return plan_of(scenario, gas={"production": rows_of(*periods), **more})
