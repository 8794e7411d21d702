"""The tank farm: tanks take a refinery's output and pump lots to customers."""

from collections.abc import Iterator

from scenarios import limits
from scenarios.fields import Amount, Hours, Id, Positive, Problem, Record, Rows, SomeRows, Span
from scenarios.system import System


class Tank(Record):
    """A storage tank."""

    id: Id
    """Its name."""
    min: Amount = 0.0
    """The lowest level allowed."""
    max: Amount
    """The highest level allowed."""
    initial: Amount
    """The opening stock."""
    storage_cost: Amount = 0.0
    """A unit-hour, on the level at the end of each step."""
    switch_cost: Amount = 0.0
    """Paid when this tank stops receiving and another starts."""

    def problems(self) -> Iterator[Problem]:
        if self.min > self.max:
            yield ("min",), f"{self.min:g} is above max, {self.max:g}"
        elif self.initial < self.min or self.initial > self.max:
            yield (
                ("initial",),
                f"{self.initial:g} is outside min to max, {self.min:g} to {self.max:g}",
            )


class Customer(Record):
    """One lot, pumped in consecutive steps."""

    id: Id
    """Its name."""
    demand: Amount
    """The size of the lot."""
    rate_min: Amount = 0.0
    """The slowest pumping, an hour."""
    rate_max: Positive
    """The fastest pumping, an hour."""
    pumping_cost: Amount = 0.0
    """A unit pumped."""
    release_h: Hours = 0.0
    """The earliest start."""
    due_h: Hours | None = None
    """The latest end; the horizon if left out."""
    shortage_cost: Amount | None = None
    """A unit undelivered at the horizon."""
    late_cost: Amount = 0.0
    """An hour past the due time."""

    def problems(self) -> Iterator[Problem]:
        if self.rate_min > self.rate_max:
            yield ("rate_min",), f"{self.rate_min:g} is above rate_max, {self.rate_max:g}"
        if self.due_h is not None and self.due_h < self.release_h:
            yield ("due_h",), f"{self.due_h:g} is before release_h, {self.release_h:g}"


class TankFarm(System):
    """Tanks take a refinery's output, one at a time, and pump lots to customers."""

    horizon_h: Span
    """The length of the plan: a whole number of steps."""
    step_h: Span = 1.0
    """The length of a planning step."""
    inflow_min: Amount
    """The least that the refinery sends, an hour."""
    inflow_max: Amount
    """The most that the refinery sends, an hour."""
    settle_h: Hours = 0.0
    """A tank sends nothing until this long after its last receipt."""
    fill_to_full: bool = False
    """A tank stops receiving only when another step would not fit."""
    inflow_loss_cost: Amount | None = None
    """A unit of production that no tank could take."""
    tanks: SomeRows[Tank]
    """The tanks."""
    customers: Rows[Customer] = ()
    """The lots."""

    @property
    def end_h(self) -> float:
        return self.horizon_h

    @property
    def steps(self) -> int:
        return round(self.horizon_h / self.step_h)

    def due(self, customer: Customer) -> float:
        return self.horizon_h if customer.due_h is None else customer.due_h

    def problems(self) -> Iterator[Problem]:
        if self.inflow_min > self.inflow_max:
            yield ("inflow_min",), f"{self.inflow_min:g} is above inflow_max, {self.inflow_max:g}"
        steps = self.horizon_h / self.step_h
        if steps > limits.STEPS:
            yield (
                ("horizon_h",),
                f"over step_h gives {steps:.3g} steps; the limit is {limits.STEPS:,}",
            )
        elif (size := steps * (len(self.tanks) + len(self.customers))) > limits.TANK_FARM_CELLS:
            yield (
                ("horizon_h",),
                f"over step_h, times the tanks and lots, gives {size:.3g}; "
                f"the limit is {limits.TANK_FARM_CELLS:,}",
            )
        elif abs(steps - self.steps) > 1e-6 * steps:
            yield ("horizon_h",), f"must be a whole number of steps of {self.step_h:g} h (step_h)"

    def targets(self) -> list[str]:
        tanks = [f"tank.{tank.id}.available" for tank in self.tanks]
        lots = [f"customer.{c.id}.{what}" for c in self.customers for what in ("rate", "demand")]
        return ["inflow", "settle", *tanks, *lots]

    def unpriced(self) -> list[str]:
        lots = [f"customer.{c.id}" for c in self.customers if c.shortage_cost is None]
        return [*lots, "inflow"] if self.inflow_loss_cost is None else lots

    def outlets(self) -> list[str]:
        return [f"customer.{customer.id}" for customer in self.customers]

    def inlets(self) -> list[str]:
        return ["inflow"]
