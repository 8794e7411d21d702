"""The building blocks of every schema: the frozen record and the kinds of value in it."""

from collections.abc import Iterable, Iterator
from numbers import Real
from typing import Annotated, Any, ClassVar, Self, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from scenarios import limits
from scenarios.errors import suggestion

Path = tuple[str | int, ...]
Problem = tuple[Path, str]
"""A place, relative to the record that reports it, and what is wrong there."""


def _number(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError("must be a number, not true or false")
    return value


def _whole(value: object) -> object:
    if isinstance(value, str) and not value.strip().isdigit():
        try:
            return float(value)  # so that 1e3 is a whole number too
        except ValueError:
            return value
    return _number(value)


def _text(value: object) -> object:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, Real) and not isinstance(value, bool):
        return str(value)
    return value


_TOP = limits.MAGNITUDE
Text = Annotated[str, BeforeValidator(_text)]
Id = Annotated[str, Field(min_length=1, max_length=limits.ID_CHARACTERS), BeforeValidator(_text)]
Number = Annotated[float, Field(ge=-_TOP, le=_TOP), BeforeValidator(_number)]
Amount = Annotated[float, Field(ge=0, le=_TOP), BeforeValidator(_number)]
Positive = Annotated[float, Field(gt=0, le=_TOP), BeforeValidator(_number)]
Share = Annotated[float, Field(ge=0, le=1), BeforeValidator(_number)]
Hours = Annotated[float, Field(ge=0, le=limits.HOURS), BeforeValidator(_number)]
Span = Annotated[float, Field(gt=0, le=limits.HOURS), BeforeValidator(_number)]
Count = Annotated[int, Field(ge=0, le=10**9), BeforeValidator(_whole)]
Natural = Annotated[int, Field(ge=1, le=10**9), BeforeValidator(_whole)]

_Row = TypeVar("_Row")
Rows = Annotated[tuple[_Row, ...], Field(max_length=limits.ROWS)]
SomeRows = Annotated[tuple[_Row, ...], Field(min_length=1, max_length=limits.ROWS)]


class Record(BaseModel):
    """A frozen mapping from a file. The docstring under a field is its line in the reference."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        use_attribute_docstrings=True,
        validate_by_name=True,
        serialize_by_alias=True,
        defer_build=True,
    )

    KEY: ClassVar[tuple[str, ...]] = ("id",)
    """The keys, as spelled in files, that tell the rows of a table apart; () if none do."""

    @model_validator(mode="before")
    @classmethod
    def _blank_is_left_out(cls, data: Any) -> Any:
        if isinstance(data, dict) and None in data.values():
            known = cls.keys()
            return {k: v for k, v in data.items() if v is not None or k not in known}
        return data

    @classmethod
    def keys(cls) -> dict[str, str]:
        """Each key as spelled in files, with the name of its attribute."""
        return {field.alias or name: name for name, field in cls.model_fields.items()}

    def problems(self) -> Iterator[Problem]:
        """Faults that span fields or rows. Types, ranges and repeated keys are found elsewhere."""
        return iter(())

    def but(self, **changes: Any) -> Self:
        """A copy with other values, which are not validated."""
        return self.model_copy(update=changes)


def unknown_id(kind: str, name: str, known: Iterable[str]) -> str:
    """The message for a reference to something that is not in the scenario."""
    return f"there is no {kind} '{name}'{suggestion(name, known)}"
