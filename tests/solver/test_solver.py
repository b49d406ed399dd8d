import random

import pytest
from scipy.optimize import linprog

from tollkit import InputError
from tollkit._util.numeric import INFINITY
from tollkit.solver import Model, Options, Session, solve, solve_exactly


@pytest.fixture(autouse=True, params=["highspy", "scipy"])
def each_highs(request):
    if request.param == "scipy":
        request.getfixturevalue("without_highspy")


def random_program(rng):
    model = Model(maximize=rng.random() < 0.5)
    for _ in range(rng.randint(1, 4)):
        lower, upper = rng.choice([-INFINITY, -2, 0]), rng.choice([3, 5, INFINITY])
        model.variable(lower, upper, objective=rng.randint(-3, 3))
    for _ in range(rng.randint(1, 6)):
        terms = {v: rng.randint(-3, 3) for v in range(len(model.objective))}
        model.constrain(terms, rng.choice([-INFINITY, -4, 1]), rng.choice([1, 6, INFINITY]))
    return model


def scipy_optimum(model):
    sign, count = -1 if model.maximize else 1, len(model.objective)
    sides = [(1, row, row.upper) for row in model.rows if row.upper < INFINITY]
    sides += [(-1, row, row.lower) for row in model.rows if row.lower > -INFINITY]
    result = linprog(
        [sign * c for c in model.objective],
        [[s * row.terms.get(v, 0) for v in range(count)] for s, row, _ in sides] or None,
        [s * limit for s, _, limit in sides] or None,
        bounds=list(zip(model.lower, model.upper, strict=True)),
    )
    return sign * result.fun if result.status == 0 else None


@pytest.mark.parametrize("engine", [solve, solve_exactly, lambda model: Session(model).solve()])
def test_linear_programs_agree_with_scipy(engine):
    rng = random.Random(1)
    for _ in range(200):
        model = random_program(rng)
        outcome, expected = engine(model), scipy_optimum(model)
        assert (outcome.status == "optimal") == (expected is not None)
        if expected is not None:
            assert outcome.objective == pytest.approx(expected, abs=1e-7)
            value = sum(c * x for c, x in zip(model.objective, outcome.values, strict=True))
            assert value == pytest.approx(expected, abs=1e-7)


def knapsack():
    model = Model(maximize=True)
    items = [model.binary(objective=value) for value in (10, 13, 7, 8)]
    model.constrain(zip(items, (5, 7, 4, 4), strict=True), upper=11)
    return model


@pytest.mark.parametrize("solver", [None, "highs", "scip"])
def test_named_solvers_give_value_and_bound(solver):
    outcome = solve(knapsack(), Options(time_limit=10, start=[1, 0, 0, 0]), solver)
    assert outcome.status == "optimal"
    assert (outcome.objective, outcome.bound) == pytest.approx((21, 21))
    assert list(outcome.values) == pytest.approx([0, 1, 0, 1])


def test_no_time_gives_no_false_bound():
    assert solve(knapsack(), Options(time_limit=0)).bound >= 21


def test_unknown_solver_is_named():
    with pytest.raises(InputError, match=r"'abacus' is not installed.*HiGHS"):
        solve(knapsack(), solver="abacus")


@pytest.mark.parametrize(
    ("values", "allowed"),
    [
        ([0, 1, 0, 1], True),
        ([1e-6, 1 - 1e-6, 0, 1], True),
        ([1, 1, 0, 0], False),
        ([0.5, 0, 0, 0], False),
        ([-1, 1, 1, 1], False),
        ([0, 0, 2, 0], False),
        ([float("nan"), 0, 0, 0], False),
    ],
)
def test_a_solution_must_meet_rows_bounds_and_integrality(values, allowed):
    assert knapsack().allows(values) == allowed


def test_a_row_that_highs_refuses_does_not_take_the_others_with_it():
    model = Model(maximize=True)
    x, y = model.variable(0, 10, objective=1), model.variable(0, 1, objective=1)
    model.constrain({x: 1}, upper=1)
    model.constrain({y: 1e16}, upper=1e16)
    assert solve(model).objective == 2


@pytest.mark.parametrize("integer", [False, True])
@pytest.mark.parametrize(("weight", "most"), [(1e15, 1e15), (1e14, 1e20)])
def test_a_row_that_highs_leaves_out_gives_no_false_proof(weight, most, integer):
    model = Model(maximize=True)
    model.constrain({model.variable(0, 1e7, objective=1, integer=integer): weight}, upper=most)
    outcome = solve(model)
    assert (outcome.status, list(outcome.values)) == ("stopped", [])
    assert outcome.bound >= most / weight


def test_a_row_that_highs_leaves_out_does_not_make_a_model_unbounded():
    model = Model(maximize=True)
    model.constrain({model.variable(objective=1): 1e15}, upper=1e15)
    assert solve(model).status == "stopped"


def test_a_row_that_highs_leaves_out_keeps_its_number():
    model = Model(maximize=True)
    x = model.variable(0, 5, objective=1)
    for weight, most in (1e15, 1e16), (1, 2), (1, 3):
        model.constrain({x: weight}, upper=most)
    session = Session(model)
    session.drop_rows([1])
    assert session.solve().objective == 3
