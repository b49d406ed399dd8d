"""The HiGHS inside SciPy, against exact arithmetic, enumeration and duality."""

import random
from dataclasses import replace
from itertools import product

import numpy as np
import pulp
import pytest
import scipy.optimize

from tests.solver.test_solver import knapsack, random_program
from tollkit import instances, pricing
from tollkit.book import disguise
from tollkit.errors import SolverError
from tollkit.solver import Model, Options, Session, pulp_solver, solve, solve_exactly
from tollkit.solver.problem import as_problem

pytestmark = pytest.mark.usefixtures("without_highspy")


def activity(row, values):
    return sum(value * values[v] for v, value in row.terms.items())


def boxed(model, integer):
    size = len(model.objective)
    return replace(model, lower=[-2] * size, upper=[3] * size, integer=[integer] * size)


def best_whole(model):
    points = product(range(-2, 4), repeat=len(model.objective))
    allowed = (x for x in points if all(r.lower <= activity(r, x) <= r.upper for r in model.rows))
    values = [np.dot(model.objective, x) for x in allowed]
    return (max if model.maximize else min)(values, default=None)


def test_a_changing_model_keeps_the_exact_optimum_and_duals_that_prove_it():
    rng, seen = random.Random(0), set()
    for _ in range(40):
        model = random_program(rng)
        session, size = Session(model), len(model.objective)
        for _ in range(3):
            outcome, exact = session.solve(), solve_exactly(model)
            assert outcome.status == exact.status
            seen.add(exact.status)
            if exact.status == "optimal":
                assert [outcome.objective, outcome.bound] == pytest.approx([exact.objective] * 2)
                sides = [activity(row, outcome.values) for row in model.rows]
                assert list(session.row_values()) == pytest.approx(sides)
                limits = [(row.lower, row.upper) for row in model.rows]
                limits += zip(model.lower, model.upper, strict=True)
                duals = zip(session.row_duals() + session.reduced_costs(), limits, strict=True)
                proved = sum(y * b[(y > 0) == model.maximize] for y, b in duals if abs(y) > 1e-9)
                assert proved == pytest.approx(exact.objective, abs=1e-9)
            v, row = rng.randrange(size), [rng.randint(-2, 2) for _ in range(size)]
            model.objective[v], model.lower[v], model.upper[v] = rng.randint(-3, 3), -1, 4
            session.set_objective([v], [model.objective[v]])
            session.set_bounds([v], [-1], [4])
            model.constrain(enumerate(row), upper=2)
            session.constrain_all(np.array([row], np.int8), np.array([2.0]))
            session.drop_rows(dropped := sorted(rng.sample(range(len(model.rows)), 2))[: v + 1])
            model.rows = [r for i, r in enumerate(model.rows) if i not in dropped]
            model.constrain({v: 1}, upper=9)
            session.constrain({v: 1}, upper=9)
    assert seen == {"optimal", "infeasible", "unbounded"}


def test_integer_programs_agree_with_enumeration():
    rng, seen = random.Random(2), set()
    for _ in range(60):
        model = boxed(random_program(rng), integer=True)
        outcome, best = solve(model), best_whole(model)
        seen.add(outcome.status)
        assert outcome.status == ("infeasible" if best is None else "optimal")
        if best is not None:
            assert [outcome.objective, outcome.bound] == pytest.approx([best] * 2, abs=1e-6)
            assert model.allows(outcome.values)
    assert len(seen) == 2


def test_a_river_that_misleads_the_presolve_of_scipy_1_14():
    river = instances.random_river(354, bridges=3, clients=5)
    hidden = disguise(river, 354, floats=True)
    best = hidden.revenue(pricing.brute_force(river).revenue)
    assert pricing.solve(hidden.instance, "milp").revenue == pytest.approx(best)


@pytest.mark.parametrize("wrong", [True, False])
@pytest.mark.parametrize("lost", [[1], [0, 1, 2, 3]])
def test_under_scipy_1_14_one_false_proof_is_overruled(monkeypatch, wrong, lost):
    def careless(costs, *, bounds, options, **rest):
        if options["presolve"] == wrong:  # With all four items it is infeasible.
            sides = bounds.lb.copy(), bounds.ub.copy()
            sides[0][lost] = sides[1][lost] = len(lost) > 1
            bounds = scipy.optimize.Bounds(*sides)
        return milp(costs, bounds=bounds, options=options, **rest)

    milp = scipy.optimize.milp
    monkeypatch.setattr(scipy.optimize, "milp", careless)
    monkeypatch.setattr(scipy, "__version__", "1.14.1")
    outcome = solve(knapsack())
    assert outcome.status == "optimal"
    assert (outcome.objective, outcome.bound) == pytest.approx((21, 21))


def hard_knapsack():
    rng, model = random.Random(1), Model(maximize=True)
    items = [model.binary(objective=rng.randint(50, 99)) for _ in range(24)]
    for _ in range(5):
        model.constrain({item: rng.randint(1, 99) for item in items}, upper=600)
    return model


def test_a_run_that_ends_early_has_a_bound_beyond_the_optimum():
    best = solve(hard_knapsack()).objective
    for options, status in (
        (Options(gap=0.2), "optimal"),
        (Options(highs={"mip_max_nodes": 1}), "stopped"),
    ):
        outcome = solve(hard_knapsack(), options)
        assert outcome.status == status
        assert outcome.objective - 1e-6 <= best < outcome.bound < 2 * best


def test_a_model_that_highs_refuses_is_not_called_infeasible():
    session = Session(knapsack())
    session.constrain_all(np.array([[1e16, 0, 0, 0]]), np.array([1e17]))
    with pytest.raises(SolverError, match="Model error"):
        session.solve()


def test_a_linear_program_that_is_cut_short_proves_nothing(monkeypatch):
    def hurried(*arguments, options):
        return linprog(*arguments, options={"maxiter": 1, "presolve": False})

    linprog = scipy.optimize.linprog
    monkeypatch.setattr(scipy.optimize, "linprog", hurried)
    outcome = solve(replace(hard_knapsack(), integer=[False] * 24))
    assert (outcome.status, outcome.values, outcome.bound) == ("stopped", (), np.inf)


@pytest.mark.parametrize("mip", [True, False])
def test_pulp_models_get_values_and_statuses(mip):
    rng, seen = random.Random(3), set()
    for _ in range(30):
        model = boxed(random_program(rng), integer=True)
        model.rows = [row for row in model.rows if row.terms]
        problem, variables = as_problem(model)
        report, exact = problem.solve(pulp_solver(mip=mip)), solve_exactly(model)
        best = best_whole(model) if mip else exact.objective if exact.values else None
        seen.add(status := int(getattr(report, "status", report)))
        assert status == (-1 if best is None else 1)
        if best is not None:
            values = [variable.value() or 0 for variable in variables]
            assert np.dot(model.objective, values) == pytest.approx(best, abs=1e-6)
    assert len(seen) == 2


def test_pulp_models_get_dual_values_and_keep_their_constant():
    problem = pulp.LpProblem("mix", pulp.LpMaximize)
    x, y = problem.add_variable("x", 0), problem.add_variable("y", 0)
    problem += 3 * x + y + 10
    problem += 2 * x + y <= 8
    problem.solve(pulp_solver())
    found = problem.objective.value(), problem.constraints()[0].pi, y.dj
    assert found == pytest.approx((22, 1.5, -0.5))
