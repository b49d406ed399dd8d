"""The search checks only the tolls that it returns."""

import numpy as np

from tollkit import congestion, instances
from tollkit._util.clock import Clock
from tollkit.congestion import Latency, Link, Network, Trip
from tollkit.engines.booths.driver import BoothSolver

NINE = instances.nine_node()


def test_tolls_that_fail_the_check_give_way_to_earlier_ones():
    solver = BoothSolver(NINE, flow := congestion.system_optimum(NINE), Clock(), "highs", None)
    sound = solver.polyhedron.cheapest(np.ones(18))
    solver.offer(sound)
    solver.offer(np.eye(18)[0])
    best = solver._best()
    assert best.booths == np.count_nonzero(sound) and congestion.induces(NINE, flow, best.tolls)


def test_without_time_the_marginal_tolls_are_returned():
    best = congestion.fewest_booths(NINE, flow := congestion.system_optimum(NINE), time_limit=1e-9)
    assert (best.tolls, best.bound) == (congestion.marginal_tolls(NINE, flow), 0)


def test_a_flow_within_the_tolerance_of_an_equilibrium_needs_no_booth():
    links = [Link("s", "t", Latency.polynomial(*terms)) for terms in [(1.0, 1), (2.0001,)]]
    network = Network(links, [Trip("s", "t", 1 + 1e-6)])
    best = congestion.fewest_booths(network, congestion.given_flow(network, [1.0, 1e-6]), "search")
    assert (best.booths, best.bound) == (0, 0)
