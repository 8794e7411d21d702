"""Links: what one system really delivers is all that the next one gets."""

from collections.abc import Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter

from pydantic import Field

from scenarios.errors import suggestion
from scenarios.fields import Positive, Problem, Record, Text
from scenarios.system import System

# The kinds of outlet, each with the kinds of inlet that it can feed.
JOINS = {
    "tank_farm.customer": ("fleet.depot",),
    "fleet.station": ("harbor.fuel_dock",),
    "gas.product": ("gas_network.node", "cross_dock.plant"),
    "gas_network.node": ("tank_farm.inflow",),
}


class Link(Record):
    """Joins two systems. An outlet with several links is shared equally among them."""

    KEY = ("from", "to")

    source: Text = Field(alias="from")
    """The outlet, such as `tank_farm.customer.C1`."""
    to: Text
    """The inlet, such as `fleet.depot`."""
    scale: Positive = 1.0
    """Units of `to` for one of `from`. It converts amounts, not rates."""


def split(name: str) -> tuple[str, str]:
    """`fleet.station.S1` as the system and the name within it."""
    system, _, rest = name.partition(".")
    return system, rest


def _kind(name: str) -> str:
    return ".".join(name.split(".")[:2])


def link_problems(links: Sequence[Link], systems: Mapping[str, System]) -> Iterator[Problem]:
    outlets = [f"{name}.{o}" for name, system in systems.items() for o in system.outlets()]
    inlets = [f"{name}.{i}" for name, system in systems.items() for i in system.inlets()]
    order: TopologicalSorter[str] = TopologicalSorter()
    for row, link in enumerate(links):
        order.add(split(link.to)[0], split(link.source)[0])
        for key, name, known in (("from", link.source, outlets), ("to", link.to, inlets)):
            if name not in known:
                hint = suggestion(name, known)
                yield (row, key), f"the scenario has no '{name}' to link {key}{hint}"
        allowed = JOINS.get(_kind(link.source), ())
        if link.source in outlets and link.to in inlets and _kind(link.to) not in allowed:
            yield (row, "to"), f"{link.source} can only feed {' or '.join(allowed)}"
    try:
        order.prepare()
    except CycleError as cycle:
        yield (), f"the links form a cycle: {' -> '.join(cycle.args[1])}"
