"""One search for second-best tolls, from the untolled equilibrium to verified results."""

import contextlib
import math
from collections.abc import Callable, Sequence
from itertools import count
from typing import Any

import numpy as np

from tollkit._util.clock import Clock
from tollkit._util.cores import available_cores, thread_pool
from tollkit._util.distances import Array
from tollkit._util.numeric import TOLERANCE, at_most
from tollkit.congestion.inducing import induces
from tollkit.congestion.model import Flow, Network
from tollkit.congestion.second_best.result import SecondBest
from tollkit.engines.assignment.driver import Assignment
from tollkit.engines.assignment.solve import assign_fully
from tollkit.engines.booths.local_search import LocalSearch, count_booths
from tollkit.engines.booths.toll_polyhedron import TollPolyhedron
from tollkit.engines.second_best import tuning
from tollkit.engines.second_best.booth_selection import BoothSelection
from tollkit.engines.second_best.cordon import search_cordon
from tollkit.engines.second_best.objective import Objective, OutOfTimeError, Problem
from tollkit.errors import SolverError


class SecondBestSolver:
    """Looks for the best tolls up to `caps`, for each number of booths in `levels`, which rise."""

    def __init__(self, network: Network, caps: Array, levels: Sequence[int], clock: Clock):
        self.network, self.caps, self.levels, self.clock = network, caps, levels, clock
        untolled = Assignment(network)
        untolled.load()
        untolled.equilibrate(tuning.UNTOLLED_GAP)
        self.untolled, self._cells = untolled.flow(), untolled.size
        optimum, before = untolled.copy(), clock.elapsed
        optimum.set_costs(np.zeros(len(caps)), externality=1)
        optimum.equilibrate(tuning.FINEST_GAP)
        # Each result is assigned anew, and checked by plain shortest paths.
        check = clock.elapsed - before + tuning.CHECK_SECONDS_A_CELL * self._cells
        self._reserve = min(len(levels) * check, (clock.limit or 0) / 2)
        self.allowed, self._over = count_booths(caps), False
        top = min(levels[-1] + tuning.SPARE_LEVELS, self.allowed)
        self.problem, self.bound = Problem(untolled, optimum, caps, top), optimum.total_time()
        self.frontier = self.problem.frontier

    def _should_stop(self) -> bool:
        left = self.clock.remaining()
        return self._over or (left is not None and left <= self._reserve) or not self._open_levels()

    def _open_levels(self) -> list[int]:
        """Return the levels at which tolls could still do better."""
        unmet = (k for k in self.levels if self.frontier.time(k) > self.bound * (1 + TOLERANCE / 2))
        return [k for k in unmet if 0 < k <= self.allowed]

    def search(
        self, shared: bool, seed: int, progress: Callable[[float, float], None] | None
    ) -> None:
        """Fill the frontier, with one `shared` toll or with a toll for each booth."""

        def report_and_stop() -> bool:
            if progress:
                progress(self.frontier.time(self.levels[-1]), self.bound)
            return self._should_stop()

        if report_and_stop():
            return
        objective = Objective(self.problem, report_and_stop, self.problem.untolled.threads)
        with contextlib.suppress(OutOfTimeError):
            if shared:
                search_cordon(objective)
            else:
                self._select_booths(objective, abs(seed))

    def _select_booths(self, objective: Objective, seed: int) -> None:
        """Construct first tolls, and then improve them, on several threads if the run is timed."""
        self._construct(first := BoothSelection(objective, (seed, 0)))
        # Without a time limit one thread searches, so that the result is always the same.
        threads = min(available_cores(), tuning.MAX_THREADS) if self.clock.limit else 1
        if threads > 1:
            objective.tolled.threads = objective.penalized.threads = 1
        others = (
            BoothSelection(Objective(self.problem, self._should_stop), (seed, n))
            for n in range(1, threads)
        )
        with thread_pool(threads - 1) as pool:
            running = [pool.submit(self._improve, other) for other in others]
            try:
                self._try_first_best(objective, seed)
                self._improve(first)
            finally:
                self._over = True
        for future in running:
            future.result()

    def _construct(self, moves: BoothSelection) -> None:
        marginal = self.problem.optimum.external_costs()
        if (marginal <= self.caps).all():
            moves.objective.time_at(marginal)
        if self.levels[0] >= self.allowed:
            moves.toll_all_links()
        elif levels := self._open_levels():
            moves.open_greedily(levels[-1])
            moves.thin_out(moves.no_tolls, max(levels[0] - 1, 1), tuning.OPENING_SHARE)

    def _try_first_best(self, objective: Objective, seed: int) -> None:
        """Offer few tolls that induce the system optimum, if the limits admit any."""
        if self._cells > tuning.FIRST_BEST_CELLS:
            return
        seconds, most = self.clock.remaining(tuning.FIRST_BEST_TIME_SHARE), self.levels[-1]
        clock = Clock(None if seconds is None else max(seconds, tuning.LEAST_SECONDS))
        polyhedron = TollPolyhedron(self.network, self.problem.optimum.flow(), clock)
        polyhedron.caps = self.caps / polyhedron.unit
        if (start := polyhedron.cheapest(np.ones(polyhedron.size))) is None:
            return
        search = LocalSearch(polyhedron, start, seed)
        for move in range(tuning.TIMED_FIRST_BEST_MOVES if seconds else tuning.FIRST_BEST_MOVES):
            excess = count_booths(search.current) - most
            hopeless = move > tuning.TRIAL_MOVES and excess > max(most, tuning.NEAR_BOOTHS)
            enough = excess <= 0 and len(self.levels) == 1
            if objective.stop() or clock.expired or hopeless or enough:
                break
            search.perturb()
        objective.time_at(tolls := np.minimum(search.current * polyhedron.unit, self.caps))
        if levels := self._open_levels():
            moves = BoothSelection(objective, (seed, 0, 1))
            moves.thin_out(tolls, levels[0], tuning.FIRST_BEST_SHARE)

    def _improve(self, moves: BoothSelection) -> None:
        """Make moves until they have long been fruitless, or the objective says to stop."""
        each = tuning.TIMED_PATIENCE if self.clock.limit else tuning.PATIENCE
        patience, record, last = each * len(self.levels) + tuning.BASE_PATIENCE, math.inf, 0
        with contextlib.suppress(OutOfTimeError):
            for number in count(1):
                total = sum(self.frontier.time(k) for k in self.levels)
                if total < record - tuning.LEAST_PROGRESS * self.problem.delay:
                    record, last = total, number
                if not (levels := self._open_levels()) or number - last > patience:
                    return
                self._move(moves, levels, number)

    def _move(self, moves: BoothSelection, levels: list[int], number: int) -> None:
        """Draw one of the open `levels`, and make the move that suits it."""
        flat = [self.frontier.time(k) == self.frontier.time(k - 1) for k in levels]
        odds = np.where(flat, tuning.FLAT_LEVEL_ODDS, 1)
        booths = int(moves.rng.choice(levels, p=odds / odds.sum()))
        if booths >= self.allowed:
            moves.perturb()
        elif number % (tuning.RESTART_PERIOD * len(levels)) == 0:
            moves.thin_out(moves.no_tolls, levels[0], tuning.RESTART_SHARE)
        else:
            booths += moves.rng.choice(tuning.LEVEL_OFFSETS)
            moves.exchange(max(min(booths, self.frontier.levels), 1))

    def results(self) -> list[SecondBest]:
        """Return each level's best tolls, under an equilibrium that knows nothing of the search."""
        tolls, flow, results = [0.0] * len(self.caps), self.untolled, []
        for lower, level in zip([0, *self.levels], self.levels, strict=False):
            if self.frontier.time(level) < self.frontier.time(lower):
                tolls, flow = self._verify(level, tolls, flow)
            status: Any = "optimal" if at_most(flow.total_time, self.bound) else "feasible"
            bound = min(self.bound, float(flow.total_time))
            results.append(SecondBest(status, bound, tuple(tolls), flow, self.untolled))
        if not results[0].booths and not induces(self.network, self.untolled, results[0].tolls):
            raise SolverError("the equilibrium without tolls was not reached")
        return results

    def _verify(self, level: int, best: list[float], flow: Flow) -> tuple[list[float], Flow]:
        """Return the level's tolls and their equilibrium if that beats `flow`, and else `best`."""
        # Tolls that tie two constant links leave it to chance who takes which.
        for factor in tuning.TIE_FACTORS:
            tolls = np.minimum(factor * self.frontier.tolls(level), self.caps).tolist()
            found = assign_fully(self.network, tolls=tolls)
            if found.total_time < flow.total_time and induces(self.network, found, tolls):
                best, flow = tolls, found
            if flow.total_time <= self.frontier.time(level) * (1 + tuning.CONFIRMED):
                break
        return best, flow
