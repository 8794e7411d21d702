"""The cross-dock network of Marmolejo et al. (2015)."""

from scenarios.cross_dock.check import check
from scenarios.cross_dock.costs import complete
from scenarios.cross_dock.plan import CrossDockPlan
from scenarios.cross_dock.schema import CrossDock
from scenarios.system import Spec

SPEC = Spec("Cross-docks", CrossDock, CrossDockPlan, check, complete)
