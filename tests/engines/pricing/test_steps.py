"""Single steps of the default method, on disguised instances, against shortest paths."""

import random
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest

from tollkit import instances, pricing
from tollkit.book import disguise
from tollkit.engines.pricing.city.lagrangian_bound import LagrangianBound, _evaluate
from tollkit.engines.pricing.city.route_terms import list_terms
from tollkit.engines.pricing.heat_bath import sample
from tollkit.errors import InputError
from tollkit.pricing.scale import Scale

EXAMPLE = instances.hoesel_example_4()
A, B = EXAMPLE.toll_arcs


def hidden_grid(seed):
    grid = instances.random_grid(seed, 3, 4, clients=4, toll_share=0.4)
    return grid, disguise(grid, seed, floats=seed % 2 == 1)


def some_tolls(instance, rng):
    return {a: max(instance.margins) * Fraction(rng.random()) / 3 for a in instance.toll_arcs}


@pytest.mark.parametrize("seed", range(9))
def test_the_pieces_of_a_line_give_the_revenue(seed):
    instance, rng = hidden_grid(seed)[1].instance, random.Random(seed)
    tolls = some_tolls(instance, rng)
    a, b = sorted(tolls, key=lambda arc: -pricing.respond(instance, {arc: tolls[arc]}).revenue)[:2]
    direction, low, high = {b: seed % 3 - 1, a: 1}, -min(tolls[a], tolls[b]), tolls[b]
    pieces = pricing.revenue_along(instance, tolls, direction, low, high)
    assert (pieces[0][0], pieces[-1][1]) == (float(low), float(high))
    assert all(one[1] == other[0] for one, other in pairwise(pieces))
    for left, right, intercept, slope in pieces:
        x = (left + 2 * right) / 3
        moved = {arc: toll + x * direction.get(arc, 0) for arc, toll in tolls.items()}
        if right - left > 1e-6 * high:
            assert pricing.respond(instance, moved).revenue == pytest.approx(intercept + slope * x)


def test_a_draw_has_the_density_of_its_revenue():
    """The revenue is x up to 1, and then 2 - x / 2 up to 3."""
    points = (np.arange(3000) + 0.5) / 1000
    density = np.exp(np.where(points < 1, points, 2 - points / 2) / 0.5)
    draws = []
    for _ in range(20_000):
        work = np.zeros((4, 4))
        work[:3, 0] = 1, 2, -1.5
        draws.append(sample(work, 1, (0.0, 1.0), 0.0, 3.0, 0.5))
    # By the Dvoretzky-Kiefer-Wolfowitz inequality a true draw fails once in 10^10 runs.
    found = np.searchsorted(np.sort(draws), points) / len(draws)
    assert np.abs(found - density.cumsum() / density.sum()).max() < 0.025


@pytest.mark.parametrize("seed", range(6))
def test_every_bound_is_at_least_the_optimum(seed):
    grid, hidden = hidden_grid(seed)
    optimum = float(hidden.revenue(pricing.solve(grid, "branch-and-bound").revenue))
    flows, hybrid, routes = (pricing.route_bounds(hidden.instance, routes=n) for n in (0, 3, 99))
    assert optimum * (1 - 1e-6) <= min(hybrid + routes) <= routes[0] <= flows[0] * (1 + 1e-6)
    for options in {}, {"routes": 0}, {"routes": 1}, {"terms": 40}:
        bounds = pricing.city_bounds(hidden.instance, steps=60, **options)
        assert min(bounds) >= optimum * (1 - 1e-9)


def test_clients_with_the_same_ends_cost_the_city_bound_no_further_terms():
    crowd = EXAMPLE.with_clients(list(EXAMPLE.clients) * 50)
    bounds = pricing.city_bounds(EXAMPLE, steps=20)
    assert pricing.city_bounds(crowd, steps=20, terms=100) == pytest.approx(50 * np.array(bounds))


@pytest.mark.parametrize("seed", range(6))
def test_the_trees_give_the_revenue_after_hot_moves(seed):
    instance = hidden_grid(seed)[1].instance
    start, heat = some_tolls(instance, random.Random(seed)), instance.lp_bound / 20
    tolls, revenue = pricing.move_tolls(instance, start, instance.toll_arcs[1:], temperature=heat)
    assert revenue == pytest.approx(float(pricing.respond(instance, tolls).revenue))
    assert [tolls[a] == start[a] for a in instance.toll_arcs[:2]] == [True, False]


def options_of(instance, k, most):
    """Yield client k's listed routes and its catch-all as (big-Ms, V, e), from the definitions."""
    routes, alone = (
        pricing.undominated_routes(instance)[k],
        instance.with_clients([instance.clients[k]]),
    )
    cutoff = routes[:most][-1].cost
    for q in (q for q in routes if q.cost < cutoff):
        rivals = [r for r in routes if set(r.toll_arcs) < set(q.toll_arcs)]
        caps = {
            a: min(r.cost for r in rivals if a not in r.toll_arcs) - q.cost for a in q.toll_arcs
        }
        tolls = pricing.price_in_order(alone, q.toll_arcs).tolls
        yield caps, sum(tolls[a] for a in caps), q.cost - routes[0].cost
    yield {}, routes[-1].cost - cutoff, cutoff - routes[0].cost


@pytest.mark.parametrize("most", [2, 3, 16])
@pytest.mark.parametrize("seed", range(3))
def test_the_city_bound_is_the_formula_of_the_chapter(seed, most):
    grid, rng = instances.random_grid(seed, 4, 4, clients=3, toll_share=0.4), random.Random(seed)
    arcs = [pricing.Arc(a.tail, a.head, a.cost + rng.random(), a.toll) for a in grid.arcs]
    instance = pricing.Instance(arcs, grid.clients)  # No two routes cost the same.
    terms = list_terms(instance, Scale(), 10_000, most=most)
    bound = LagrangianBound(terms, instance, Scale())
    for step in range(15):
        bound.improve(step / 15)
    (mu, nu, allowance), edges = (array[:, 0] for array in bound.duals), bound._edges
    constants, load = 0, np.zeros(bound._odds.shape)
    for n, margin in enumerate(terms.margin):
        k, constant, largest = instance.margins.index(margin), -np.inf, np.zeros(load.shape)
        first = pricing.undominated_routes(instance)[k][0].toll_arcs
        for q, (caps, v, e) in enumerate(options_of(instance, k, most), terms.first_route[n]):
            own = {terms.arc[t]: allowance[t] for t in range(*terms.first_term[q : q + 2])}
            assert {instance.toll_arcs[column] for column in own} == {*caps, *first}
            constant = max(constant, mu[q] * v - nu[q] * e + sum(own.values()))
            for column, allowed in own.items():
                cap = caps.get(a := instance.toll_arcs[column], np.inf)
                rate = (1 - mu[q] - nu[q]) * (a in caps) + nu[q] * (a in first)
                ends = rate * np.minimum(edges[column], min(cap, v + e)) - allowed
                term = np.where(edges[column, :-1] <= cap, np.maximum(ends[:-1], ends[1:]), 0)
                largest[column] = np.maximum(largest[column], term)
        assert min(mu[q], nu[q]) >= 0
        assert (mu[q] + nu[q], q + 1) == (pytest.approx(1), terms.first_route[n + 1])
        constants, load = constants + terms.demand[n] * constant, load + terms.demand[n] * largest
    total, loads = _evaluate(terms, bound.duals, (edges, bound._odds), 0.0, 0.0)
    assert (total, loads) == (pytest.approx(constants), pytest.approx(load, abs=1e-6))


def test_nothing_is_earned_where_no_client_can_pay():
    idle = pricing.Instance(
        [pricing.Arc(0, 1, 1), pricing.Arc(0, 1, 2, toll=True)], [pricing.Client(0, 1)]
    )
    assert pricing.revenue_along(idle, {}, {1: 1}, 0, 1) == [(0, 1, 0, 0)]
    assert pricing.move_tolls(idle, {1: 3}, [1]) == ([0, 3], 0)
    assert pricing.route_bounds(idle) == pricing.city_bounds(idle, steps=0) == [0]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pricing.revenue_along(EXAMPLE, {}, {A: 2}, 0, 1), "rate 1"),
        (lambda: pricing.revenue_along(EXAMPLE, {}, {A: 1, B: -1}, 0, 1), "zero or more"),
        (lambda: pricing.revenue_along(EXAMPLE, {}, {A: 1}, 1, 1), "no interval"),
        (lambda: pricing.move_tolls(EXAMPLE, {}, [99]), "arc 99 is not a toll arc"),
        (lambda: pricing.move_tolls(EXAMPLE, {A: -1}, [A]), "zero or more"),
        (lambda: pricing.move_tolls(EXAMPLE, {}, [A], temperature=-1), "temperature is -1"),
        (lambda: pricing.route_bounds(EXAMPLE, rounds=-1), "rounds is -1"),
        (lambda: pricing.city_bounds(EXAMPLE, terms=1), "terms is 1"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
