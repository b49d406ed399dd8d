"""Alternating the local search and the Benders bound until they meet, or time runs out."""

import contextlib
from collections.abc import Callable

import numpy as np

from tollkit._util.clock import Clock
from tollkit._util.distances import Array
from tollkit.congestion.inducing import certify, induces, marginal_tolls
from tollkit.congestion.model import Booths, Flow, Network
from tollkit.engines.booths import tuning
from tollkit.engines.booths.benders_bound import BendersBound
from tollkit.engines.booths.local_search import LocalSearch, count_booths
from tollkit.engines.booths.toll_polyhedron import TollPolyhedron
from tollkit.engines.jit.python_fallback import is_toy
from tollkit.errors import InputError, SolverError

Progress = Callable[[int, int], None] | None


class BoothSolver:
    """Keeps the best tolls. Work is counted in linear programs, so that runs repeat."""

    def __init__(self, network: Network, flow: Flow, clock: Clock, solver: str, progress: Progress):
        self.clock, self.progress = clock, progress
        self.polyhedron = TollPolyhedron(network, flow, clock)
        self.bound = BendersBound(self.polyhedron, solver)
        self.large = len(network.links) >= tuning.LARGE_LINKS
        self.offers: list[Array] = []
        """Tolls on ever fewer links. A check is slow, so they get it at the end, last first."""

    @property
    def booths(self) -> int:
        return count_booths(self.offers[-1]) if self.offers else self.polyhedron.size + 1

    @property
    def done(self) -> bool:
        return self.clock.expired or self.booths <= self.bound.value

    def offer(self, tolls: Array) -> None:
        if count_booths(tolls) < self.booths:
            self.offers.append(tolls)
            self.report()

    def report(self) -> None:
        if self.progress and self.offers:
            self.progress(self.booths, self.bound.value)

    def run(self, seed: int) -> Booths:
        polyhedron, ones = self.polyhedron, np.ones(self.polyhedron.size)
        if induces(polyhedron.network, polyhedron.flow, [0] * len(ones)):
            self.offer(0 * ones)
        weights = ones if self.large else polyhedron.revenue_weights()
        start = None if self.done else polyhedron.cheapest(weights)
        if start is not None:
            self.offer(start)
            search = LocalSearch(polyhedron, start, seed)
            if (sparse := search.reweight(ones)) is not None:
                search.current = min(start, sparse, key=count_booths)
            self.offer(search.current)
            self._alternate(search)
        return self._best()

    def _best(self) -> Booths:
        """Return the fewest booths that pass the check, be they only the marginal-cost tolls."""
        polyhedron, network, flow = self.polyhedron, self.polyhedron.network, self.polyhedron.flow
        found = [(tolls * polyhedron.unit).tolist() for tolls in self.offers]
        for tolls in sorted([marginal_tolls(network, flow), *found], key=np.count_nonzero):
            with contextlib.suppress(SolverError):
                bound = min(self.bound.value, sum(map(bool, tolls)))
                return certify(network, flow, tolls, bound, "search")
        if polyhedron.infeasible and not found:
            raise InputError("no tolls induce this flow")
        raise SolverError("no inducing tolls were found")

    def _alternate(self, search: LocalSearch) -> None:
        """In each round solve the master problem, add cuts, and then search for as long."""
        effort, timed = tuning.FIRST_EFFORT, self.clock.limit is not None
        while not self.done:
            before, chosen = self.polyhedron.solves, self.bound.hitting_set(search.current)
            self.report()
            proposed = needed = chosen.sum()
            if timed and self.large and self.booths > tuning.HOPELESS_RATIO * proposed:
                self._search(search, effort)
            elif (needed := self._cut(search, chosen, effort)) is None:
                return
            else:
                self._search(search, max(self.polyhedron.solves - before, tuning.FIRST_EFFORT))
            # With no bound to meet and no time limit, end once the solver's links lead nowhere.
            fruitless = proposed >= self.booths or proposed == needed
            if fruitless and not self.bound.can_rise and not timed:
                return
            effort = min(2 * effort, tuning.MAX_EFFORT)

    def _cut(self, search: LocalSearch, chosen: Array, effort: int) -> int | None:
        """Cut off `chosen` and hitting sets near it. Return the size to which the last one grew.

        Returns None if an untimed run is stuck, at links that fail by too little to prove it.
        """
        polyhedron, bound, nearby = self.polyhedron, self.bound, chosen.copy()
        last, size = polyhedron.solves + effort, chosen.sum()
        while not self.done:
            unproved = bound.add_cuts(chosen) and not self._try_links(search, chosen)
            if unproved and chosen.sum() == bound.value and not self.clock.limit:
                return None
            if polyhedron.solves > last or not bound.can_rise:
                break
            if (found := bound.nearby_hitting_set(nearby, size)) is None:
                break
            chosen, nearby = found.copy(), found
        return int(chosen.sum())

    def _try_links(self, search: LocalSearch, links: Array) -> bool:
        """Return whether tolls on `links` suffice. The search takes them if they are no worse."""
        tolls = self.polyhedron.cheapest(np.ones(len(links)), links)
        if tolls is not None and count_booths(tolls) <= count_booths(search.current):
            search.current = tolls
            self.offer(tolls)
        return tolls is not None

    def _search(self, search: LocalSearch, effort: int) -> None:
        last = self.polyhedron.solves + effort
        while self.polyhedron.solves < last and not self.done:
            if not is_toy(self.polyhedron.cells):
                search.pivot_walk()
                self.offer(search.current)
            for _ in range(0 if self.large or self.done else tuning.PERTURBATIONS):
                search.perturb()
                self.offer(search.current)
