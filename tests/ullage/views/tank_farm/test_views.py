import pytest

from optim.planner import make_plan
from sim.engine import Run
from sim.future import Future
from sim.trace import Trace
from tests.support import calm_run, simulator
from tests.tank_farms import small_farm, small_plan, tank, upset
from ullage.views.parts import case_of
from ullage.views.tank_farm import charts, tables


def test_tables_merge_steps_into_turns_and_give_each_lot_its_slack():
    scenario = small_farm()
    case = case_of(scenario, small_plan(scenario, "BBBBBAAAAA", ".AAAA"), "tank_farm")
    receipts, lots, _ = tables.plan_tables(case)
    assert receipts.rows == [("B", 0, 5, 5), ("A", 5, 10, 5)]
    assert lots.rows == [["L", "A", 1, 5, 10, 5, 4]]
    assert set(tables.MEASURES) == set(calm_run(scenario)["tank_farm"].measures)


def test_the_present_state_names_what_is_out():
    scenario = small_farm(upset("customer.L.rate", start_h=1))
    plan = small_plan(scenario)
    run = Run(simulator(scenario, plan), Future())
    run.advance(2)
    case = case_of(scenario, plan, "tank_farm")
    tanks, lots = tables.state_tables(case, run.states()["tank_farm"])
    assert tanks.rows == [("A", 9, 11, "idle"), ("B", 2, 18, "receiving")]
    assert lots.rows == [("L", 1, 3, 10, "pump out")]


@pytest.mark.parametrize(
    "changes", [{}, {"horizon_h": 6000, "customers": [], "tanks": [tank("A", 0, 9000)]}]
)
def test_every_chart_has_rows_and_no_more_than_altair_takes(changes):
    scenario = small_farm(**changes)
    plan, trace = make_plan(scenario, ["rule"]), Trace()
    calm_run(scenario, plan, trace)
    case = case_of(scenario, plan, "tank_farm")
    figures = charts.plan_figures(case) + charts.run_figures(case, None, [trace])
    for figure in figures + charts.replay_figures(case, trace, 5):
        sizes = [len(rows) for rows in figure.chart.to_dict()["datasets"].values()]
        assert 0 < min(sizes) <= max(sizes) <= 5000
