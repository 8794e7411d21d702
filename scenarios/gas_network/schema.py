"""The gas network: supplies, customers, and the pipes and compressors between them."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import AfterValidator, Field

from scenarios import limits
from scenarios.fields import (
    Amount,
    Id,
    Number,
    Problem,
    Record,
    Rows,
    SomeRows,
    Span,
    unknown_id,
)
from scenarios.gas_network.graph import Parts
from scenarios.system import System


def within(low: float, high: float) -> AfterValidator:
    """A physical range, wide enough for any real network, that catches a value in wrong units."""

    def checked(value: float) -> float:
        if not low <= value <= high:
            raise ValueError(f"must be from {low:g} to {high:g}, not {value:g}")
        return value

    return AfterValidator(checked)


Bar = Annotated[Number, within(0.01, limits.PRESSURE_BAR)]
Ratio = Annotated[Number, within(1, limits.COMPRESSOR_RATIO)]


class Node(Record):
    """A supply, a customer, an injection or a junction. Pressures are absolute."""

    id: Id
    """Its name."""
    pressure_bar: Bar | None = None
    """The pressure at which it is held, which makes it a supply."""
    withdrawal_kg_s: Annotated[Number, within(-1e9, 1e9)] | None = None
    """What a customer takes; negative for an injection."""
    min_bar: Amount = 1.01325
    """The lowest pressure allowed."""
    max_bar: Amount | None = None
    """The highest pressure allowed."""
    priority: Number = 0.0
    """The lowest is curtailed first; equals share pro rata."""
    shortage_cost: Amount | None = None
    """A kg not delivered."""
    x: Number | None = None
    """Where to draw it."""
    y: Number | None = None
    """Where to draw it."""

    @property
    def is_customer(self) -> bool:
        return (self.withdrawal_kg_s or 0.0) > 0

    @property
    def is_source(self) -> bool:
        """A supply or an injection."""
        return self.pressure_bar is not None or (self.withdrawal_kg_s or 0.0) < 0

    def problems(self) -> Iterator[Problem]:
        if self.pressure_bar is not None and self.withdrawal_kg_s:
            yield ("withdrawal_kg_s",), "cannot be combined with pressure_bar; give one of them"
        if self.max_bar is not None and self.min_bar > self.max_bar:
            yield ("min_bar",), f"{self.min_bar:g} is above max_bar, {self.max_bar:g}"


class Branch(Record):
    """What joins two nodes."""

    id: Id
    """Its name."""
    source: Id = Field(alias="from")
    """The node that a positive flow leaves."""
    to: Id
    """The node that a positive flow reaches."""

    def problems(self) -> Iterator[Problem]:
        if self.source == self.to:
            yield ("to",), f"joins node '{self.to}' to itself"


class Pipe(Branch):
    """A pipe. Gas may flow either way."""

    length_m: Annotated[Number, within(1e-3, 1e8)]
    """Its length."""
    diameter_m: Annotated[Number, within(1e-3, 100)]
    """Its inner diameter."""
    friction: Annotated[Number, within(1e-6, 100)]
    """The Darcy friction factor."""


class Compressor(Branch):
    """A station that multiplies the pressure. Once tripped, it passes gas at ratio 1."""

    ratio: Ratio
    """The pressure at `to` over the pressure at `from`."""
    max_ratio: Amount | None = None
    """The highest ratio that a plan may set."""

    @property
    def top_ratio(self) -> float:
        return min(self.max_ratio or limits.COMPRESSOR_RATIO, limits.COMPRESSOR_RATIO)

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        if self.max_ratio is not None and self.ratio > self.max_ratio:
            yield ("ratio",), f"{self.ratio:g} is above max_ratio, {self.max_ratio:g}"


class GasNetwork(System):
    """Pipes and compressors carry gas from supplies to customers, within pressure bounds."""

    temperature_k: Annotated[Number, within(50, 2000)]
    """The temperature of the gas, the same everywhere."""
    specific_gravity: Annotated[Number, within(0.01, 10)]
    """Its density relative to air."""
    horizon_h: Span = 24.0
    """The length of the plan."""
    fuel_cost: Amount = 0.0
    """A kg of compressor fuel, which is bought apart and not drawn from the pipes."""
    heat_capacity_ratio: Annotated[Number, within(1.01, 2)] = 1.3
    """Of the gas; it sets the work of compression."""
    heating_value_mj_kg: Annotated[Number, within(1, 200)] = 48.0
    """Of the compressors' fuel."""
    efficiency: Annotated[Number, within(0.01, 1)] = 0.3
    """The share of the fuel's heat that a station turns into adiabatic work."""
    nodes: SomeRows[Node]
    """The nodes. Each must be joined to a supply."""
    pipes: Rows[Pipe] = ()
    """The pipes."""
    compressors: Rows[Compressor] = ()
    """The compressor stations."""

    @property
    def end_h(self) -> float:
        return self.horizon_h

    def numbers(self) -> dict[str, int]:
        """Each node's position, by id."""
        return {node.id: row for row, node in enumerate(self.nodes)}

    def unsupplied(self) -> list[str]:
        """The nodes that no path joins to a supply."""
        at = self.numbers()
        joins = [(at[b.source], at[b.to]) for b in (*self.pipes, *self.compressors)]
        parts = list(zip(self.nodes, Parts(len(self.nodes), joins).labels(), strict=True))
        fed = {part for node, part in parts if node.pressure_bar is not None}
        return [node.id for node, part in parts if part not in fed]

    def problems(self) -> Iterator[Problem]:
        size = len(self.nodes)
        cells = size * max(len(self.compressors), len({node.priority for node in self.nodes}))
        if size > limits.GAS_NODES:
            yield ("nodes",), f"has {size:,} rows; the limit is {limits.GAS_NODES:,}"
        elif cells > limits.GAS_CELLS:
            yield (
                ("nodes",),
                f"times compressors, or times distinct priorities, come to {cells:,}; "
                f"the limit is {limits.GAS_CELLS:,}",
            )
        elif unknown := list(self._unknown_ends()):
            yield from unknown
        elif all(node.pressure_bar is None for node in self.nodes):
            yield ("nodes",), "has no supply; give at least one node a pressure_bar"
        else:
            at = self.numbers()
            for name in self.unsupplied():
                yield ("nodes", at[name]), "is not joined to any supply (a node with pressure_bar)"
            yield from self._rigid_loops()

    def _unknown_ends(self) -> Iterator[Problem]:
        known = self.numbers()
        for table, branches in (("pipes", self.pipes), ("compressors", self.compressors)):
            for row, branch in enumerate(branches):
                for key, name in (("from", branch.source), ("to", branch.to)):
                    if name not in known:
                        yield (table, row, key), unknown_id("node", name, known)

    def _rigid_loops(self) -> Iterator[Problem]:
        """With no pipe in a loop, its pressures are set twice and its flow not at all."""
        at = self.numbers()
        supplies = [at[node.id] for node in self.nodes if node.pressure_bar is not None]
        parts = Parts(len(self.nodes), [(supplies[0], other) for other in supplies])
        for row, compressor in enumerate(self.compressors):
            ends = at[compressor.source], at[compressor.to]
            if ends[0] != ends[1] and not parts.join(*ends):
                yield (
                    ("compressors", row),
                    "closes a loop of compressors, or joins two supplies, with no pipe between; "
                    "add a pipe, or describe parallel units as one compressor",
                )

    def targets(self) -> list[str]:
        return [
            *(f"node.{n.id}.withdrawal" for n in self.nodes if n.withdrawal_kg_s is not None),
            *(f"{inlet}.supply" for inlet in self.inlets()),
            *(f"pipe.{pipe.id}.available" for pipe in self.pipes),
            *(f"compressor.{compressor.id}.available" for compressor in self.compressors),
        ]

    def unpriced(self) -> list[str]:
        return [f"node.{n.id}" for n in self.nodes if n.is_customer and n.shortage_cost is None]

    def outlets(self) -> list[str]:
        return [f"node.{node.id}" for node in self.nodes if node.is_customer]

    def inlets(self) -> list[str]:
        return [f"node.{node.id}" for node in self.nodes if node.is_source]
