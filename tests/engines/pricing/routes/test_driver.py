"""The threaded solver, made to run on instances small enough for an oracle."""

import os
import signal
from dataclasses import replace

import pytest

from tollkit import instances, pricing
from tollkit.engines.pricing import methods
from tollkit.engines.pricing.routes import tuning
from tollkit.engines.pricing.routes.driver import list_routes
from tollkit.pricing.routes import GateDistances


@pytest.fixture
def threaded(monkeypatch):
    monkeypatch.setattr(methods, "solve_directly", lambda *arguments: None)


@pytest.mark.parametrize("seed", range(30))
def test_compiled_routes_equal_the_plain_ones(seed):
    instance = instances.random_grid(seed, 4, 5, clients=3, toll_share=0.35)
    assert list_routes(instance, GateDistances(instance), 10_000) == pricing.undominated_routes(
        instance
    )


@pytest.mark.parametrize("limit", range(1, 9))
def test_a_list_of_routes_is_whole_or_absent(limit):
    instance = instances.random_grid(0, 4, 5, clients=12, toll_share=0.35)
    expected = [r if len(r) <= limit else None for r in pricing.undominated_routes(instance)]
    assert list_routes(instance, GateDistances(instance), limit) == expected


def test_listing_routes_ends_when_it_is_told_to():
    instance, answers = instances.random_grid(0, 4, 5, clients=3), iter([False, True])
    assert list_routes(instance, GateDistances(instance), 99, answers.__next__) == [None] * 3


@pytest.mark.parametrize("seed", range(20))
def test_agrees_with_brute_force(threaded, seed):
    instance = instances.random_multigraph(seed, clients=3)
    solution = pricing.solve(instance)
    assert (solution.status, solution.revenue) == ("optimal", pricing.brute_force(instance).revenue)


@pytest.mark.parametrize("limit", [3, 1000])
@pytest.mark.parametrize("seed", range(5))
def test_route_flow_and_hybrid_models_agree_with_the_textbook(threaded, monkeypatch, seed, limit):
    monkeypatch.setattr(tuning, "MANY_ROUTES", limit)
    grid = instances.random_grid(seed, 4, 5, clients=6, toll_share=0.35)
    expected = pricing.solve(grid, "milp").revenue
    assert pricing.solve(grid, seed=seed).revenue == expected
    floats = pricing.solve(replace(grid, arcs=[replace(a, cost=a.cost * 0.1) for a in grid.arcs]))
    assert floats.status == "optimal"
    assert floats.revenue == pytest.approx(0.1 * expected, rel=1e-4)
    assert floats.bound >= 0.1 * expected * (1 - 1e-6)


def test_another_solver_proves_the_same_optimum(threaded):
    grid = instances.random_grid(1, 4, 5, clients=6, toll_share=0.35)
    solution = pricing.solve(grid, solver="scip")
    assert (solution.status, solution.revenue) == ("optimal", pricing.solve(grid, "milp").revenue)


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send this signal to itself")
def test_ctrl_c_returns_the_best_so_far():
    grid, seen = instances.random_grid(0, 10, 10, clients=60), []

    def progress(seconds, revenue, bound):
        seen.append(revenue)
        if len(set(seen)) == 2 and seen.count(revenue) == 1:
            signal.raise_signal(signal.SIGINT)

    solution = pricing.solve(grid, progress=progress)
    assert solution.status == "feasible"
    assert (
        pricing.respond(grid, solution.tolls).revenue == solution.revenue >= seen[-1] * (1 - 1e-6)
    )
