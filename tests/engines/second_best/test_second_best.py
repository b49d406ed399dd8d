"""Second-best tolls, against hand calculation, finite differences and exhaustive search."""

import math
import random
import signal
from itertools import combinations, product

import numpy as np
import pytest
from scipy.optimize import minimize

from tollkit import InputError, congestion, instances
from tollkit._util.clock import Clock
from tollkit.congestion import Latency, Link, Network, Trip
from tollkit.engines.assignment.driver import Assignment
from tollkit.engines.second_best.driver import SecondBestSolver
from tollkit.engines.second_best.objective import Objective

TOWN = instances.random_town(0, 3, 4, zones=6)


def total_time(network, tolls):
    return congestion.equilibrium(network, tolls=tolls, gap=1e-14).total_time


def objective_of(network):
    run = SecondBestSolver(network, np.full(len(network.links), math.inf), [0], Clock())
    objective = Objective(run.problem, lambda: False)
    objective._accuracy = 0
    return objective


def assert_sound(network, best):
    flow = congestion.given_flow(network, best.flow.volumes)
    assert congestion.relative_gap(network, flow, best.tolls) < 1e-9
    assert best.bound <= flow.total_time * (1 + 1e-12) <= best.untolled_time * (1 + 1e-9)
    assert best.total_time == pytest.approx(total_time(network, best.tolls), rel=1e-8)


def test_two_roads_by_hand():
    """Roads 2x and 1 + x share 2 travellers. A toll of 1/2 leaves the best 5/6 on the first."""
    roads = [Link("s", "t", Latency.polynomial(0, 2)), Link("s", "t", Latency.polynomial(1, 1))]
    network = Network(roads, [Trip("s", "t", 2)])
    best = congestion.second_best_tolls(network, [0])
    assert (best.status, best.tolls) == ("optimal", pytest.approx((0.5, 0), abs=1e-3))
    capped = congestion.second_best_tolls(network, [0], max_toll=0.25)
    assert (capped.status, capped.tolls) == ("feasible", (0.25, 0))
    assert capped.delay_removed == pytest.approx(0.75)
    useless = congestion.second_best_tolls(network, [1])
    assert (useless.booths, useless.total_time) == (0, useless.untolled_time)


@pytest.mark.parametrize("smoothing", [3, 0.1, 1e-5])
def test_gradients_match_finite_differences(smoothing):
    objective, rng = objective_of(TOWN), np.random.default_rng(0)
    tolls = rng.uniform(0.1, 1, len(TOWN.links))
    point = objective.at(tolls, smoothing)
    for _ in range(4):
        step = 1e-4 * rng.normal(size=len(tolls))
        if smoothing < 1e-3:
            ahead, behind = (total_time(TOWN, tolls + s) for s in (step, -step))
        else:
            ahead, behind = (objective.at(tolls + s, smoothing).value for s in (step, -step))
        assert abs(ahead - behind) > 1e-3
        assert (ahead - behind) / 2 == pytest.approx(point.gradient @ step, rel=2e-3)


def test_the_smoothed_time_rises_from_the_optimum_to_the_true_time():
    objective, tolls = objective_of(TOWN), np.random.default_rng(1).uniform(0, 2, len(TOWN.links))
    values = [objective.at(tolls, smoothing).value for smoothing in (1e6, 3, 0.1, 1e-5)]
    assert values == sorted(values)
    assert values[0] == pytest.approx(congestion.system_optimum(TOWN).total_time, rel=1e-5)
    assert values[-1] == pytest.approx(total_time(TOWN, tolls), rel=1e-4)


@pytest.fixture(scope="module")
def nine_curve():
    return congestion.booth_curve(instances.nine_node(), 5)


def test_nine_nodes(nine_curve):
    times = [best.total_time for best in nine_curve]
    assert times == sorted(times, reverse=True)
    assert times[1] <= 2361.17 and times[3] <= 2281.73 and times[5] <= 2253.93
    assert [best.status for best in nine_curve] == ["feasible"] * 5 + ["optimal"]
    for booths, best in enumerate(nine_curve):
        assert best.booths <= booths
        assert_sound(instances.nine_node(), best)


@pytest.mark.parametrize("booths", [1, 2])
def test_no_set_of_links_beats_the_search_on_nine_nodes(nine_curve, booths):
    traffic = Assignment(instances.nine_node())
    traffic.load()

    def time(values, links):
        tolls = np.zeros(18)
        tolls[list(links)] = np.abs(values)
        traffic.set_costs(tolls)
        traffic.equilibrate(1e-10)
        return traffic.total_time()

    grid = list(product([0, 2, 4, 7, 12], repeat=booths))
    starts = [
        min((time(values, links), values, links) for values in grid)
        for links in combinations(range(18), booths)
    ]
    least = min(
        minimize(time, values, (links,), "Nelder-Mead").fun
        for _, values, links in sorted(starts)[:8]
    )
    assert nine_curve[booths].total_time == pytest.approx(least, rel=1e-5)


@pytest.mark.parametrize("seed", range(4))
def test_every_limit_is_kept(seed):
    rng = random.Random(seed)
    town = instances.random_town(seed, 3, 3, zones=5)
    links, cap, booths = rng.sample(range(24), 12), rng.choice([0.3, 2]), rng.choice([2, None])
    best = congestion.second_best_tolls(town, links, max_toll=cap, booths=booths)
    assert set(best.links) <= set(links) and max(best.tolls) <= cap
    assert 0 < best.booths <= (booths or 12)
    assert_sound(town, best)


def test_a_search_without_a_time_limit_repeats():
    assert congestion.second_best_tolls(TOWN, booths=2) == congestion.second_best_tolls(
        TOWN, booths=2
    )


def test_free_tolls_reach_the_optimum():
    best = congestion.second_best_tolls(TOWN)
    assert best.status == "optimal" and congestion.is_optimal(TOWN, best.flow)


def test_no_toll_on_a_grid_beats_the_cordon():
    delays = congestion.marginal_tolls(TOWN, congestion.equilibrium(TOWN))
    ring = np.argsort(delays)[-4:].tolist()
    best = congestion.second_best_tolls(TOWN, ring, shared=True)
    assert set(best.links) == set(ring) and len({best.tolls[e] for e in ring}) == 1
    scan = [total_time(TOWN, [t * (e in ring) for e in range(34)]) for t in np.linspace(0, 8, 60)]
    assert best.total_time <= min(scan) < scan[0]


def test_ctrl_c_returns_the_best_so_far():
    def interrupt(time, bound):
        if time < untolled * 0.9999 and not sent:
            sent.append(time)
            signal.raise_signal(signal.SIGINT)

    untolled, sent = total_time(TOWN, None), []
    best = congestion.second_best_tolls(TOWN, booths=3, time_limit=600, progress=interrupt)
    assert best.total_time == pytest.approx(sent[0], rel=1e-8)
    assert_sound(TOWN, best)


def test_a_search_that_had_no_time_says_so():
    with pytest.warns(UserWarning, match="time ran out"):
        assert congestion.second_best_tolls(TOWN, time_limit=1e-9).booths == 0


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("options", [{"booths": 0}, {"max_toll": 0}, {"links": []}])
def test_nothing_allowed_gives_no_tolls(options):
    best = congestion.second_best_tolls(TOWN, **options)
    assert (best.booths, best.status, best.delay_removed) == (0, "feasible", 0)


def test_a_network_without_delay_is_optimal_as_it_is():
    for trips in ([], [Trip("s", "t")]):
        best = congestion.second_best_tolls(Network([Link("s", "t", Latency.polynomial(1))], trips))
        assert (best.status, best.booths, best.delay_removed) == ("optimal", 0, 1)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"links": [34]}, "no link 34"),
        ({"links": [(1, 2)]}, "known by their index"),
        ({"booths": -1}, "zero or more"),
        ({"booths": 1.5}, "whole number"),
        ({"max_toll": -1}, "highest toll"),
        ({"max_toll": math.nan}, "highest toll"),
        ({"shared": True}, "list of the links"),
        ({"shared": True, "links": [0], "booths": 1}, "cannot be limited"),
    ],
)
def test_impossible_options(options, cause):
    with pytest.raises(InputError, match=cause):
        congestion.second_best_tolls(TOWN, **options)


def test_a_cordon_that_bites_only_at_a_high_toll():
    roads = [Link("s", "t", Latency.polynomial(*terms)) for terms in [(0, 0, 1), (2.5,)]]
    best = congestion.second_best_tolls(Network(roads, [Trip("s", "t")]), [0], shared=True)
    assert (best.status, best.tolls[0]) == ("optimal", pytest.approx(5 / 3, abs=1e-3))


def test_a_cap_that_ties_two_constant_links():
    roads = [("sa", [0.25]), ("sa", [0]), ("at", [0, 1]), ("st", [1])]
    network = Network([Link(*ends, Latency.polynomial(*c)) for ends, c in roads], [Trip("s", "t")])
    best = congestion.second_best_tolls(network, [1], max_toll=0.25)
    assert best.delay_removed == pytest.approx(0.75, abs=1e-3)
    assert_sound(network, best)
