import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.gas_networks import meshed_network
from optim.planner import make_plan
from tests import gas_networks as g
from tests.support import scenario_of


def solved(scenario):
    plan = make_plan(scenario).gas_network
    return {n.id: n.pressure_bar for n in plan.nodes}, {p.id: p.flow_kg_s for p in plan.pipes}, plan


def test_one_pipe_matches_the_formulas():
    bar, flow, plan = solved(g.network([g.SUPPLY, g.customer("T", 50)], [g.pipe("T", "S")]))
    assert bar["T"] == pytest.approx(g.far_end(60, 50), rel=1e-10)
    assert flow["T-S"] == pytest.approx(-50)
    assert plan.linepack_kg == pytest.approx(g.linepack(60, bar["T"]))


def test_parallel_pipes_share_by_the_root_of_their_resistance():
    pipes = [g.pipe("S", "T", 20), g.pipe("T", "S", 80)]
    _, flow, _ = solved(g.network([g.SUPPLY, g.customer("T", 90)], pipes))
    assert flow == pytest.approx({"S-T": 60, "T-S": -30})


def test_gas_flows_from_the_higher_supply_to_the_lower():
    _, flow, _ = solved(g.network([g.SUPPLY, {"id": "L", "pressure_bar": 50}], [g.pipe("S", "L")]))
    assert flow["S-L"] == pytest.approx(math.sqrt((60**2 - 50**2) / g.resistance()))


@pytest.mark.parametrize("kg_s", [0, 30])
def test_dead_ends_and_loops_without_flow_take_their_neighbors_pressure(kg_s):
    nodes = [g.SUPPLY, g.customer("T", kg_s), *({"id": name} for name in "ABC")]
    bar, flow, _ = solved(
        g.network(nodes, [g.pipe(*ends) for ends in ["ST", "TA", "AB", "BT", "BC"]])
    )
    assert [bar[name] for name in "TABC"] == pytest.approx([g.far_end(60, kg_s)] * 4)
    assert flow["A-B"] == pytest.approx(0, abs=1e-3)


def test_fuel_is_adiabatic_work_over_useful_heat():
    bar, _, plan = solved(g.boosted(1.3, fuel_cost=0.5))
    watts = 50 * g.SOUND * 1.3 / 0.3 * (1.3 ** (0.3 / 1.3) - 1)
    assert bar["T"] == pytest.approx(g.far_end(1.3 * g.far_end(60, 50), 50))
    assert plan.objective == pytest.approx(watts / (0.3 * 48e6) * 24 * 3600)
    assert plan.cost == pytest.approx(0.5 * plan.objective)


@given(st.sampled_from([4, 30, 60, 150, 1000]), st.integers(0, 1000))
def test_meshes_obey_the_laws_from_a_cold_start(size, seed):
    section = meshed_network(size, seed)
    bar, flow, plan = solved(scenario_of(gas_network=section))
    flow |= {c.id: c.flow_kg_s for c in plan.compressors}
    left = {node["id"]: -node.get("withdrawal_kg_s", 0) for node in section["nodes"]}
    for row in section["pipes"] + section["compressors"]:
        start, end, kg_s = bar[str(row["from"])], bar[str(row["to"])], flow[row["id"]]
        left[row["from"]] -= kg_s
        left[row["to"]] += kg_s
        if "ratio" in row:
            assert abs(end - row["ratio"] * start) < 1e-8
        else:
            friction = g.resistance(row["length_m"] / 1000, row["diameter_m"]) * kg_s * abs(kg_s)
            assert abs(start**2 - end**2 - friction) < 1e-6
    assert all(abs(left[n["id"]]) < 1e-6 for n in section["nodes"] if "pressure_bar" not in n)
