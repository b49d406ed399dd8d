"""The links of a road network as arrays, with their volumes and costs."""

from itertools import accumulate
from typing import NamedTuple

import numpy as np

from tollkit._util.distances import Array
from tollkit.congestion.model import Network
from tollkit.engines.assignment.tuning import MIN_LOAD
from tollkit.engines.jit.compiler import compiled


class Roads(NamedTuple):
    """Link e costs ``constant[e]`` plus its terms ``terms[e]`` to ``terms[e + 1]``."""

    constant: Array
    capacity: Array
    terms: Array
    factor: Array
    power: Array
    volume: Array
    cost: Array
    slope: Array


def empty_roads(network: Network) -> Roads:
    latencies = [link.latency for link in network.links]
    varying = [[(c, p) for c, p in latency.terms if p] for latency in latencies]
    constants = [sum(c for c, p in latency.terms if not p) for latency in latencies]
    return Roads(
        constant=np.array(constants, dtype=float),
        capacity=np.array([latency.capacity for latency in latencies], dtype=float),
        terms=np.array([0, *accumulate(map(len, varying))], dtype=np.int32),
        factor=np.array([c for row in varying for c, _ in row], dtype=float),
        power=np.array([p for row in varying for _, p in row], dtype=float),
        volume=np.zeros(len(latencies)),
        cost=np.zeros(len(latencies)),
        slope=np.zeros(len(latencies)),
    )


@compiled
def update_costs(roads: Roads, links: Array) -> None:
    """Compute the cost of each of `links`, and its slope, from its volume."""
    constant, capacity, terms, factor, power, volume, cost, slope = roads
    for link in links:
        load = max(volume[link] / capacity[link], MIN_LOAD)
        total, rate = constant[link], 0.0
        for term in range(terms[link], terms[link + 1]):
            lowered = load * load * load if power[term] == 4 else load ** (power[term] - 1)
            total += factor[term] * lowered * load
            rate += factor[term] * lowered * power[term]
        cost[link], slope[link] = total, rate / capacity[link]


@compiled
def sum_volumes(roads: Roads, links: Array, flow: Array) -> None:
    """Sum the volumes anew, so that rounding errors do not build up."""
    volume = roads.volume
    volume.fill(0.0)
    for cell in range(len(links)):
        volume[links[cell]] += flow[cell]
    update_costs(roads, np.arange(len(volume)).astype(np.int32))
