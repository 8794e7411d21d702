"""Which order goes into which compartments."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from scenarios.fleet.schema import Truck

SNUG = 1 + 1e-9
"""Sums of fractions may pass a capacity by this ratio through rounding alone."""

Stowage = tuple[tuple[int, ...], ...]


def holds(truck: Truck, quantities: Sequence[float]) -> bool:
    if sum(quantities) > truck.capacity * SNUG:
        return False
    return not truck.compartments or stow(truck.compartments, quantities) is not None


def stow(sizes: Sequence[float], quantities: Sequence[float]) -> Stowage | None:
    """The compartments (from 0) for each quantity, or None if there is no way."""
    largest_first = sorted(range(len(quantities)), key=lambda i: -quantities[i])
    free = tuple(sorted(enumerate(sizes), key=lambda compartment: -compartment[1]))
    found = _stow(free, tuple(quantities[i] for i in largest_first))
    if found is None:
        return None
    return tuple(tuple(sorted(used)) for _, used in sorted(zip(largest_first, found, strict=True)))


def amounts_aboard(truck: Truck, wanted: Sequence[float], planned: Sequence[float]) -> list[float]:
    """What a truck takes of each order: all if it can; else what was planned, then the rest."""
    if holds(truck, wanted):
        return list(wanted)
    sizes, most = truck.compartments, list(wanted)
    if sizes:
        places = stow(sizes, list(map(min, wanted, planned))) or ((),) * len(wanted)
        spare = sorted(size for at, size in enumerate(sizes) if not any(at in p for p in places))
        for i, used in enumerate(places):
            space = sum(sizes[at] for at in used)
            while spare and space < wanted[i]:
                space += spare.pop()
            most[i] = min(wanted[i], space)
    aboard, room = [0.0] * len(wanted), truck.capacity
    for targets in (list(map(min, most, planned)), most):
        for i, target in enumerate(targets):
            more = min(target - aboard[i], room)
            aboard[i], room = aboard[i] + more, room - more
    return aboard


@lru_cache(maxsize=50_000)
def _stow(free: tuple[tuple[int, float], ...], quantities: tuple[float, ...]) -> Stowage | None:
    if not quantities or quantities[0] <= 0:
        return ((),) * len(quantities)
    if sum(q > 0 for q in quantities) > len(free):
        return None
    if sum(quantities) > sum(size for _, size in free) * SNUG:
        return None
    for _, used in sorted(_covers(free, quantities[0] / SNUG)):
        rest = _stow(tuple(c for c in free if c[0] not in used), quantities[1:])
        if rest is not None:
            return (used, *rest)
    return None


def _covers(
    free: tuple[tuple[int, float], ...], quantity: float
) -> Iterator[tuple[float, tuple[int, ...]]]:
    """Each set of compartments that holds the quantity with none to spare, and its size."""
    for i, (at, size) in enumerate(free):
        if i and size == free[i - 1][1]:
            continue
        if size >= quantity:
            yield size, (at,)
        else:
            for total, others in _covers(free[i + 1 :], quantity - size):
                yield total + size, (at, *others)
