"""Which nodes hang together."""

from collections.abc import Iterable


class Parts:
    """Nodes, numbered from 0, in parts that merge as they are joined (a union-find)."""

    def __init__(self, count: int, joins: Iterable[tuple[int, int]] = ()) -> None:
        self._parent = list(range(count))
        for one, other in joins:
            self.join(one, other)

    def of(self, node: int) -> int:
        """The node that stands for this one's part."""
        parent = self._parent
        while parent[node] != node:
            parent[node] = parent[parent[node]]
            node = parent[node]
        return node

    def join(self, one: int, other: int) -> bool:
        """Merge their parts; False if they were in the same part already."""
        one, other = self.of(one), self.of(other)
        self._parent[other] = one
        return one != other

    def labels(self) -> list[int]:
        return [self.of(node) for node in range(len(self._parent))]
