"""Tables of shortest distances, from compiled code whenever that loses nothing."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import repeat
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tollkit._util.numeric import INFINITY, TOLERANCE, Number, common_denominator, divide, is_exact
from tollkit.graph import Digraph, dijkstra

Array: TypeAlias = NDArray[Any]

# Doubles hold integers exactly to 2**53; the rest is room for sums of a few distances.
_EXACT_IN_DOUBLES = 2**49
_WORTH_SCIPY = 300_000
"""Origins times arcs from which SciPy's shortest paths repay the time to import them."""
_PLAIN_SECONDS, _SCIPY_START, _SCIPY_SECONDS = 1e-6, 0.3, 5e-8
"""For each origin and arc in plain Python; and in SciPy, at once and for each."""
_BATCH_CELLS = 4_000_000
"""The distances that SciPy holds at once, which take 32 MB."""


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
    graph: Digraph, lengths: Array, sources: Sequence[int], targets: Sequence[int]
) -> Array:
    """Return the distance from each source to each target. An infinite length closes an arc."""
    if lengths.dtype == object or len(lengths) * len(sources) < 500:
        plain = lengths.tolist()
        rows = (dijkstra(graph, plain, source).distance for source in sources)
        table = np.array([[row[t] for t in targets] for row in rows], dtype=lengths.dtype)
        return table.reshape(len(sources), len(targets))

    distinct, position = np.unique(sources, return_inverse=True)
    columns = np.array(targets, dtype=np.intp)
    found = [row[columns] for row in _compiled_rows(graph, lengths, distinct.tolist())]
    return np.asarray(np.array(found)[position])


def _compiled_rows(
    graph: Digraph, lengths: Array, sources: list[int], no_transit: Collection[int] = ()
) -> Iterator[Array]:
    """Yield the distances from each source to all nodes, by SciPy."""
    from scipy.sparse import csgraph, csr_array

    # A barred node's arcs leave from a twin, which no arc enters.
    exits, size = np.arange(len(graph.nodes), dtype=np.int32), len(graph.nodes) + len(no_transit)
    exits[list(no_transit)] = np.arange(len(graph.nodes), size)
    # Built from its raw parts, the matrix keeps parallel arcs and arcs of length zero.
    tails, arcs = exits[graph.tails], np.flatnonzero(lengths < INFINITY)
    arcs = arcs[np.argsort(tails[arcs], kind="stable")]
    starts = np.searchsorted(tails[arcs], np.arange(size + 1)).astype(np.int32)
    heads = np.array(graph.heads, dtype=np.int32)[arcs]
    matrix = csr_array((lengths[arcs], heads, starts), shape=(size, size))
    batch = max(1, _BATCH_CELLS // size)
    for part in (sources[first : first + batch] for first in range(0, len(sources), batch)):
        for source, row in zip(part, csgraph.dijkstra(matrix, indices=exits[part]), strict=True):
            row[source] = 0
            yield row


def _is_large(lengths: Sequence[Number], origins: int) -> bool:
    return origins * len(lengths) > _WORTH_SCIPY and not is_exact(lengths) and min(lengths) >= 0


def search_seconds(graph: Digraph, origins: int) -> float:
    """Return about how long `distances_to` takes, for those who must keep that time back."""
    size = origins * len(graph.tails)
    return min(size * _PLAIN_SECONDS, _SCIPY_START + size * _SCIPY_SECONDS)


def distances_to(
    graph: Digraph,
    lengths: Sequence[Number],
    ends: Mapping[int, Collection[int]],
    no_transit: Collection[int] = (),
) -> Iterator[dict[int, Number]]:
    """Yield for each origin in `ends` the distances to its own ends."""
    if _is_large(lengths, len(ends)):
        rows = _compiled_rows(graph, np.array(lengths, dtype=float), list(ends), no_transit)
        for row, own in zip(rows, ends.values(), strict=True):
            yield dict(zip(own, row[list(own)].tolist(), strict=True))
        return
    for origin, own in ends.items():
        distance = dijkstra(graph, lengths, origin, no_transit=no_transit).distance
        yield {end: distance[end] for end in own}


def corridors(
    graph: Digraph, lengths: list[Number], ends: Mapping[int, Collection[int]]
) -> Iterator[tuple[int, list[Number]]]:
    """Yield each origin in `ends` with lengths under which its cheapest paths are those under
    `lengths`. In a large network, the arcs that are clearly on none of them are closed."""
    if not _is_large(lengths, len(ends)):
        yield from zip(ends, repeat(lengths))
        return
    floats, tails, heads = np.array(lengths, dtype=float), *np.array([graph.tails, graph.heads])
    for origin, row in zip(ends, _compiled_rows(graph, floats, list(ends)), strict=True):
        near = (row[tails] + floats <= row[heads] * (1 + 2 * TOLERANCE)).tobytes()
        open_lengths: list[Number] = [INFINITY] * len(lengths)
        stack = list(seen := set(ends[origin]))
        while stack:
            for arc in graph.entering[stack.pop()]:
                if near[arc]:
                    open_lengths[arc] = lengths[arc]
                    if (tail := graph.tails[arc]) not in seen:
                        seen.add(tail)
                        stack.append(tail)
        yield origin, open_lengths
