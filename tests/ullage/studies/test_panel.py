import numpy as np
import pytest

from ullage.studies import statistics
from ullage.studies.panel import choose_panel

COSTS = np.random.default_rng(8).lognormal(size=1000)


@pytest.mark.parametrize(("size", "error"), [(1000, 1e-12), (60, 0.06)])
def test_a_panel_gives_the_mean_and_the_cvar_of_all_the_futures(size, error):
    panel, whole = choose_panel(range(1000), COSTS, size), statistics.cost(COSTS)
    seated = COSTS[list(panel.runs)]
    assert len(set(panel.runs)) == size
    assert panel.mean(seated) == pytest.approx(whole.mean, rel=error)
    assert panel.cvar(seated) == pytest.approx(whole.cvar95, rel=error)
