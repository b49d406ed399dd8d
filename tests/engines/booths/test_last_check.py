"""The search checks only the tolls that it returns."""

import numpy as np

from tollkit import congestion, instances
from tollkit._util.clock import Clock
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
