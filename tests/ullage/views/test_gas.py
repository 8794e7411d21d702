import pytest

from optim.planner import make_plan
from sim.engine import Run
from sim.future import Future
from sim.trace import Trace
from tests.gas_plants import example, plant_of
from tests.support import simulator
from ullage.views.gas import charts, tables
from ullage.views.parts import case_of


@pytest.mark.parametrize(("scenario", "count"), [(example(), 8), (plant_of(), 3)])
def test_the_gas_views_are_valid_and_empty_ones_are_left_out(scenario, count):
    plan, trace = make_plan(scenario), Trace()
    case, run = case_of(scenario, plan, "gas"), Run(simulator(scenario, plan), Future(), trace)
    run.advance(50)
    for table in tables.plan_tables(case) + tables.state_tables(case, run.states()["gas"]):
        assert {len(row) for row in table.rows} == {len(table.columns)}
    assert {key.split(".")[0] for key in run.finish()["gas"].measures} == set(tables.MEASURES)
    figures = charts.plan_figures(case) + charts.run_figures(case, None, [trace])
    figures += charts.replay_figures(case, trace, 50)
    assert len([figure.chart.to_dict() for figure in figures]) == count
