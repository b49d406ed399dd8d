"""Tables of shortest distances, from compiled code whenever that loses nothing."""

from collections.abc import Collection, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tollkit._util.numeric import INFINITY, Number, common_denominator, divide, is_exact
from tollkit.graph import Digraph, dijkstra

Array: TypeAlias = NDArray[Any]

# Doubles hold integers exactly to 2**53; the rest is room for sums of a few distances.
_EXACT_IN_DOUBLES = 2**49


class Units:
    """A scale on which exact costs are whole, so that NumPy can add them without rounding.

    Arrays hold doubles, or Python integers when the costs are too large for that.
    """

    def __init__(self, costs: Sequence[Number]):
        self.exact = is_exact(costs)
        self.factor = common_denominator(costs) if self.exact else 1
        large = self.exact and sum(self._scaled(costs)) > _EXACT_IN_DOUBLES
        self.dtype = object if large else np.float64

    def _scaled(self, values: Sequence[Number]) -> list[Number]:
        if not self.exact:
            return list(values)
        factor = self.factor
        return [
            v if isinstance(v, float) else v.numerator * (factor // v.denominator) for v in values
        ]

    def array(self, values: Sequence[Number]) -> Array:
        """Return `values` on this scale."""
        return np.array(self._scaled(values), dtype=self.dtype)

    def number(self, value: Any) -> Number:
        """Return an array's entry on the original scale."""
        if value == INFINITY or not self.exact:
            return float(value)
        return divide(int(value), self.factor)


def distance_table(
    graph: Digraph,
    lengths: Array,
    sources: Sequence[int],
    targets: Sequence[int],
    no_transit: Collection[int] = (),
) -> Array:
    """Return the distance from each source to each target. An infinite length closes an arc.

    Paths may start or end at a node of `no_transit`, but not pass through it.
    """
    if lengths.dtype == object or len(lengths) * len(sources) < 500:
        plain = lengths.tolist()
        rows = (
            dijkstra(graph, plain, source, no_transit=no_transit).distance for source in sources
        )
        table = np.array([[row[t] for t in targets] for row in rows], dtype=lengths.dtype)
        return table.reshape(len(sources), len(targets))

    from scipy.sparse import csgraph, csr_array

    # Built from its raw parts, the matrix keeps parallel arcs and arcs of length zero.
    # A barred node's arcs leave from a twin, which no arc enters.
    exits, size = np.arange(len(graph.nodes), dtype=np.int32), len(graph.nodes) + len(no_transit)
    exits[list(no_transit)] = np.arange(len(graph.nodes), size)
    tails = exits[graph.tails]
    arcs = np.flatnonzero(lengths < INFINITY)
    arcs = arcs[np.argsort(tails[arcs], kind="stable")]
    starts = np.searchsorted(tails[arcs], np.arange(size + 1)).astype(np.int32)
    heads = np.array(graph.heads, dtype=np.int32)[arcs]
    matrix = csr_array((lengths[arcs], heads, starts), shape=(size, size))
    distinct, position = np.unique(exits[list(sources)], return_inverse=True)
    batch = max(1, 4_000_000 // size)
    parts = [
        csgraph.dijkstra(matrix, indices=distinct[first : first + batch])[:, list(targets)]
        for first in range(0, len(distinct), batch)
    ]
    return np.where(np.equal.outer(sources, targets), 0.0, np.vstack(parts)[position])
