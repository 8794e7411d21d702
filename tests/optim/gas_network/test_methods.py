import itertools
import math

import numpy as np
import pytest

from optim.gas_network import min_fuel
from optim.planner import make_plan
from optim.request import Request
from scenarios.errors import InfeasibleError
from scenarios.gas_network import SPEC
from scenarios.gas_network.plan import plan_at
from scenarios.schedule import Schedule
from tests import gas_networks as g


@pytest.mark.parametrize("method", ["steady", "min-fuel"])
def test_ten_times_the_load_has_no_plan(method):
    with pytest.raises(InfeasibleError, match="node T"):
        make_plan(g.boosted(kg_s=500), [method])


def test_min_fuel_lifts_the_town_just_to_its_minimum():
    plan = make_plan(g.boosted(1.0), ["min-fuel"]).gas_network
    needed = math.sqrt(53**2 + g.resistance() * 50**2) / g.far_end(60, 50)
    assert plan.compressors[0].ratio == pytest.approx(needed, rel=1e-7)
    assert (plan.status, plan.bound) == ("feasible", None)


def test_burning_nothing_is_proven_best():
    plan = make_plan(g.boosted(kg_s=20), ["min-fuel"]).gas_network
    assert (plan.status, plan.objective, plan.compressors[0].ratio) == ("optimal", 0, 1)


def test_min_fuel_is_no_worse_than_a_grid_search_on_a_mesh():
    nodes = [g.SUPPLY, *({"id": name, "max_bar": 68} for name in "ABD")]
    nodes += [g.customer("C", 40, 52), g.customer("T", 35, 52)]
    pipes = [g.pipe("S", "A", 40), g.pipe("B", "C"), g.pipe("D", "T"), g.pipe("B", "T", 200, 0.4)]
    stations = [g.compressor(*ends, 1, max_ratio=1.5) for ends in ("AB", "CD")]
    scenario = g.network(nodes, pipes, stations)
    network, steps = scenario.gas_network, np.linspace(1, 1.5, 21)
    tried = [plan_at(network, np.array(pair)) for pair in itertools.product(steps, steps)]
    valid = [p for p in tried if all(f.kind == "warning" for f in SPEC.check(network, p, {}))]
    best = min(SPEC.complete(network, plan, {}).objective for plan in valid)
    assert 0.85 * best < make_plan(scenario, ["min-fuel"]).gas_network.objective <= best


def test_min_fuel_spares_a_short_link_by_drawing_on_another_supply():
    nodes = [g.SUPPLY, {"id": "R", "pressure_bar": 60}, {"id": "A"}, g.customer("T", 60)]
    pipes = [g.pipe("S", "T"), g.pipe("A", "T")]
    network = g.network(nodes, pipes, [g.compressor("R", "A", 1)]).gas_network
    supply = {"node.S": Schedule(((0, 24, 20 * 3600 * 24),))}
    plan = SPEC.complete(network, min_fuel.solve(network, Request(supply=supply)), supply)
    assert [pipe.flow_kg_s for pipe in plan.pipes] == pytest.approx([20, 40])
    assert not list(SPEC.check(network, plan, supply))
