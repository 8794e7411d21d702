"""A plan: one section of decisions a system."""

from typing import TYPE_CHECKING

from scenarios.fields import Text
from scenarios.registry import SPECS
from scenarios.sections import Sectioned, with_sections
from scenarios.system import SystemPlan


class _Plan(Sectioned):
    """One section of decisions a system."""

    name: Text = "plan"
    """Shown in results; the file's name if left out."""

    @property
    def systems(self) -> dict[str, SystemPlan]:
        """The sections that are present, suppliers first."""
        return self._sections()

    @property
    def cost(self) -> float:
        """What a calm run costs, once the checker has completed the plan."""
        return sum(section.cost or 0.0 for section in self.systems.values())


if TYPE_CHECKING:
    Plan = _Plan
else:
    Plan = with_sections("Plan", _Plan, {name: spec.plan for name, spec in SPECS.items()})
