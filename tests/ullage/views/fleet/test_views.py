from types import SimpleNamespace

import pytest

from optim.planner import make_plan
from scenarios.files import load_scenario
from sim.engine import Run
from sim.future import Future
from sim.trace import Trace
from tests.fleets import fleet_of
from tests.support import simulator
from ullage.views.fleet import charts, tables
from ullage.views.fleet.sheets import sheets_html
from ullage.views.parts import case_of

ON_GLOBE = {
    "stations": [{"lat": -4.3, "lon": 15.3}],
    "depot": {"lat": -4.4, "lon": 15.2, "initial": 9},
}


@pytest.mark.parametrize(
    ("scenario", "titles"),
    [
        (load_scenario("fleet-week"), ["Routes", "How full each truck is", "Truck timeline"]),
        (load_scenario("kinshasa"), ["How full each truck is"]),
        (fleet_of([5], [4], **ON_GLOBE), ["Routes", "How full each truck is", "Truck timeline"]),
        (fleet_of([5], [9]), []),
    ],
)
def test_only_what_has_something_to_show_is_drawn(scenario, titles):
    plan, trace = make_plan(scenario, ["rule"]), Trace()
    case, run = case_of(scenario, plan, "fleet"), Run(simulator(scenario, plan), Future(), trace)
    run.advance(1)
    shown = [*tables.plan_tables(case), *tables.state_tables(case, run.states()["fleet"])]
    measures = run.finish()["fleet"].measures
    figures = charts.plan_figures(case)
    assert [figure.title for figure in figures] == titles
    figures += charts.run_figures(case, SimpleNamespace(measures={"utilization.T1": 0.5}), [trace])
    assert all(f.chart.to_dict() for f in [*figures, *charts.replay_figures(case, trace, 1)])
    assert all(len(row) == len(table.columns) for table in shown for row in table.rows)
    assert {name.partition(".")[0] for name in measures} == set(tables.MEASURES)


def test_sheets_have_a_page_a_trip_and_keep_text_as_text():
    truck = {"id": "<b>T", "capacity": 10, "compartments": [6, 4]}
    scenario = fleet_of([truck], [{"quantity": 9, "product": "<script>"}] * 2, max_trips=2)
    page = sheets_html(case_of(scenario, make_plan(scenario), "fleet"))
    assert page.count("<section>") == 2
    assert "<b>" not in page
    assert "<td>2 (holds 4)</td><td>O1</td><td>&lt;script&gt;</td><td>S1</td><td>3</td>" in page
