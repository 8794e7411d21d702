"""Reading a schema's own types: which fields are records, tables, lists or single values."""

from dataclasses import dataclass
from functools import cache, cached_property
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import TypeAdapter
from pydantic.fields import FieldInfo

from scenarios.fields import Record


@dataclass(frozen=True)
class Shape:
    """One field of a record. `item` is the type of the value, or of each row or element."""

    name: str
    kind: Literal["value", "record", "table", "list", "mapping"]
    item: Any
    field: FieldInfo

    @cached_property
    def adapter(self) -> TypeAdapter[Any]:
        """Validates a value for this field alone."""
        return TypeAdapter(self.field.rebuild_annotation())


def _bare(annotation: Any) -> Any:
    if get_origin(annotation) is Annotated:
        return _bare(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        return _bare(next(arg for arg in get_args(annotation) if arg is not NoneType))
    return annotation


def _is_record(kind: Any) -> bool:
    return isinstance(kind, type) and issubclass(kind, Record)


def _shape(name: str, field: FieldInfo) -> Shape:
    kind = _bare(field.annotation)
    if get_origin(kind) is tuple:
        item = _bare(get_args(kind)[0])
        return Shape(name, "table" if _is_record(item) else "list", item, field)
    if get_origin(kind) is dict:
        return Shape(name, "mapping", _bare(get_args(kind)[1]), field)
    return Shape(name, "record" if _is_record(kind) else "value", kind, field)


@cache
def shapes(record: type[Record]) -> dict[str, Shape]:
    """The fields of a record type, by their keys as spelled in files; a row's id is first."""
    found = {f.alias or name: _shape(name, f) for name, f in record.model_fields.items()}
    return {"id": found["id"], **found} if "id" in found else found
