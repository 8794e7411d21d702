"""A plan's place in the palette, which it keeps from one result to the next."""

import contextlib
from collections import Counter
from collections.abc import Iterable

from ullage.views.style import PALETTE
from ullage.workspace.documents import ConflictError, Documents


def slots(documents: Documents, names: Iterable[str]) -> dict[str, int]:
    """A name gives up its color only where it meets another plan of that color."""
    stored = documents.get("setting", "colors")
    known: dict[str, int] = stored.body if stored else {}
    chosen: dict[str, int] = {}
    for name in sorted(dict.fromkeys(names), key=lambda name: name not in known):
        here, anywhere = Counter(chosen.values()), Counter(known.values())
        ranks = [(here[i], i != known.get(name), anywhere[i], i) for i in range(len(PALETTE))]
        chosen[name] = min(ranks)[-1]
    if chosen.keys() - known.keys():
        with contextlib.suppress(ConflictError):  # another tab came first; the next look agrees
            documents.put("setting", "colors", chosen | known, stored.version if stored else None)
    return chosen
