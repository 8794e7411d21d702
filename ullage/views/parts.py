"""What the views are made from and what they give."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Generic

from scenarios.plan import Plan
from scenarios.review import supply_for
from scenarios.scenario import Scenario
from scenarios.schedule import Supply
from scenarios.system import P, S


@dataclass(frozen=True)
class Case(Generic[S, P]):
    """One system with its completed plan, and the labels of its units (which may be empty)."""

    system: S
    plan: P
    supply: Supply
    volume: str
    money: str


def case_of(scenario: Scenario, plan: Plan, name: str) -> Case[Any, Any]:
    supply, units = supply_for(scenario, plan, name), scenario.units
    system, section = scenario.systems[name], plan.systems[name]
    return Case(system, section, supply, units.volume or "", units.money or "")


class Percent(float):
    """A share from 0 to 1 that is shown as a percentage."""


Cell = str | int | float | None


@dataclass(frozen=True)
class Table:
    """Cells are plain text or numbers: whoever shows the table formats and escapes them."""

    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    note: str = ""


@dataclass(frozen=True)
class Figure:
    """An Altair chart with no title or width of its own, and a line on how to read it."""

    title: str
    chart: Any
    note: str = ""


@dataclass(frozen=True)
class Measure:
    """How to show one of an outcome's measures. `unit` may be `%`, `volume` or `money`."""

    label: str
    unit: str = ""


def with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def number(value: float) -> str:
    """About four significant digits, without an exponent for everyday sizes."""
    if isinstance(value, Percent):
        return f"{value:.1%}"
    size = abs(value)
    if size < 1e-9:
        return "0"
    return f"{value:,.0f}" if 1000 <= size < 1e15 else f"{value:,.4g}"


def cell_text(cell: Cell) -> str:
    if cell is None:
        return "-"
    return cell if isinstance(cell, str) else number(cell)
