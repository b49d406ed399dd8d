"""Running search and bound side by side, within one time limit."""

import math
import threading
import time
from bisect import bisect_right
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from itertools import accumulate
from statistics import median_low
from typing import TYPE_CHECKING

import numpy as np

from tollkit._util.clock import Clock
from tollkit._util.distances import Array
from tollkit._util.numeric import TOLERANCE, Number, at_most, common_denominator, divide, simplify
from tollkit.engines.pricing.routes import tuning
from tollkit.engines.pricing.routes.route_milp import RouteProgram
from tollkit.engines.pricing.routes.tuning import SAFE_SHARE
from tollkit.engines.pricing.workers import Progress, Workers
from tollkit.pricing.certify import (
    SOLVER_ACCURACY,
    certify,
    proof_gap,
    resolvable,
    with_solver_bound,
)
from tollkit.pricing.fixed_paths import price_paths
from tollkit.pricing.model import Instance, Solution
from tollkit.pricing.response import respond
from tollkit.pricing.routes import MAX_STOPS, GateDistances, Route
from tollkit.solver import BOUND_ONLY, DEFAULT_SOLVER, Options, has_highspy, solve

if TYPE_CHECKING:
    from tollkit.engines.pricing.routes.search import Search


def list_routes(
    instance: Instance, tables: GateDistances, limit: int, stop: Callable[[], bool] = lambda: False
) -> list[list[Route] | None]:
    """Return each client's undominated routes, cheapest first, or None past `limit`.

    If `stop` becomes true first, every client gets None.
    """
    from tollkit.engines.pricing.list_routes_jit import cheapest_routes

    if tables.free.dtype == object:  # Doubles would round these costs.
        return [None] * len(instance.clients)
    arcs, free, listed = instance.toll_arcs, np.ascontiguousarray(tables.free), []
    limits = limit, tuning.MOST_TOLL_ARCS, tuning.STEPS_A_ROUTE * limit
    for goal in range(len(arcs), len(free)):
        if stop():
            return [None] * len(instance.clients)
        slack = 0.0 if instance.exact else TOLERANCE * free[goal, goal]
        arrays = free, tables.own, tables.least[:, goal].copy(), np.arange(len(arcs))
        stops, costs, cutoff = cheapest_routes(arrays, goal, limits, slack, True)
        # A complete list takes one spare row, which is the toll-free route.
        count = np.count_nonzero(costs < cutoff) + 1 if cutoff == free[goal, goal] else 0
        routes = (
            Route(tables.units.number(cost), tuple(arcs[s] for s in row if s != goal))
            for cost, row in zip(costs[:count].tolist(), stops[:count].tolist(), strict=True)
        )
        listed.append(sorted(routes) or None)
    return listed


def _affordable(listed: list[list[Route] | None], seconds: float) -> list[list[Route] | None]:
    """Return the shortest lists, as many as the time allows. The other clients get flows."""
    sizes = sorted(len(routes) for routes in listed if routes)
    budget = tuning.ROUTES_A_SECOND * min(seconds, tuning.MOST_SECONDS)
    fitting = bisect_right(list(accumulate(sizes)), budget)
    most = max([tuning.FEW_ROUTES, *sizes[:fitting]])
    return [routes if routes and len(routes) <= most else None for routes in listed]


class RouteEngine(Workers):
    """One thread anneals throughout. Another tightens the relaxation, branches while there is hope
    of closing the gap, and then anneals from the relaxation's tolls."""

    def __init__(self, instance: Instance, clock: Clock, solver: str, seed: int):
        needed = proof_gap(instance, instance.lp_bound) or SOLVER_ACCURACY
        gap = needed / 2 if instance.exact else tuning.FLOAT_GAP
        super().__init__(instance, clock, gap, seed)
        self.solver, self._preparing = solver, threading.Lock()
        self.hint: Array | None = None
        """The tolls that the tightened relaxation suggests."""
        self._annealing_pays = self.threaded or clock.limit is not None
        """On the only thread, it would just delay a proof that has all the time that it needs."""

    def run(self, progress: Progress | None) -> Solution:
        # The answer if the search has no time to begin. It also tells how long verifying takes.
        started, instance = time.monotonic(), self.instance
        guess = divide(median_low(margin for margin in instance.margins if margin), 2)
        best = certify(instance, dict.fromkeys(instance.toll_arcs, guess), "auto")
        self.reserve += tuning.VERIFYING * (time.monotonic() - started)
        self.work([partial(self._search, n) for n in (0, 1)], progress, float(best.revenue))
        if len(self.incumbent.tolls):
            best = max(self._certified(self.incumbent.tolls), best, key=lambda s: s.revenue)
        return with_solver_bound(instance, best, self.bound * self.scale.revenue, self.gap)

    def _certified(self, scaled: Array) -> Solution:
        """Return the search's tolls in the instance's own numbers, with no tie lost to rounding."""
        instance, unit = self.instance, common_denominator(self.instance.costs)
        tolls: dict[int, Number] = {}
        for arc in instance.toll_arcs:
            toll = float(scaled[arc]) * self.scale.cost
            if toll == math.inf:
                tolls[arc] = instance.closing_toll
            elif instance.exact:
                units = (Fraction(toll) * unit).limit_denominator(tuning.DENOMINATOR)
                tolls[arc] = divide(simplify(units), unit)
            else:
                tolls[arc] = toll
        solution = certify(instance, tolls, "auto")
        if at_most(self.incumbent.revenue * self.scale.revenue * SAFE_SHARE, solution.revenue):
            return solution
        lowered = certify(instance, {arc: t * SAFE_SHARE for arc, t in tolls.items()}, "auto")
        if instance.exact and self.within(self.gap):  # An optimum must be exact.
            lowered = certify(instance, price_paths(instance, lowered.paths) or {}, "auto")
        return max(solution, lowered, key=lambda s: s.revenue)

    def _search(self, number: int) -> None:
        # Loading the compiler is slow, so it happens here, while the calling thread keeps time.
        with self._preparing:
            from tollkit.engines.pricing.routes.search import Search, build_arrays

            arrays = build_arrays(self.instance, self.scale)
            search = Search(arrays, self.incumbent, (self.seed, number))
        if number:
            self._prove(search)
        elif not self.threaded:  # The proof waits for its turn.
            cycles = tuning.FIRST_TURN if self._annealing_pays else 0
            self._anneal_while(search, lambda: search.cycles < cycles)
            return
        while not self.stop():
            search.cycle(self.stop, self.hint)

    def _prove(self, search: "Search") -> None:
        instance, clock = self.instance, self.clock
        search.cycle(self.stop)
        if len(instance.toll_arcs) + len(instance.clients) > MAX_STOPS or not resolvable(instance):
            if clock.limit is None:  # Neither a bound nor the clock would end the search.
                self._anneal_while(search, lambda: search.cycles < tuning.BLIND_CYCLES)
                self.finished = True
            return
        tables = GateDistances(instance)
        listed = list_routes(instance, tables, tuning.MANY_ROUTES, self.stop)
        listed = _affordable(listed, self.left())
        size = sum(len(routes or instance.arcs) for routes in listed)
        if self.stop() or (size > tuning.MOST_VARIABLES and clock.limit is not None):
            return
        program = RouteProgram(instance, self.scale, tables, listed)
        self.bound = min(self.bound, program.margin_bound)
        self._add_cuts(program)
        if self.hint is not None and self._annealing_pays:
            for _ in range(tuning.HINT_CYCLES):
                search.follow(self.hint, self.stop)
        if clock.limit is not None:
            self._anneal_while(search, lambda: not self.within(tuning.HOPEFUL_GAP), self.hint)
        if not self.stop():
            self._branch(program, search)

    def _add_cuts(self, program: RouteProgram) -> None:
        """Add rounds of cuts, until the last few have closed too little of the gap."""
        from tollkit.engines.pricing.routes.pair_cuts import relaxations

        def seconds() -> float | None:
            if self.threaded or not (limit := self.clock.limit):
                return self.clock.remaining()
            return self.left() - tuning.AFTER_CUTS * limit

        history = [math.inf] * tuning.TAIL_ROUNDS
        for bound, values in relaxations(program, seconds):
            self._tighten(bound)
            self.hint = program.typical_tolls(values)
            history.append(bound)
            gain, gap = history.pop(0) - bound, bound - self.incumbent.revenue
            if self.stop() or gain < tuning.TAIL * gap:
                return

    def _branch(self, program: RouteProgram, search: "Search") -> None:
        instance, clock = self.instance, self.clock

        def watch(bound: float) -> bool:
            self._tighten(bound)
            return self.stop()

        def adopt(values: Sequence[Number]) -> None:
            tolls = np.zeros(len(instance.arcs))
            for arc, variable in program.toll.items():
                crossed = any(values[c[arc]] > 0.5 for c in program.crossings if arc in c)
                tolls[arc] = values[variable] if crossed else math.inf
            search.adopt(tolls, lambda: self.finished)

        highs = self.solver == DEFAULT_SOLVER and has_highspy()
        if self.threaded and not highs:
            cycles, share = tuning.HEAD_START
            end = share * (clock.limit or math.inf)
            self._anneal_while(search, lambda: search.cycles < cycles and clock.elapsed < end)
        start = self._start(program)
        limit = clock.remaining(tuning.HIGHS_TIME if highs else tuning.OTHER_TIME)
        options = Options(limit, tuning.SOLVER_GAP * self.gap, start, watch, adopt, BOUND_ONLY)
        outcome = solve(program.model, options, self.solver)
        if outcome.values:
            adopt(outcome.values)
        self._tighten(float(outcome.bound))
        self.finished |= outcome.status == "optimal" or clock.limit is None

    def _tighten(self, bound: float) -> None:
        """Accept a solver's bound, unless the revenue in hand refutes it."""
        if bound >= self.incumbent.revenue * (1 - SOLVER_ACCURACY):
            self.bound = min(self.bound, bound)

    def _anneal_while(
        self, search: "Search", wanted: Callable[[], bool], hint: Array | None = None
    ) -> None:
        while not self.stop() and wanted():
            search.cycle(self.stop, hint)

    def _start(self, program: RouteProgram) -> Sequence[float] | None:
        """Return the incumbent as a solution of the program, if it is one."""
        if not len(scaled := self.incumbent.tolls):
            return None
        tolls = (scaled * self.scale.cost * float(SAFE_SHARE)).tolist()
        paths = respond(self.instance, {arc: tolls[arc] for arc in self.instance.toll_arcs}).paths
        return program.completed(paths, self.clock.remaining(tuning.START_TIME))
