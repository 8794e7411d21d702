"""What a traced run records of each period."""

from collections.abc import Iterable

from scenarios.cross_dock.dispatch import Dispatcher, Loads
from sim.site import Site


class Account:
    def __init__(self, site: Site) -> None:
        self._site = site
        self._shown: dict[tuple[str, str], float] = {}

    def shipped(self, number: int, ordered: float, dispatcher: Dispatcher, loads: Loads) -> None:
        site, total = self._site, sum(loads.outbound.values())
        text = f"Period {number}: the plants ship {total:,.6g} of the {ordered:,.6g} ordered."
        site.log("ship", "plants", text)
        moved = dict.fromkeys(c for d, c in loads.outbound if d != dispatcher.dock_of[c])
        if moved:
            text = f"Other docks stand in to serve {listed(moved)}."
            site.log("divert", next(iter(moved)), text, trouble=True)
        if loads.short:
            text = f"Orders are cut by {sum(loads.short.values()):,.6g} at {listed(loads.short)}."
            site.log("short", next(iter(loads.short)), text, trouble=True)
        self._gauge(loads)

    def _gauge(self, loads: Loads) -> None:
        now = {("cut", center): volume for center, volume in loads.short.items()}
        for leg, volumes in (("inbound", loads.inbound), ("outbound", loads.outbound)):
            now |= {(leg, f"{start} to {end}"): v for (start, end), v in volumes.items()}
        for key, volume in (dict.fromkeys(self._shown, 0.0) | now).items():
            if volume != self._shown.get(key):
                self._site.gauge(*key, volume, step=True)
        self._shown = now


def listed(names: Iterable[str], most: int = 6) -> str:
    every = list(names)
    rest = f" and {len(every) - most} more" if len(every) > most else ""
    return ", ".join(every[:most]) + rest
