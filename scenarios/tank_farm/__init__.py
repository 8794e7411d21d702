"""The tank farm of Barboza et al. (2015)."""

from scenarios.system import Spec
from scenarios.tank_farm.check import check
from scenarios.tank_farm.plan import TankFarmPlan, complete, deliveries
from scenarios.tank_farm.schema import TankFarm

SPEC = Spec("Tank farm", TankFarm, TankFarmPlan, check, complete, deliveries)
