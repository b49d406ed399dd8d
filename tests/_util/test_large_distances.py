"""What SciPy finds in a large network is what plain Python finds."""

import random
from dataclasses import replace

import pytest

from tollkit import congestion, instances, pricing
from tollkit._util import distances


@pytest.mark.parametrize("seed", range(15))
def test_margins_and_paths(seed, monkeypatch):
    rng, grid = random.Random(seed), instances.random_grid(seed, 4, 5, clients=25)
    # Tenths tie only within rounding.
    arcs = [replace(arc, cost=rng.randint(0, 4) / 10) for arc in grid.arcs]
    tolls = [rng.choice([0, 0.1, 0.2, float("inf")]) for _ in grid.toll_arcs]
    plain = replace(grid, arcs=arcs)
    expected = plain.margins, pricing.respond(plain, tolls)
    monkeypatch.setattr(distances, "_WORTH_SCIPY", 0)
    large = replace(grid, arcs=arcs)
    assert (large.margins, pricing.respond(large, tolls)) == expected
    nearby = distances.corridors(large.graph, list(large.costs), large.destinations)
    assert all(float("inf") in lengths for _, lengths in nearby)


@pytest.mark.parametrize("seed", range(5))
def test_the_gap_keeps_traffic_out_of_zones(seed, monkeypatch):
    town = instances.random_town(seed, 5, 5, zones=8)
    flow = congestion.system_optimum(town)
    barred = replace(town, no_transit={town.trips[0].origin, *town.nodes[7:18:5]})
    expected = [congestion.relative_gap(network, flow) for network in (town, barred)]
    assert expected[0] != expected[1]
    monkeypatch.setattr(distances, "_WORTH_SCIPY", 0)
    assert [congestion.relative_gap(network, flow) for network in (town, barred)] == expected
