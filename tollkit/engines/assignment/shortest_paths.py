"""Shortest paths from an origin, found with a head start from its last search."""

from typing import NamedTuple

import numpy as np

from tollkit._util.distances import Array
from tollkit.congestion.model import Network
from tollkit.engines.jit.compiler import compiled
from tollkit.engines.jit.graph_kernels import forward_star, heap_drop, heap_push


class Streets(NamedTuple):
    """A network's shape and trips. Origin b has those from ``trips[b]`` to ``trips[b + 1]``."""

    star: tuple[Array, Array, Array, Array]
    reverse_star: tuple[Array, Array, Array, Array]
    barred: Array
    origins: Array
    trips: Array
    ends: Array
    demand: Array


def streets_of(network: Network) -> Streets:
    rows = network.demands.values()
    return Streets(
        star=forward_star(network.graph),
        reverse_star=forward_star(network.graph.reversed()),
        barred=np.isin(np.arange(len(network.nodes)), list(network.barred)),
        origins=np.array(list(network.demands), dtype=np.int32),
        trips=np.cumsum([0, *map(len, rows)]).astype(np.int32),
        ends=np.array([end for row in rows for end in row], dtype=np.int32),
        demand=np.array([demand for row in rows for demand in row.values()], dtype=float),
    )


@compiled
def settle(
    streets: Streets, cost: Array, origin: int, ends: Array, order: Array
) -> tuple[Array, Array]:
    """Return distances and last links, which are final as far as the farthest of `ends`.

    This is Dijkstra's method, but it first scans the nodes in `order`, without a heap. If costs
    have changed little since that order was found, few nodes need a second scan. `order` is padded
    with -1, and is left as the order of each node's last scan.
    """
    (_, heads, first, out), barred = streets.star, streets.barred
    label, via = np.full(len(barred), np.inf), np.full(len(barred), -1, np.int32)
    # A node can be scanned twice, so each link can put two entries on the heap.
    keys, items = np.empty(2 * len(heads)), np.empty(2 * len(heads), np.int32)
    place, scans = via.copy(), np.empty(2 * len(barred), np.int32)
    label[origin], order[0], known, size, done, step = 0.0, origin, 0, 0, 0, 0
    while known < len(order) and order[known] >= 0:
        scans[known], place[order[known]], known = order[known], known, known + 1
    while step < known or size:
        if step >= known:
            reached, node = keys[0], items[0]
            while done < len(ends) and label[ends[done]] <= reached:
                done += 1
            if done == len(ends):
                break
            size = heap_drop(keys, items, size)
            if reached > label[node]:
                continue
            scans[step], place[node] = node, step
        reached = label[scans[step]]
        for slot in range(first[scans[step]], first[scans[step] + 1]):
            link = out[slot]
            head, offer = heads[link], reached + cost[link]
            if offer < label[head]:
                label[head], via[head] = offer, link
                if place[head] <= step and not barred[head]:
                    size = heap_push(keys, items, size, offer, head)
        step += 1
    count = 0
    for scan in range(step if step > known else 0):
        if place[scans[scan]] == scan:
            order[count], count = scans[scan], count + 1
    return label, via
