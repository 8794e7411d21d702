import itertools
import math

from benchmarks.gas_networks import meshed_network
from optim.planner import make_plan
from sim.engine import Run
from sim.future import Future
from tests import gas_networks as g
from tests.support import scenario_of, simulator
from ullage.views.gas_network import charts, tables
from ullage.views.gas_network.positions import positions
from ullage.views.parts import case_of

TRIPPED = g.boosted(upsets=[g.upset("compressor.A-B.available", 0, 2)])


def drawn(figure, key):
    """The rows with that key, from all of a figure's layers."""
    datasets = figure.chart.to_dict()["datasets"].values()
    return {row["name"]: row[key] for rows in datasets for row in rows if key in row}


def test_the_replay_draws_the_network_as_it_is_at_that_hour():
    case, (_, trace) = case_of(TRIPPED, make_plan(TRIPPED), "gas_network"), g.traced(TRIPPED)
    before, after = (charts.replay_figures(case, trace, hour)[0] for hour in (1, 20))
    assert drawn(before, "kind")["compressor A-B"] == "compressor"
    assert drawn(after, "kind")["compressor A-B"] == "out of service"
    assert drawn(before, "bar")["T"] > 55
    assert math.isclose(drawn(after, "bar")["T"], 53)


def test_every_view_is_well_formed():
    case, (outcome, trace) = case_of(TRIPPED, make_plan(TRIPPED), "gas_network"), g.traced(TRIPPED)
    run = Run(simulator(TRIPPED), Future())
    run.advance(20)
    for table in tables.plan_tables(case) + tables.state_tables(case, run.states()["gas_network"]):
        assert {len(row) for row in table.rows} == {len(table.columns)}
    figures = charts.plan_figures(case) + charts.run_figures(case, None, [trace])
    assert all(f.chart.to_dict()["layer"] for f in figures + charts.replay_figures(case, trace, 5))
    assert {name.partition(".")[0] for name in outcome.measures} == set(tables.MEASURES)


def test_a_layout_keeps_nodes_apart_and_neighbors_near():
    network = scenario_of(gas_network=meshed_network(40)).gas_network
    at = positions(network)
    assert min(math.dist(*pair) for pair in itertools.combinations(at.values(), 2)) > 0.1
    assert max(math.dist(at[pipe.source], at[pipe.to]) for pipe in network.pipes) < 2
