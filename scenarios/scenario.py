"""A scenario: any of the systems, the disturbances that hit them and the links between them."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from scenarios.disturbances import Disturbance, disturbance_problems
from scenarios.fields import Problem, Record, Rows, Text
from scenarios.links import Link, link_problems, split
from scenarios.registry import SPECS, SYSTEMS
from scenarios.sections import Sectioned, with_sections
from scenarios.system import System


class Units(Record):
    """Labels only: nothing is converted."""

    volume: Text | None = None
    """The unit of every amount of product."""
    money: Text | None = None
    """The unit of every cost."""


class _Scenario(Sectioned):
    """Any of the systems, the disturbances that hit them and the links between them."""

    name: Text = "Scenario"
    """Shown in results; the file's name if left out."""
    description: Text | None = None
    """What it is, and where its figures come from."""
    units: Units = Units()
    """Labels for axes and tables."""
    disturbances: Rows[Disturbance] = ()
    """What can go wrong."""
    links: Rows[Link] = ()
    """Which system supplies which."""

    @property
    def systems(self) -> dict[str, System]:
        """The systems that are present, suppliers first."""
        starts = [split(link.source) for link in self.links]
        return {
            name: system.linked({outlet for supplier, outlet in starts if supplier == name})
            for name, system in self._sections().items()
        }

    @property
    def end_h(self) -> float:
        """The latest horizon."""
        return max(system.end_h for system in self.systems.values())

    def targets(self) -> list[str]:
        return [f"{name}.{t}" for name, system in self.systems.items() for t in system.targets()]

    def causes(self) -> list[str]:
        """All that makes runs differ: the disturbances, then what is random by itself."""
        own = [f"{name}.{s}" for name, part in self.systems.items() for s in part.random_sources()]
        return [d.id for d in self.disturbances] + own

    def problems(self) -> Iterator[Problem]:
        if not self.systems:
            yield (), f"has no system; add at least one of {', '.join(SYSTEMS)}"
            return
        for path, fault in link_problems(self.links, self.systems):
            yield ("links", *path), fault
        for path, fault in disturbance_problems(self.disturbances, self.targets(), self.end_h):
            yield ("disturbances", *path), fault


if TYPE_CHECKING:
    Scenario = _Scenario
else:
    Scenario = with_sections("Scenario", _Scenario, {n: s.schema for n, s in SPECS.items()})
