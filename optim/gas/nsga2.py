"""pymoo's NSGA-II, on the encoding that repairs to feasible plans."""

from pymoo.algorithms.moo.nsga2 import NSGA2

from optim.gas.evolution import Evolution
from optim.gas.front import Front
from optim.request import Request
from optim.solver import Floats
from scenarios.gas.plan import GasPlan
from scenarios.gas.schema import GasPlant


def _algorithm(first: Floats) -> NSGA2:
    return NSGA2(pop_size=len(first), sampling=first, eliminate_duplicates=False)


def search(plant: GasPlant, request: Request) -> Front:
    return Evolution(_algorithm, plant, request).front


def solve(plant: GasPlant, request: Request) -> GasPlan:
    return Evolution(_algorithm, plant, request).plan()
