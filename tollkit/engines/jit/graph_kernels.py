"""What the engines' inner loops share: a graph as arrays, a binary heap, and Dijkstra's method."""

import numpy as np

from tollkit._util.distances import Array
from tollkit.engines.jit.compiler import compiled
from tollkit.graph import Digraph


def forward_star(graph: Digraph) -> tuple[Array, Array, Array, Array]:
    """Return tails, heads, first and out; ``out[first[v]:first[v + 1]]`` leave node v."""
    tails, heads = np.array(graph.tails, dtype=np.int32), np.array(graph.heads, dtype=np.int32)
    out = np.argsort(tails, kind="stable").astype(np.int32)
    first = np.searchsorted(tails[out], np.arange(len(graph.nodes) + 1)).astype(np.int32)
    return tails, heads, first, out


@compiled
def heap_push(keys: Array, items: Array, size: int, key: float, item: int) -> int:
    """Add to a binary heap, and return its new size."""
    slot = size
    while slot > 0 and keys[(slot - 1) >> 1] > key:
        parent = (slot - 1) >> 1
        keys[slot], items[slot] = keys[parent], items[parent]
        slot = parent
    keys[slot], items[slot] = key, item
    return size + 1


@compiled
def heap_drop(keys: Array, items: Array, size: int) -> int:
    """Remove the least entry, which is at index 0, and return the new size."""
    size -= 1
    key, item, slot = keys[size], items[size], 0
    while 2 * slot + 1 < size:
        child = 2 * slot + 1
        if child + 1 < size and keys[child + 1] < keys[child]:
            child += 1
        if keys[child] >= key:
            break
        keys[slot], items[slot] = keys[child], items[child]
        slot = child
    keys[slot], items[slot] = key, item
    return size


@compiled
def shortest_tree(
    star: tuple[Array, Array, Array, Array], cost: Array, barred: Array, origin: int
) -> tuple[Array, Array]:
    """Return Dijkstra's distances and last arcs. Paths do not pass through `barred` nodes."""
    _, heads, first, out = star
    distance, via = np.full(len(barred), np.inf), np.full(len(barred), -1, dtype=np.int32)
    keys, items = np.empty(len(heads) + 1), np.empty(len(heads) + 1, dtype=np.int32)
    distance[origin], keys[0], items[0], size = 0.0, 0.0, origin, 1
    while size:
        reached, node = keys[0], items[0]
        size = heap_drop(keys, items, size)
        if reached > distance[node] or (barred[node] and node != origin):
            continue
        for slot in range(first[node], first[node + 1]):
            arc = out[slot]
            if reached + cost[arc] < distance[heads[arc]]:
                distance[heads[arc]], via[heads[arc]] = reached + cost[arc], arc
                size = heap_push(keys, items, size, reached + cost[arc], heads[arc])
    return distance, via
