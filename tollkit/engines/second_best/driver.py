"""One search for second-best tolls, from the untolled equilibrium to verified results."""

import contextlib
import math
import warnings
from collections.abc import Callable, Sequence
from itertools import count
from typing import Any

import numpy as np

from tollkit._util.clock import Clock
from tollkit._util.cores import available_cores, thread_pool
from tollkit._util.distances import Array, search_seconds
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
from tollkit.engines.second_best.stand_in import KnownCycles, StandInObjective
from tollkit.errors import SolverError

_NO_TIME = "the time ran out before the search had found any toll that helps; allow more"
_UNCHECKED = "there was no time to check the tolls for every number of booths; allow more"


class SecondBestSolver:
    """Looks for the best tolls up to `caps`, for each number of booths in `levels`, which rise."""

    def __init__(self, network: Network, caps: Array, levels: Sequence[int], clock: Clock):
        self.network, self.caps, self.levels, self.clock = network, caps, levels, clock
        untolled = Assignment(network)
        untolled.load()
        untolled.equilibrate(tuning.START_GAP)
        self.untolled, self._size = untolled.flow(), untolled.size
        self.allowed, self._over, self._known = count_booths(caps), False, None
        if self._size > (tuning.STAND_IN_SIZE if levels[0] < self.allowed else tuning.LARGE_SIZE):
            self._known = KnownCycles(len(caps))
            untolled.watch = self._known.note
        optimum, before = untolled.copy(), clock.elapsed
        optimum.set_costs(np.zeros(len(caps)), externality=1)
        small = self._size <= tuning.FIRST_BEST_SIZE
        optimum.equilibrate(tuning.FINEST_GAP if small else tuning.START_GAP)
        # Each result is assigned anew, and checked by shortest paths.
        self._check = clock.elapsed - before + search_seconds(network.graph, len(network.demands))
        limit = clock.limit or math.inf
        self._latest = limit * tuning.OVERRUN + min(limit, tuning.GRACE)
        # The first answer may take the search a little past its limit, but nothing else may.
        self._deadline = self._latest - self._check
        self._usual_deadline = limit - max(self._check, min(len(levels) * self._check, limit / 2))
        top = min(levels[-1] + tuning.SPARE_LEVELS, self.allowed)
        self.problem = Problem(untolled, optimum, caps, top)
        self.frontier, self.bound = self.problem.frontier, self.problem.bound

    def _should_stop(self) -> bool:
        late = self.clock.interrupted or self.clock.elapsed >= self._deadline
        return self._over or late or not self._open_levels()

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

        with contextlib.suppress(OutOfTimeError):
            if report_and_stop():
                raise OutOfTimeError
            if shared:
                self._deadline = self._usual_deadline
                search_cordon(Objective(self.problem, report_and_stop))
            else:
                self._select_booths(self._objective(report_and_stop), abs(seed))
            return
        in_vain = self.frontier.time(self.levels[-1]) == self.frontier.time(0)
        if in_vain and self._open_levels() and not self.clock.interrupted:
            warnings.warn(_NO_TIME, stacklevel=4)

    def _objective(self, stop: Callable[[], bool]) -> Objective:
        if self._known:
            return StandInObjective(self.problem, stop, self._known)
        return Objective(self.problem, stop)

    def _select_booths(self, objective: Objective, seed: int) -> None:
        """Construct first tolls, and then improve them, on several threads if the run is timed."""
        self._construct(first := BoothSelection(objective, (seed, 0)))
        # Without a time limit one thread searches, so that the result is always the same.
        threads = min(available_cores(), tuning.MAX_THREADS) if self.clock.limit else 1
        if threads > 1:
            self.problem.untolled.threads = self.problem.optimum.threads = 1
            objective.exact.threads = objective.penalized.threads = 1
        others = (
            BoothSelection(self._objective(self._should_stop), (seed, n)) for n in range(1, threads)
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
        if (marginal <= self.caps).all() and count_booths(marginal) <= self.frontier.levels:
            moves.objective.time_at(marginal)
        moves.toll_overused_links(self._open_levels())
        self._deadline = self._usual_deadline
        if self.levels[0] >= self.allowed:
            moves.toll_all_links()
        elif levels := self._open_levels():
            moves.open_greedily(levels[-1])
            moves.thin_out(moves.no_tolls, max(levels[0] - 1, 1), tuning.OPENING_SHARE)

    def _try_first_best(self, objective: Objective, seed: int) -> None:
        """Offer few tolls that induce the system optimum, if the limits admit any."""
        if self._size > tuning.FIRST_BEST_SIZE:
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
            booths += int(moves.rng.choice(tuning.LEVEL_OFFSETS))
            moves.exchange(max(min(booths, self.frontier.levels), 1))

    def results(self) -> list[SecondBest]:
        """Return each level's best tolls, under an equilibrium that knows nothing of the search."""
        tolls, flow, results = [0.0] * len(self.caps), self.untolled, []
        verified = 0
        for level in self.levels:
            if 0 < level < self.levels[-1] and self.clock.elapsed + 2 * self._check > self._latest:
                warnings.warn(_UNCHECKED, stacklevel=4)
            elif self.frontier.time(level) < self.frontier.time(verified):
                (tolls, flow), verified = self._verify(level, tolls, flow), level
            status: Any = "optimal" if at_most(flow.total_time, self.bound) else "feasible"
            bound = min(self.bound, float(flow.total_time))
            results.append(SecondBest(status, bound, tuple(tolls), flow, self.untolled))
        if not results[0].booths and not induces(self.network, self.untolled, results[0].tolls):
            raise SolverError("the equilibrium without tolls was not reached")
        return results

    def _verify(self, level: int, best: list[float], flow: Flow) -> tuple[list[float], Flow]:
        """Return the level's tolls and their equilibrium if that beats `flow`, and else `best`."""
        error = tuning.ROUGH_ERROR * self.problem.delay if self._known else 0
        # Tolls that tie two constant links leave it to chance who takes which.
        for factor in tuning.TIE_FACTORS:
            tolls = np.minimum(factor * self.frontier.tolls(level), self.caps).tolist()
            found = assign_fully(self.network, tolls=tolls)
            if found.total_time < flow.total_time and induces(self.network, found, tolls):
                best, flow = tolls, found
            if flow.total_time <= self.frontier.time(level) * (1 + tuning.CONFIRMED) + error:
                break
        return best, flow
