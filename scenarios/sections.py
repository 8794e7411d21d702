"""What scenario and plan files share: a version, and one optional section a system."""

from collections.abc import Mapping
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, create_model

from scenarios.fields import Natural, Record
from scenarios.registry import SYSTEMS

FORMAT = 1


def _readable(version: int) -> int:
    if version > FORMAT:
        raise ValueError(f"{version} is newer than this release reads ({FORMAT}); upgrade Ullage")
    return version


Format = Annotated[Natural, AfterValidator(_readable)]


class Sectioned(Record):
    format: Format = FORMAT
    """The version of the file format."""

    def _sections(self) -> dict[str, Any]:
        return {name: part for name in SYSTEMS if (part := getattr(self, name)) is not None}


_Head = TypeVar("_Head", bound=Sectioned)


def with_sections(name: str, head: type[_Head], types: Mapping[str, type[Record]]) -> type[_Head]:
    """The record type `head` with a field for each system in the registry."""
    fields: dict[str, Any] = {system: (kind | None, None) for system, kind in types.items()}
    return create_model(
        name, __base__=head, __module__=head.__module__, __doc__=head.__doc__, **fields
    )
