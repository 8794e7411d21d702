"""The numbers in a scenario, by name: `tank_farm.settle_h`, `tank_farm.tanks.T1.max`.

`*` in place of a row's id stands for every row.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from scenarios.errors import InputError, suggestion
from scenarios.fields import Path, Record
from scenarios.files import load_scenario
from scenarios.random_values import RandomValue
from scenarios.scenario import Scenario
from scenarios.shapes import shapes

# These set the frame of the study, or a place on the map, rather than a quantity in doubt.
_FRAME = {"horizon_h", "step_h", "period_h", "warmup_h", "redraw_h", "x", "y", "lat", "lon"}


@dataclass(frozen=True)
class _Value:
    name: str
    column: str
    path: Path
    now: Any


def _walk(record: Record, name: str, column: str, path: Path) -> Iterator[_Value]:
    for key, shape in shapes(type(record)).items():
        value = getattr(record, shape.name)
        if shape.kind == "record" and value is not None:
            yield from _walk(value, f"{name}{key}.", f"{column}{key}.", (*path, key))
        elif shape.kind == "table":
            for i, row in enumerate(value or ()):
                row_id = ".".join(str(getattr(row, row.keys()[k])) for k in row.KEY) or str(i + 1)
                every = row_id if key == "disturbances" else "*"
                here = f"{name}{key}.{row_id}.", f"{column}{key}.{every}."
                yield from _walk(row, *here, (*path, key, i))
        elif shape.kind == "value" and shape.item in (float, int, RandomValue) and path:
            yield _Value(name + key, column + key, (*path, key), value)


def uncertain_values(scenario: Scenario) -> list[str]:
    """Every setting, column and disturbance parameter that has a size to scale."""
    return list(
        dict.fromkeys(
            value.column
            for value in _walk(scenario, "", "", ())
            if isinstance(value.now, float | RandomValue)
            and getattr(value.now, "mean", value.now) != 0
            and value.path[-1] not in _FRAME
        )
    )


def value_names(scenario: Scenario) -> list[str]:
    """All that can be swept: each column as a whole, then each single value."""
    values = list(_walk(scenario, "", "", ()))
    return list(dict.fromkeys([*(v.column for v in values), *(v.name for v in values)]))


def check_name(scenario: Scenario, name: str) -> None:
    names = value_names(scenario)
    if name not in names:
        hint = suggestion(name, names[:3000]) or f"; names look like {names[0]}"
        raise InputError(f"--sweep: the scenario has no number '{name}'{hint}")


def with_values(scenario: Scenario, values: dict[str, float]) -> Scenario:
    """The scenario with those numbers set. A random value keeps its shape and takes that mean."""

    def new(name: str, now: Any) -> Any:
        if isinstance(now, RandomValue) and not now.is_constant and now.mean * values[name] > 0:
            return str(now.scaled(values[name] / now.mean))
        return values[name]

    return _edited(scenario, set(values), new)


def scaled(scenario: Scenario, name: str, factor: float) -> Scenario:
    def new(_: str, now: Any) -> Any:
        return str(now.scaled(factor)) if isinstance(now, RandomValue) else now and now * factor

    return _edited(scenario, {name}, new)


def _edited(scenario: Scenario, names: set[str], new: Callable[[str, Any], Any]) -> Scenario:
    data = scenario.model_dump(mode="json")
    for value in _walk(scenario, "", "", ()):
        for name in sorted(names & {value.name, value.column}):
            holder: Any = data
            for step in value.path[:-1]:
                holder = holder[step]
            holder[value.path[-1]] = new(name, value.now)
    return load_scenario(data)
