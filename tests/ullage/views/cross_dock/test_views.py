import pytest

import ullage
from sim.engine import Run
from sim.future import Future
from sim.trace import Trace
from tests.cross_docks import TWO_DOCKS, decisions, disturbed, network
from tests.support import plan_of, simulator
from ullage.views import systems
from ullage.views.cross_dock.tables import losses
from ullage.views.parts import case_of


@pytest.mark.parametrize(("opened", "added"), [("A", 100 * (20 - 3)), ("AB", 100 * (5 - 2))])
def test_losing_a_dock_costs_the_shortage_or_the_detour(opened, added):
    lanes = [{"dock": "A", "center": "C", "cost": 2}, {"dock": "B", "center": "C", "cost": 5}]
    scenario = disturbed(network(TWO_DOCKS, outbound=lanes))
    plan = plan_of(scenario, cross_dock=decisions(opened, {"C": "A"}, {("P", "A"): 100}))
    loss = losses(case_of(scenario, plan, "cross_dock"))["A"]
    assert loss.transport + loss.shortage == pytest.approx(added)


@pytest.mark.parametrize("example", ["cross-docks", "cross-dock-4x10x17"])
def test_every_view_has_something_to_show(example):
    scenario, trace, name = ullage.load(example), Trace(), "cross_dock"
    plan = ullage.plan(scenario, gap=0.05)
    run = Run(simulator(scenario, plan), Future(), trace)
    run.advance(12)
    tables = systems.state_tables(scenario, plan, name, run.states()[name])
    for table in tables + systems.plan_tables(scenario, plan, name):
        assert {len(row) for row in table.rows} == {len(table.columns)}
    result = ullage.simulate(scenario, plan, runs=3, workers=1).plans[0]
    figures = systems.plan_figures(scenario, plan, name)
    figures += systems.run_figures(result, name, [trace])
    figures += systems.replay_figures(scenario, plan, name, trace, 6)
    assert all(figure.chart.to_dict() for figure in figures)
    wanted = {"Flows", "The bounds converging", "The cost of losing each open dock", "Flows at 6 h"}
    assert wanted <= {figure.title for figure in figures}
