"""The gas plant of Rabbani et al. (2016)."""

from scenarios.gas.check import check
from scenarios.gas.plan import GasPlan, complete, deliveries
from scenarios.gas.schema import GasPlant
from scenarios.system import Spec

SPEC = Spec("Gas plant", GasPlant, GasPlan, check, complete, deliveries)
