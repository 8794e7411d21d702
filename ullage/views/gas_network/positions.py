"""Where to draw each node."""

from functools import lru_cache

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import shortest_path

from scenarios.gas_network.physics import Vector
from scenarios.gas_network.schema import GasNetwork

_PIVOTS = 30
_REFINED_UP_TO = 300
_ROUNDS = 100


def positions(network: GasNetwork) -> dict[str, tuple[float, float]]:
    """The nodes' own coordinates if all have them; else a layout in which neighbors lie close."""
    given = {n.id: (n.x, n.y) for n in network.nodes if n.x is not None and n.y is not None}
    if len(given) == len(network.nodes):
        return given
    at = network.numbers()
    joins = tuple((at[b.source], at[b.to]) for b in (*network.pipes, *network.compressors))
    return {name: (x, y) for name, (x, y) in zip(at, _layout(len(at), joins).tolist(), strict=True)}


@lru_cache(maxsize=8)
def _layout(size: int, joins: tuple[tuple[int, int], ...]) -> Vector:
    """Multidimensional scaling of the hops to a few pivots, then stress majorization if small."""
    if size < 3 or not joins:
        return np.column_stack([np.arange(size, dtype=float), np.zeros(size)])
    graph = csr_array((np.ones(len(joins)), tuple(np.array(joins).T)), shape=(size, size))
    count = size if size <= _REFINED_UP_TO else _PIVOTS
    pivots = np.linspace(0, size - 1, count).astype(int)
    hops = shortest_path(graph, directed=False, unweighted=True, indices=pivots).T
    hops[np.isinf(hops)] = hops[np.isfinite(hops)].max() + 1
    squares = hops**2 - (hops**2).mean(axis=0)
    axes, lengths, _ = np.linalg.svd(squares - squares.mean(axis=1, keepdims=True), False)
    points: Vector = axes[:, :2] * np.sqrt(lengths[:2])
    if count < size:
        return points
    points += np.random.default_rng(0).normal(0, 0.01, points.shape)  # parts twins
    weight = np.where(hops > 0, 1 / np.maximum(hops, 1) ** 2, 0.0)[..., np.newaxis]
    for _ in range(_ROUNDS):
        apart = points[:, np.newaxis] - points
        stretch = hops / np.maximum(np.linalg.norm(apart, axis=2), 1e-9)
        wished = points + apart * stretch[..., np.newaxis]
        points = (points + (weight * wished).sum(axis=1) / weight.sum(axis=1)) / 2
    return points
