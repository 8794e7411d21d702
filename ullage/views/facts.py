"""A scenario's systems as tables, without its disturbances: what a trainee may know."""

from collections.abc import Iterator
from typing import Any

from scenarios.files import to_data
from scenarios.scenario import Scenario
from ullage.views import systems
from ullage.views.parts import Cell, Table


def facts(scenario: Scenario) -> Iterator[Table]:
    data = to_data(scenario)
    for name in scenario.systems:
        title, section = systems.title(name), data[name]
        tables = {
            k: v for k, v in section.items() if isinstance(v, list) and v and isinstance(v[0], dict)
        }
        settings = [(key, _cell(value)) for key, value in section.items() if key not in tables]
        yield Table(title, ("Setting", "Value"), settings)
        for key, rows in tables.items():
            columns = list(dict.fromkeys(column for row in rows for column in row))
            cells = [[_cell(row.get(column)) for column in columns] for row in rows]
            yield Table(f"{title}: {key}", columns, cells)


def _cell(value: Any) -> Cell:
    if isinstance(value, dict):
        return ", ".join(f"{key} {item}" for key, item in value.items())
    if isinstance(value, list):
        return ", ".join(map(str, value))
    return str(value).lower() if isinstance(value, bool) else value
