"""The paper's hybrid: BBO's migration and mutation, with NSGA-II's sorting and survival."""

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.population import Population

from optim.gas.evolution import Evolution
from optim.gas.front import Front
from optim.request import Request
from optim.solver import Floats
from scenarios.gas.plan import GasPlan
from scenarios.gas.schema import GasPlant

_MUTATED_GENES = 3.0
"""How many genes change, on average, in the least probable habitat."""
_MUTATION_SPREAD = 0.1


def migrate(habitats: Floats, rng: np.random.Generator) -> Floats:
    """New habitats from those given, which are sorted best first (steps 2 to 8)."""
    count, genes = habitats.shape
    species = np.arange(count, 0, -1)
    immigration, emigration = 1 - species / count, species / count  # equations 23 and 24
    donors = rng.choice(count, habitats.shape, p=emigration / emigration.sum())
    arriving = np.take_along_axis(habitats, donors, axis=0)
    # Genes are real numbers, so a migrant is blended in: copying would never make a new value.
    moved = rng.random(habitats.shape) < immigration[:, None]
    new = habitats + moved * rng.random(habitats.shape) * (arriving - habitats)
    # With these rates the number of species is binomial in the long run.
    log_chance = np.cumsum(np.log(species / (count + 1 - species)))
    rate = _MUTATED_GENES / genes * (1 - np.exp(log_chance - log_chance.max()))  # equation 25
    mutated = rng.random(habitats.shape) < rate[:, None]
    new += mutated * rng.normal(0.0, _MUTATION_SPREAD, habitats.shape)
    return np.clip(new, 0.0, 1.0)


class _Hybrid(NSGA2):
    def __init__(self, first: Floats) -> None:
        super().__init__(pop_size=len(first), sampling=first, eliminate_duplicates=False)

    def _infill(self) -> Population:
        # A plan that breaks a rule has no rank, and sorts last.
        rank, crowding = (self.pop.get(key).astype(float) for key in ("rank", "crowding"))
        habitats = self.pop.get("X")[np.lexsort((-crowding, rank))]
        return Population.new(X=migrate(habitats, self.random_state))


def search(plant: GasPlant, request: Request) -> Front:
    return Evolution(_Hybrid, plant, request).front


def solve(plant: GasPlant, request: Request) -> GasPlan:
    return Evolution(_Hybrid, plant, request).plan()
