"""The first answer, the stand-in, and the end of a search that is short of time."""

import math

import numpy as np
import pytest

from benchmarks.toll_baselines import overused_links
from tollkit import congestion, instances
from tollkit._util.clock import Clock
from tollkit.engines.second_best import tuning
from tollkit.engines.second_best.booth_selection import BoothSelection
from tollkit.engines.second_best.driver import SecondBestSolver
from tollkit.engines.second_best.stand_in import StandInObjective


@pytest.fixture
def with_stand_in(monkeypatch):
    monkeypatch.setattr(tuning, "STAND_IN_SIZE", 0)


def solver_of(town, levels):
    return SecondBestSolver(town, np.full(len(town.links), math.inf), levels, Clock())


@pytest.mark.parametrize("seed", range(4))
def test_the_first_answer_is_never_worse_than_the_plain_script(seed, monkeypatch):
    def no_more(*_):
        return None

    for move in ("open_greedily", "thin_out", "exchange"):
        monkeypatch.setattr(BoothSelection, move, no_more)
    monkeypatch.setattr(SecondBestSolver, "_try_first_best", no_more)
    town = instances.random_town(seed, 4, 4)
    curve = congestion.booth_curve(town, 6)
    scripts = [overused_links(town, booths) for booths in range(7)]
    assert [best.total_time for best in curve] == pytest.approx(np.minimum.accumulate(scripts))
    assert curve[-1].delay_removed > 0


@pytest.mark.parametrize("seed", range(4))
def test_a_stand_in_learns_the_equilibria_that_it_has_seen(seed, with_stand_in):
    town, rng = instances.random_town(seed, 5, 5), np.random.default_rng(seed)
    objective = solver_of(town, [3])._objective(lambda: False)
    assert isinstance(objective, StandInObjective)
    tolls = 8 * objective.natural * (rng.random(len(town.links)) < 0.2)
    true = congestion.equilibrium(town, tolls=tolls.tolist()).total_time
    before = objective.estimate(tolls, 0)
    assert objective.time_at(tolls) == pytest.approx(true, rel=1e-5)
    objective.time_at(0 * tolls)
    after = [objective.estimate(tolls, 0) for _ in range(3)][-1]
    assert abs(after - true) < abs(before - true) / 10


def test_a_search_on_a_stand_in_finds_the_best_of_nine_nodes(with_stand_in):
    nine = instances.nine_node()
    best = congestion.second_best_tolls(nine, booths=3)
    assert best.booths <= 3 and best.total_time <= 2281.74
    assert congestion.induces(nine, congestion.given_flow(nine, best.flow.volumes), best.tolls)


def test_a_curve_that_cannot_check_every_level_keeps_the_last_and_says_so():
    solver = solver_of(instances.nine_node(), [0, 1, 2, 3])
    solver.search(False, 0, None)
    solver._latest, solver._check = 1.0, 1000.0
    with pytest.warns(UserWarning, match="no time to check"):
        assert [best.booths for best in solver.results()] == [0, 0, 0, 3]
