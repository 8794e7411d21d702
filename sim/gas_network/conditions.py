"""What disturbances and links make of the network, until the next event."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from scenarios.gas_network.graph import Parts
from scenarios.gas_network.physics import Mask, Vector
from sim.gas_network.layout import Layout

_ZONES_KEPT = 64


class Piping:
    """The pipes at given availabilities. A throttled pipe carries that share of its flow."""

    def __init__(self, layout: Layout, available: Vector) -> None:
        self._grid = grid = layout.grid
        self.available = available
        self.is_open = available > 1e-6
        self.resistance = grid.resistance / np.where(self.is_open, available, 1.0) ** 2
        self.kg_per_bar = grid.kg_per_bar * self.is_open
        self.node_kg_per_bar = grid.at_ends(self.kg_per_bar, self.kg_per_bar) / 2 + layout.fittings
        ends = grid.tail[self.is_open].tolist(), grid.head[self.is_open].tolist()
        self._pipes = list(zip(*ends, strict=True))
        self._compressors = list(zip(grid.suction.tolist(), grid.discharge.tolist(), strict=True))
        self._section = np.array(Parts(grid.size, self._pipes).labels())
        self._zones: dict[bytes, NDArray[np.intp]] = {}

    def zones(self, held: Mask) -> NDArray[np.intp]:
        """A label for each node. What is drawn in one zone moves no pressure in another."""
        key = held.tobytes()
        if key not in self._zones:
            if len(self._zones) >= _ZONES_KEPT:
                self._zones.clear()
            parts = Parts(self._grid.size, self._compressors)
            station = np.array(parts.labels())
            pinned = np.isin(station, station[held]).tolist()
            for tail, head in self._pipes:
                if not (pinned[tail] or pinned[head]):
                    parts.join(tail, head)
            self._zones[key] = np.array(parts.labels())
        return self._zones[key]

    def reach(self, source_bar: Vector, ratio: Vector) -> Vector:
        """The most that sources at these pressures could give each node; 0 if it is cut off."""
        highest = np.zeros(self._grid.size)
        np.maximum.at(highest, self._section, source_bar)
        suction, discharge = self._section[self._grid.suction], self._section[self._grid.discharge]
        for _ in ratio:
            before = highest.copy()
            np.maximum.at(highest, discharge, before[suction] * ratio)
            np.maximum.at(highest, suction, before[discharge] / ratio)
            if np.allclose(highest, before, rtol=1e-12):
                break
        return highest[self._section]


@dataclass(frozen=True)
class Upsets:
    """The factors now in force, by node, pipe or compressor, and the kg/s that links bring."""

    withdrawal: Vector
    supply: Vector
    pipes: Vector
    compressors: Vector
    linked: Vector

    @classmethod
    def none(cls, layout: Layout) -> "Upsets":
        grid = layout.grid
        sizes = grid.size, grid.size, len(grid.tail), len(grid.suction)
        withdrawal, supply, pipes, compressors = (np.ones(size) for size in sizes)
        return cls(withdrawal, supply, pipes, compressors, np.full(grid.size, np.inf))


class Conditions:
    """Each node has a valve that lets in from `least` to `most` kg/s to hold its `setpoint`.

    That describes a supply, an injection that backs off at its highest pressure, and a stranded
    customer: one whose minimum is out of the supplies' reach, so that curtailing others is futile
    and it just draws while its pressure lasts. All other customers are `rationed` by priority.
    """

    def __init__(
        self, layout: Layout, upsets: Upsets, ratio: Vector, before: "Conditions | None" = None
    ) -> None:
        grid = layout.grid
        available = np.minimum(upsets.pipes, 1.0)
        same_pipes = before is not None and np.array_equal(available, before.piping.available)
        self.piping: Piping = before.piping if before and same_pipes else Piping(layout, available)
        lift = np.clip(ratio, 1.0, grid.top_ratio) - 1
        self.ratio = 1 + lift * np.minimum(upsets.compressors, 1.0)
        withdrawal = grid.withdrawal * upsets.withdrawal
        self.demand = np.maximum(withdrawal, 0.0)
        least, self.most = _intake_limits(layout, upsets, np.maximum(-withdrawal, 0.0))

        source_bar = np.where(self.most > 0, layout.setpoint, 0.0)
        self._sources: bytes = source_bar.tobytes() + self.ratio.tobytes()
        self.same_equipment = bool(before and same_pipes and self._sources == before._sources)
        """Whether the pipes, the ratios and the open supplies are as they were `before`."""
        if before and self.same_equipment:
            self.stranded: Mask = before.stranded
        else:
            reach = self.piping.reach(source_bar, self.ratio)
            reach = np.where(grid.is_supply, grid.held_bar, reach)
            self.stranded = (reach > 0) & (reach < layout.floor)
        alone = self.stranded & layout.is_customer
        self.rationed = np.where(alone, 0.0, self.demand)
        self.least = np.where(alone, -self.demand, least)
        self.setpoint = np.where(alone, layout.floor, layout.setpoint)
        self.defended = np.where(self.stranded, -np.inf, layout.floor)
        """The pressures that curtailment keeps up."""
        self.has_valve = self.most > self.least


def _intake_limits(layout: Layout, upsets: Upsets, injection: Vector) -> tuple[Vector, Vector]:
    """A supply takes back only what the plan sends it, and what injections leave over."""
    planned, is_supply = layout.planned_intake, layout.grid.is_supply
    share = np.minimum(upsets.supply, 1.0)
    injection = injection * upsets.supply
    most = np.where(share < 1, share * np.maximum(planned, 0.0), np.inf)
    least = share * (np.minimum(planned, 0.0) * (1 + 1e-6) - injection.sum())
    most = np.minimum(np.where(is_supply, most, injection), upsets.linked)
    return np.where(is_supply, least, 0.0), most
