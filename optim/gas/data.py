"""A gas plant as arrays. Tables are by product and period; a limit left out is infinite."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from optim.solver import Floats
from scenarios.gas.schema import GasPlant


@dataclass(frozen=True)
class Data:
    plant: GasPlant
    # By product and period.
    demand: Floats
    capacity: Floats
    import_max: Floats
    # By product, as columns, so that they spread over the periods.
    regular_cost: Floats
    overtime_cost: Floats
    import_cost: Floats
    holding_cost: Floats
    shortage_cost: Floats
    regular_hours: Floats
    overtime_hours: Floats
    initial: Floats
    # By period.
    worker_hours: Floats
    attendance: Floats
    """The share of the paid hours, regular or overtime, that is worked."""
    wage: Floats
    overtime_wage: Floats
    hiring_cost: Floats
    firing_cost: Floats
    storage: Floats
    max_workers: Floats
    max_overtime_h: Floats
    initial_workers: float

    @property
    def unit(self) -> Floats:
        """The size of each product's amounts, as a column."""
        largest = self.demand.max(axis=1, keepdims=True)
        return np.where(largest > 0, largest, np.where(self.initial > 0, self.initial, 1.0))

    @property
    def unsold(self) -> Floats:
        """What is left of the opening stock at the end of each period, if it is sold first."""
        return np.maximum(self.initial - self.demand.cumsum(axis=1), 0.0)

    @property
    def throttling_cost(self) -> Floats:
        """Supply that a full store turns away is charged as if held, or it would be a way out."""
        return self.holding_cost * np.arange(len(self.wage), 0, -1)


def _limits(values: Iterable[float | None]) -> Floats:
    return np.array([np.inf if value is None else value for value in values])


def data_of(plant: GasPlant, alpha: float | None = None) -> Data:
    products, periods = plant.products, plant.periods
    each = np.ones(len(periods))

    def of_products(field: str) -> Floats:
        return np.array([[getattr(product, field) or 0.0] for product in products])

    def of_periods(field: str) -> Floats:
        return _limits(getattr(period, field) for period in periods)

    max_workers = of_periods("max_workers")
    return Data(
        plant,
        demand=np.array(plant.planned_demand(alpha)),
        capacity=np.outer(_limits(product.capacity for product in products), each),
        import_max=np.outer(_limits(product.import_max for product in products), each),
        regular_cost=of_products("regular_cost"),
        overtime_cost=of_products("overtime_cost"),
        import_cost=of_products("import_cost"),
        holding_cost=of_products("holding_cost"),
        shortage_cost=of_products("shortage_cost"),
        regular_hours=of_products("regular_hours"),
        overtime_hours=of_products("overtime_hours"),
        initial=of_products("initial"),
        worker_hours=plant.hours_per_worker * each,
        attendance=each,
        wage=of_periods("wage"),
        overtime_wage=of_periods("overtime_wage"),
        hiring_cost=of_periods("hiring_cost"),
        firing_cost=of_periods("firing_cost"),
        storage=of_periods("storage"),
        max_workers=np.floor(max_workers) if plant.whole_workers else max_workers,
        max_overtime_h=of_periods("max_overtime_h"),
        initial_workers=plant.initial_workers,
    )
