"""The plan checker: each system's own rules, given what the plans upstream deliver."""

import math
from collections import Counter
from dataclasses import dataclass

from scenarios.errors import BrokenPlanError
from scenarios.links import split
from scenarios.plan import Plan
from scenarios.registry import SPECS
from scenarios.scenario import Scenario
from scenarios.schedule import Schedule
from scenarios.system import Finding, SystemPlan


@dataclass(frozen=True)
class Review:
    """What the checker found, and the plan with its figures recomputed."""

    findings: tuple[Finding, ...]
    plan: Plan | None = None

    def messages(self, *kinds: str) -> list[str]:
        return [finding.message for finding in self.findings if finding.kind in kinds]

    @property
    def violations(self) -> list[str]:
        """Every rule that the plan breaks."""
        return self.messages("unknown", "broken", "conflict")

    @property
    def warnings(self) -> list[str]:
        return self.messages("warning")

    @property
    def ok(self) -> bool:
        return not self.violations

    def __bool__(self) -> bool:
        return self.ok

    def plan_unless(self, *kinds: str) -> Plan:
        """The completed plan; BrokenPlanError if it has findings of these kinds or cannot run."""
        faults = self.messages("unknown", *kinds)
        if faults or self.plan is None:
            raise BrokenPlanError(*faults)
        return self.plan


def review(scenario: Scenario, plan: Plan | None = None) -> Review:
    """Check a plan against its scenario; with no plan, give the scenario's own warnings."""
    findings = _starved(scenario)
    if plan is None:
        return Review(tuple(findings))
    done = Plan(name=plan.name)
    for name, system in scenario.systems.items():
        section = plan.systems.get(name)
        if section is None:
            findings.append(Finding("unknown", f"{name}: the plan has no section for this system"))
            continue
        supply = supply_for(scenario, done, name)
        found = list(SPECS[name].check(system, section, supply))
        findings += [Finding(f.kind, f"{name}: {f.message}") for f in found]
        if all(f.kind != "unknown" for f in found):
            completed = SPECS[name].complete(system, section, supply)
            done = done.but(**{name: _without_stale_proof(section, completed)})
    for name in plan.systems:
        if name not in scenario.systems:
            findings.append(Finding("warning", f"{name}: the scenario lacks this system"))
    return Review(tuple(findings), done if len(done.systems) == len(scenario.systems) else None)


def supply_for(scenario: Scenario, plan: Plan, name: str) -> dict[str, Schedule]:
    """What the completed sections of `plan` deliver to the inlets of one system."""
    shares = Counter(link.source for link in scenario.links)
    sent: dict[str, dict[str, Schedule]] = {}
    supply: dict[str, Schedule] = {}
    for link in scenario.links:
        (supplier, outlet), (receiver, inlet) = split(link.source), split(link.to)
        if receiver != name or supplier not in plan.systems:
            continue
        system = scenario.systems[supplier]
        if supplier not in sent:
            upstream = supply_for(scenario, plan, supplier)
            section = plan.systems[supplier]
            sent[supplier] = dict(SPECS[supplier].deliveries(system, section, upstream))
        parcels = sent[supplier].get(outlet, Schedule()).parcels
        part = Schedule(parcels, system.end_h).scaled(link.scale / shares[link.source])
        supply[inlet] = supply[inlet] + part if inlet in supply else part
    return supply


def _without_stale_proof(stated: SystemPlan, completed: SystemPlan) -> SystemPlan:
    """A plan whose objective has moved was edited, or is in another scenario: its proof is void."""
    if stated.objective is None or completed.objective is None:
        return completed
    if math.isclose(stated.objective, completed.objective, rel_tol=1e-6, abs_tol=1e-6):
        return completed
    return completed.but(status="feasible", bound=None)


def _starved(scenario: Scenario) -> list[Finding]:
    systems = scenario.systems
    pairs = dict.fromkeys((split(link.source)[0], link.to) for link in scenario.links)
    return [
        Finding(
            "warning",
            f"links: {supplier} delivers nothing after its horizon at {stop:g} h, "
            f"which starves {inlet} from then until {end:g} h",
        )
        for supplier, inlet in pairs
        if (stop := systems[supplier].end_h) < (end := systems[split(inlet)[0]].end_h) - 1e-9
    ]
