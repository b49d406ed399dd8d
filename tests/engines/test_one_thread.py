"""The engines with neither threads nor highspy, as in a browser."""

import pytest

from tollkit import congestion, instances, pricing
from tollkit._util import clock as clocks
from tollkit._util.clock import Clock
from tollkit.cli.console import Progress
from tollkit.engines.pricing.city.driver import CityEngine
from tollkit.engines.pricing.routes.driver import RouteEngine
from tollkit.engines.pricing.workers import Workers

pytestmark = pytest.mark.usefixtures("without_highspy", "without_threads")


@pytest.fixture
def ticking(monkeypatch):
    """A clock that moves a hundredth of a second whenever it is read."""
    ticks = iter(range(10**9))
    monkeypatch.setattr(clocks, "_now", lambda: next(ticks) / 100)


def grid(seed):
    return instances.random_grid(seed, 4, 5, clients=4, toll_share=0.35)


@pytest.mark.parametrize(("seed", "limit"), [(0, None), (1, None), (2, 1000), (3, None)])
def test_the_route_engine_proves_the_optimum(seed, limit):
    instance, reports = grid(seed), []
    engine = RouteEngine(instance, Clock(limit), "HiGHS", 0)
    found = engine.run(lambda *report: reports.append(report))
    best = pricing.solve(instance, "branch-and-bound").revenue
    assert (found.status, found.revenue) == ("optimal", best)
    assert reports
    assert all(revenue - 1e-6 <= best <= bound + 1e-6 for _, revenue, bound in reports)


def test_the_city_engine_has_time_for_both_tolls_and_a_bound(ticking):
    instance = instances.hoesel_example_4()
    found = CityEngine(instance, Clock(20), 0).run(None)
    best = pricing.brute_force(instance).revenue
    assert 0.8 * best <= found.revenue <= best <= found.bound < instance.lp_bound


@pytest.mark.parametrize(("most", "ends"), [(100, [5, 10]), (1, [1, 10])])
@pytest.mark.filterwarnings("ignore:time ran out")
def test_jobs_share_the_time_and_pass_on_what_they_leave(ticking, most, ends):
    workers, ended = Workers(instances.hoesel_example_4(), Clock(10), 0.0, 0), []

    def job(seconds):
        while not workers.stop() and workers.clock.elapsed < seconds:
            pass
        ended.append(workers.clock.elapsed)

    workers.work([lambda: job(most), lambda: job(100)], None, 0.0)
    assert ended == pytest.approx(ends, abs=0.2)


def test_the_nine_node_network_gets_its_five_booths():
    """Hearn and Ramana (1998) give the number."""
    network = instances.nine_node()
    found = congestion.fewest_booths(network, congestion.system_optimum(network))
    assert (found.status, found.booths) == ("optimal", 5)


def test_a_command_does_without_its_line_of_progress(capsys):
    with Progress() as progress:
        progress.show("working")
        print("done")
    assert tuple(capsys.readouterr()) == ("done\n", "")
