"""A pipeline network of isothermal ideal gas, with compressors and linepack."""

from scenarios.gas_network.check import check
from scenarios.gas_network.plan import GasNetworkPlan, complete, deliveries
from scenarios.gas_network.schema import GasNetwork
from scenarios.system import Spec

SPEC = Spec("Gas network", GasNetwork, GasNetworkPlan, check, complete, deliveries)
