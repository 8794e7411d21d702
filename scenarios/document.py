"""Raw data from a file that remembers where each of its values stood."""

from dataclasses import dataclass
from typing import Any

from scenarios.fields import Path


@dataclass(frozen=True)
class Unreadable:
    """Stands in for a value that a reader could not make out, so that it is reported in turn."""

    cause: str


class Located(dict[str, Any]):
    """A mapping with its own place (`farm.yaml, line 7`) and that of each key."""

    def __init__(self, place: str = "") -> None:
        super().__init__()
        self.place = place
        self.places: dict[str, str] = {}

    def put(self, key: str, value: Any, place: str) -> None:
        self[key] = value
        self.places[key] = place


def place_of(data: Any, path: Path, source: str) -> str:
    """The most exact place that is known for a path into raw data."""
    place = source
    for step in path:
        if isinstance(data, Located):
            place = data.places.get(str(step)) or data.place or place
        try:
            data = data[step]
        except (KeyError, IndexError, TypeError):
            return place
    return (data.place or place) if isinstance(data, Located) else place
