import numpy as np
from hypothesis import assume, given

from optim.cross_dock.network import Network
from optim.cross_dock.recourse import Recourse
from optim.cross_dock.situation import Situation, shortage_prices
from optim.cross_dock.transport import Transport
from tests.cross_docks import networks
from tests.support import scenario_of


def arrays_and_points(section):
    """The network, and a dozen random designs as points of the master."""
    system = scenario_of(cross_dock=section).cross_dock
    network = Network(system, {plant.id: plant.limit for plant in system.plants})
    lanes, rng, points = network.lanes, np.random.default_rng(1), []
    assume(len(set(lanes.place)) == network.centers)
    for _ in range(12):
        dock_of = np.array(
            [rng.choice(lanes.dock[lanes.place == c]) for c in range(network.centers)]
        )
        opened = np.isin(np.arange(network.docks), dock_of) | (rng.random(network.docks) < 0.3)
        points.append(np.r_[opened, network.loads(dock_of), network.shares(dock_of)])
    return network, points


@given(networks(most_docks=4, most_centers=7))
def test_no_transport_cut_rules_out_or_overprices_a_design_that_can_be_fed(section):
    network, points = arrays_and_points(section)
    cuts = [Transport(network).cut(point) for point in points]
    for point, own in zip(points, cuts, strict=True):
        if own.feasibility:
            assert own.at(point) > 0
        else:
            for cut in cuts:
                assert cut.at(point) <= (0 if cut.feasibility else own.at(point)) + 1e-6


@given(networks(most_docks=4, most_centers=7))
def test_no_recourse_cut_overprices_a_design(section):
    network, points = arrays_and_points(section)
    docks = network.capacity * (np.arange(network.docks) > 0)
    situation = Situation(network.demand * 1.3, docks, network.supply)
    recourse = Recourse(network, situation, shortage_prices(network))
    cuts = [recourse.cut(point) for point in points]
    for point, own in zip(points, cuts, strict=True):
        assert max(cut.at(point) for cut in cuts) <= own.at(point) + 1e-6
