"""The gas network in one run: it meets events, keeps the books and tells the story."""

import math

import numpy as np

from scenarios.gas_network.physics import SECONDS, Vector, fuel_rate
from scenarios.gas_network.plan import GasNetworkPlan, planned_state, ratios
from scenarios.gas_network.schema import GasNetwork
from scenarios.gas_network.state import GasNetworkState
from sim.clock import LAST, Alarm
from sim.gas_network.conditions import Conditions, Upsets
from sim.gas_network.layout import Layout
from sim.gas_network.linepack import NOTICEABLE, Linepack, at_rest
from sim.gas_network.step import Step
from sim.model import Model
from sim.outcome import Outcome, imbalance
from sim.site import Site

Prepared = tuple[Layout, Conditions, Step]


class GasNetworkModel(Model[GasNetwork, GasNetworkPlan]):
    """Flows are constant within a step, so an event may cut one short at any hour."""

    @classmethod
    def prepare(cls, system: GasNetwork, plan: GasNetworkPlan) -> Prepared:
        return at_rest(planned_state(system, plan))

    def __init__(
        self, site: Site, system: GasNetwork, plan: GasNetworkPlan, prepared: Prepared
    ) -> None:
        super().__init__(site, system, plan, prepared)
        self._original = plan
        self._layout = layout = prepared[0]
        self._linepack = Linepack(*prepared)
        self._upsets = Upsets.none(layout)
        self._customers = {n.id: row for row, n in enumerate(system.nodes) if n.is_customer}
        self._wire()
        self._alarm: Alarm | None = None
        self._review_due = False
        self._since = 0.0
        self._told_short = np.zeros(layout.grid.size, dtype=bool)

        self._opening_kg = self._linepack.kg(self._linepack.pressure)
        self._demanded, self._delivered = np.zeros((2, layout.grid.size))
        self._ever_short = np.zeros(layout.grid.size, dtype=bool)
        self._came_kg = self._returned_kg = self._fuel_kg = self._short_h = 0.0
        self._first_short_h = math.nan
        self._lowest, self._highest = (self._linepack.pressure.copy() for _ in range(2))

    def _wire(self) -> None:
        site, system, upsets = self.site, self.system, self._upsets
        self._inlets, self._outlets = {}, {}
        for row, node in enumerate(system.nodes):
            name = f"node.{node.id}"
            if node.withdrawal_kg_s:
                self._watch(f"{name}.withdrawal", upsets.withdrawal, row)
            if node.is_source:
                self._watch(f"{name}.supply", upsets.supply, row)
                if inlet := site.inlet(name, on_change=self._wake):
                    self._inlets[row] = inlet
            elif node.is_customer and (outlet := site.outlet(name)):
                self._outlets[row] = outlet
        for row, pipe in enumerate(system.pipes):
            self._watch(f"pipe.{pipe.id}.available", upsets.pipes, row)
        for row, compressor in enumerate(system.compressors):
            self._watch(f"compressor.{compressor.id}.available", upsets.compressors, row)

    def _watch(self, target: str, values: Vector, row: int) -> None:
        factor = self.site.factor(target)

        def note() -> None:
            values[row] = factor.value
            if target.endswith(".available"):
                self.site.gauge("available", target, factor.value, step=True)

        factor.listeners += [note, self._wake]
        note()

    def start(self) -> None:
        self._gauge_pressures()
        self._announce()
        self._wake()

    def _wake(self) -> None:
        """Look again once all that happens at this hour has happened."""
        if not self._review_due:
            self._review_due = True
            self.clock.at(self.clock.now, self._review, LAST)

    def _review(self) -> None:
        self._review_due = False
        if self._is_over():
            return
        linepack, upsets = self._linepack, self._upsets
        for row, inlet in self._inlets.items():
            upsets.linked[row] = inlet.rate / SECONDS
        old = linepack.conditions
        new = Conditions(self._layout, upsets, ratios(self.system, self.plan), old)
        # A plan that breaks a bound starts from a step that is settled but not endless.
        has_steps = self._alarm is not None or math.isinf(linepack.step.hours)
        if has_steps and linepack.can_go_on(new):
            linepack.conditions = new
            return
        self._book()
        linepack.change(new)
        self._take_step()
        is_revised = self.plan is not self._original  # and the revision may now be needless
        if not new.same_equipment or is_revised or self._is_tight():
            self.site.disrupted()

    def _is_tight(self) -> bool:
        """Whether the step in force uses up over half of some node's margin."""
        linepack = self._linepack
        return bool((2 * linepack.step.pressure < linepack.pressure + self._layout.floor).any())

    def _is_over(self) -> bool:
        return self.clock.now >= self.system.horizon_h * (1 - 1e-12)

    def _take_step(self) -> None:
        if self._alarm is not None:
            self._alarm.cancel()
        linepack, now, end_h = self._linepack, self.clock.now, self.system.horizon_h
        linepack.take_step(end_h - now)
        self._alarm = self.clock.at(min(now + linepack.step.hours, end_h), self._step_ends, LAST)
        self._announce()

    def _step_ends(self) -> None:
        if not self._is_over():
            self._book()
            self._take_step()

    def _announce(self) -> None:
        """Tell the links, the planners and the trace about the flows now in force."""
        linepack, site = self._linepack, self.site
        for row, outlet in self._outlets.items():
            outlet.send(float(linepack.served[row]) * SECONDS, self._share(row))
        for row in np.flatnonzero(linepack.short != self._told_short).tolist():
            name = self.system.nodes[row].id
            if linepack.short[row]:
                site.disrupted()
                text = f"Gas to {name} is curtailed to keep pressures above their minimums."
                site.log("curtailment", f"node.{name}", text, trouble=True)
            else:
                site.log("restored", f"node.{name}", f"{name} gets all of its gas again.")
        self._told_short = linepack.short
        if site.tracing:
            for name, row in self._customers.items():
                site.gauge("served", name, self._share(row), step=True)
            for pipe, flow in zip(self.system.pipes, linepack.step.pipe_flow, strict=True):
                site.gauge("flow", pipe.id, float(flow), step=True)
            for compressor, ratio in zip(self.system.compressors, linepack.step.ratio, strict=True):
                site.gauge("ratio", compressor.id, float(ratio), step=True)

    def _share(self, row: int) -> float:
        linepack = self._linepack
        if not linepack.short[row]:
            return 1.0
        share = float(linepack.served[row] / linepack.conditions.demand[row])
        return share if share > NOTICEABLE**2 else 0.0

    def _gauge_pressures(self) -> None:
        if self.site.tracing:
            pressure = self._linepack.pressure
            self.site.gauge("linepack", "network", self._linepack.kg(pressure))
            for node, bar in zip(self.system.nodes, pressure.tolist(), strict=True):
                self.site.gauge("pressure", node.id, bar)

    def _book(self) -> None:
        """Account for the step in force up to now."""
        linepack, since = self._linepack, self._since
        hours = min(self.clock.now, self.system.horizon_h) - since
        if hours <= 0:
            return
        step, seconds = linepack.step, hours * SECONDS
        intake = step.valve[~self._layout.is_customer]
        self._came_kg += float(np.maximum(intake, 0.0).sum()) * seconds
        self._returned_kg -= float(np.minimum(intake, 0.0).sum()) * seconds
        self._demanded += linepack.conditions.demand * seconds
        self._delivered += linepack.served * seconds
        fuel = fuel_rate(self.system, step.ratio, step.compressor_flow)
        self._fuel_kg += float(fuel.sum()) * seconds
        if linepack.short.any():
            self.site.fell_short(since, since + hours)
            self._first_short_h = self._first_short_h if self._short_h else since
            self._short_h += hours
            self._ever_short |= linepack.short
        linepack.advance(hours)
        self._since = self.clock.now
        np.minimum(self._lowest, linepack.pressure, out=self._lowest)
        np.maximum(self._highest, linepack.pressure, out=self._highest)
        self._gauge_pressures()

    def state(self) -> GasNetworkState:
        linepack, system = self._linepack, self.system
        pressure = linepack.pressure_after(self.clock.now - self._since)
        running = zip(system.compressors, linepack.step.ratio.tolist(), strict=True)
        return GasNetworkState(
            now_h=self.clock.now,
            plan=self.plan,
            factors=self.site.factors(),
            original=self._original,
            pressure_bar=dict(zip(system.numbers(), pressure.tolist(), strict=True)),
            served={name: self._share(row) for name, row in self._customers.items()},
            ratio={compressor.id: ratio for compressor, ratio in running},
            linepack_kg=linepack.kg(pressure),
        )

    def adopt(self, plan: GasNetworkPlan) -> None:
        is_original = np.array_equal(ratios(self.system, plan), ratios(self.system, self._original))
        self.plan = self._original if is_original else plan
        self._review()

    def finish(self) -> Outcome:
        self._book()
        self._announce()
        linepack, nodes = self._linepack, self.system.nodes
        missing = np.maximum(self._demanded - self._delivered, 0.0)
        prices = np.array([node.shortage_cost or 0.0 for node in nodes])
        delivered = float(self._delivered.sum())
        went = delivered + self._returned_kg + linepack.kg(linepack.pressure)
        customers = self._customers.items()
        return Outcome(
            cost_parts={
                "fuel": self._fuel_kg * self.system.fuel_cost,
                "shortage": float(missing @ prices),
            },
            delivered=delivered,
            demanded=float(self._demanded.sum()),
            balance_error=imbalance(self._opening_kg + self._came_kg, went),
            on_time={f"node.{name}": float(not self._ever_short[row]) for name, row in customers},
            measures={
                "undelivered_kg": float(missing.sum()),
                "first_curtailment_h": self._first_short_h,
                "curtailed_h": self._short_h,
                "fuel_kg": self._fuel_kg,
                "lowest_bar": float(self._lowest.min()),
                "over_max_bar": float((self._highest - self._layout.ceiling).max(initial=0.0)),
                **{
                    f"served.{name}": (float(self._delivered[row]), float(self._demanded[row]))
                    for name, row in customers
                },
            },
            notes=[_NO_CONVERGENCE] if linepack.failed else [],
        )


_NO_CONVERGENCE = "A step of the gas pressures did not converge; it counts as delivering nothing."
