"""What a script is likely to hand to the public verbs."""

import numpy as np
import pytest

import ullage


def test_numbers_may_be_numpys_or_whole_floats():
    surge = {"id": np.int64(7), "target": "gas.product.LPG.demand", "factor": np.int64(0)}
    case = {"base": "newsvendor", "disturbances": [surge]}
    result = ullage.simulate(case, runs=1e1, seed=np.int64(3), workers=1.0)
    assert (result.runs, result.seed) == (10, 3)
    assert result.plans[0].cost.mean == pytest.approx(100)
    assert ullage.load(case).disturbances[0].id == "7"


@pytest.mark.parametrize("options", [{"runs": 2.5}, {"runs": "3"}, {"seed": None}])
def test_a_count_that_is_no_whole_number_is_bad_input(options):
    with pytest.raises(ullage.InputError, match="must be a whole number"):
        ullage.simulate("newsvendor", **options)


def test_what_harden_gives_serves_as_a_plan(tmp_path):
    hardened = ullage.harden("newsvendor", runs=2, time_limit=0.1, workers=1)
    ullage.save(hardened, tmp_path / "plan.json")
    plans = {"returned": hardened, "saved": tmp_path / "plan.json"}
    result = ullage.compare("newsvendor", plans.values(), runs=5)
    assert [plan.planned_cost for plan in result.plans] == pytest.approx([hardened.plan.cost] * 2)
