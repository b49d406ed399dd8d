import numpy as np
import pytest

from tollkit import instances
from tollkit.congestion import Network
from tollkit.engines.assignment.shortest_paths import settle, streets_of


@pytest.mark.parametrize("seed", range(10))
def test_a_head_start_from_other_costs_changes_no_distance(seed):
    rng, town = np.random.default_rng(seed), instances.random_town(seed, 6, 6, zones=4)
    town = Network(town.links, town.trips, no_transit={town.nodes[seed], town.nodes[20]})
    streets, order = streets_of(town), np.full(len(town.nodes), -1, np.int32)
    for _ in range(8):
        cost = rng.integers(0, 4, len(town.links)).astype(float)
        ends = rng.choice(len(town.nodes), 2).astype(np.int32)
        label, via = settle(streets, cost, seed, ends, order)
        plain = town.shortest_distances(seed, cost.tolist())
        for node in ends:
            along, here = 0.0, node
            while here != seed:
                along, here = along + cost[via[here]], town.graph.tails[via[here]]
            assert label[node] == along == plain[node]
