"""The yacht harbor of Basholli et al. (2016)."""

from scenarios.harbor.check import check
from scenarios.harbor.plan import HarborPlan, complete
from scenarios.harbor.schema import Harbor
from scenarios.system import Spec

SPEC = Spec("Yacht harbor", Harbor, HarborPlan, check, complete)
