"""Compiled search for the cycles that inducing tolls must balance.

Each origin has a tree of used links. Any other way from one of its nodes to another closes a cycle
with the tree, and may not be cheaper than the tree's own path.
"""

import numpy as np

from tollkit._util.distances import Array
from tollkit.engines.jit.compiler import compiled
from tollkit.engines.jit.graph_kernels import heap_drop, heap_push


@compiled
def shortcuts(
    star: tuple[Array, Array, Array, Array],
    cost: Array,
    barred: Array,
    trees: Array,
    orders: Array,
    tolerance: float,
) -> list[list[int]]:
    """Return, for each tree node that a detour reaches too cheaply, the origin and the detour.

    ``trees[b, v]`` is the tree link into v, and ``orders[b]`` lists the tree's nodes from the
    origin outwards, and then -1. A result is b, and then the detour's links from last to first.
    """
    tails, heads, first, out = star
    found = []
    keys, items = np.empty(len(heads) + len(barred)), np.empty(len(heads) + len(barred), np.int32)
    for b in range(len(trees)):
        label, via = np.full(len(barred), np.inf), np.full(len(barred), -1, dtype=np.int32)
        inside, size, origin = np.zeros(len(barred), dtype=np.bool_), 0, orders[b, 0]
        members, farthest = orders[b, : np.argmin(orders[b])], 0.0
        for node in members:
            link = trees[b, node]
            label[node] = 0.0 if node == origin else label[tails[link]] + cost[link]
            inside[node], size = True, heap_push(keys, items, size, label[node], node)
            farthest = max(farthest, label[node])
        offer = label - tolerance
        while size and keys[0] < farthest:
            reached, node = keys[0], items[0]
            size = heap_drop(keys, items, size)
            if reached > label[node] or (barred[node] and node != origin):
                continue
            for link in out[first[node] : first[node + 1]]:
                head, candidate = heads[link], reached + cost[link]
                if candidate < offer[head]:
                    offer[head], via[head] = candidate, link
                    if not (inside[head] or barred[head]):
                        label[head], size = candidate, heap_push(keys, items, size, candidate, head)
        for node in members:
            if via[node] >= 0:
                detour = [b, int(via[node])]
                while not inside[tails[detour[-1]]]:
                    detour.append(int(via[tails[detour[-1]]]))
                found.append(detour)
    return found
