from types import SimpleNamespace

import pytest

from optim.planner import make_plan
from sim.engine import Run
from sim.future import Future
from sim.trace import Trace
from tests.harbors import built, example, harbor_of
from tests.support import simulator
from ullage.views.harbor import charts, tables
from ullage.views.harbor.basin import basin_chart
from ullage.views.parts import case_of


def test_the_basin_draws_every_berth_at_its_size():
    scenario = example()
    plan = make_plan(scenario, ["rule"]).harbor
    (layer,) = [
        layer
        for layer in basin_chart(scenario.harbor, plan).layer
        if "color" in layer.to_dict()["encoding"]
    ]
    for boat in scenario.harbor.classes:
        drawn = [shape for shape in layer.data["values"] if shape["name"] == boat.id]
        areas = [abs((s["x2"] - s["x"]) * (s["y2"] - s["y"])) for s in drawn]
        assert areas == pytest.approx([boat.length_m * boat.width_m] * plan.berths[boat.id])


@pytest.mark.parametrize(("empty", "count"), [(False, 7), (True, 3)])
def test_every_view_is_valid_and_an_empty_one_is_left_out(empty, count):
    scenario = harbor_of() if empty else example()
    plan = built(scenario) if empty else make_plan(scenario, ["rule"])
    case, trace = case_of(scenario, plan, "harbor"), Trace()
    run = Run(simulator(scenario, plan), Future(), trace)
    run.advance(100)
    shown = tables.plan_tables(case) + tables.state_tables(case, run.states()["harbor"])
    assert all(len(row) == len(table.columns) for table in shown for row in table.rows)
    assert {name.split(".")[0] for name in run.finish()["harbor"].measures} <= set(tables.MEASURES)
    result = SimpleNamespace(measures={"turned_away.K1": 0.1, "turned_away.A": 0.2})
    figures = charts.plan_figures(case) + charts.run_figures(case, result, [trace])
    figures += charts.replay_figures(case, trace, 100)
    assert len([figure.chart.to_dict() for figure in figures]) == count
