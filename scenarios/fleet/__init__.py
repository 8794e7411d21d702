"""The tanker fleet, grown from the loading problem of SEP Congo."""

from scenarios.fleet.check import check
from scenarios.fleet.complete import complete, deliveries
from scenarios.fleet.plan import FleetPlan
from scenarios.fleet.schema import Fleet
from scenarios.system import Spec

SPEC = Spec("Tanker fleet", Fleet, FleetPlan, check, complete, deliveries)
