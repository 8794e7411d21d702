import pytest

from scenarios.errors import InputError
from scenarios.files import load_plan
from scenarios.gas_network import SPEC
from scenarios.gas_network.plan import GasNetworkPlan
from scenarios.review import review
from scenarios.schedule import Schedule
from tests import gas_networks as g

TOWN = g.customer("T", 10)


def reviewed(scenario, **section):
    return review(scenario, load_plan({"gas_network": section}))


def test_ratios_alone_make_a_plan_and_completing_twice_changes_nothing():
    done = reviewed(g.boosted(), compressors=[{"id": "A-B", "ratio": 1.4}])
    assert not done.findings
    assert done.plan.gas_network.nodes[2].pressure_bar == pytest.approx(1.4 * g.far_end(60, 50))
    assert review(g.boosted(), done.plan).plan == done.plan


@pytest.mark.parametrize(
    ("name", "ratio", "words"),
    [
        ("A-B", 1.0, "node T is at"),
        ("A-B", 1.59, "above its max_bar of 80"),
        ("A-B", 1.7, "above its max_ratio of 1.6"),
        ("A-B", 0.9, "below 1"),
        ("A-C", 1.3, "no compressor 'A-C'"),
    ],
)
def test_broken_rules_are_named(name, ratio, words):
    faults = reviewed(g.boosted(), compressors=[{"id": name, "ratio": ratio}]).violations
    assert words in "\n".join(faults)


def test_backward_flow_and_stale_pressures_are_warnings():
    nodes = [g.SUPPLY, {"id": "A"}, TOWN]
    scenario = g.network(nodes, [g.pipe("S", "A")], [g.compressor("T", "A", 1.1)])
    done = reviewed(scenario, nodes=[{"id": "T", "pressure_bar": 10}])
    assert done.ok
    assert "backward through compressor T-A" in done.warnings[0]
    assert "lists node T at 10 bar" in done.warnings[1]


def test_a_short_link_is_a_warning_that_says_when():
    need = 50 * 3600
    link = Schedule(((0, 10, 10 * need), (10, 14, 2 * need), (14, 24, 20 * need)))
    [finding] = SPEC.check(g.boosted().gas_network, GasNetworkPlan(), {"node.S": link})
    assert finding.kind == "warning"
    assert "25 kg/s from 10 h to 14 h" in finding.message


@pytest.mark.parametrize(
    ("nodes", "pipes", "compressors", "words"),
    [
        ([TOWN, {"id": "S"}], [g.pipe("S", "T")], [], "has no supply"),
        ([g.SUPPLY, TOWN], [], [], "not joined to any supply"),
        ([g.SUPPLY, TOWN], [g.pipe("S", "X")], [], "no node 'X'"),
        ([g.SUPPLY, TOWN], [g.pipe("S", "T"), g.pipe("T", "T")], [], "to itself"),
        ([g.SUPPLY, TOWN], [g.pipe("S", "T", diameter=600)], [], "diameter_m"),
        ([g.SUPPLY | {"pressure_bar": 6e6}], [], [], "pressure_bar"),
        ([g.SUPPLY | {"withdrawal_kg_s": 1}], [], [], "cannot be combined"),
        ([g.SUPPLY, TOWN], [], [g.compressor("S", "T", 2, max_ratio=1.5)], "above max_ratio"),
        ([g.SUPPLY, TOWN], [], [g.compressor(*ends, 1.2) for ends in ("ST", "TS")], "loop"),
    ],
)
def test_bad_networks_are_refused(nodes, pipes, compressors, words):
    with pytest.raises(InputError, match=words):
        g.network(nodes, pipes, compressors)
