"""A quick stand-in for a large network: its traffic may move only round cycles seen in use.

An equilibrium spends nearly all its time in looking for shortcuts, and under one set of tolls after
another it finds much the same. So a descent does without that search. Tolls that promise a record
then get a true equilibrium, which adds the cycles that were missing.
"""

from collections.abc import Callable, Iterable

import numpy as np

from tollkit._util.distances import Array
from tollkit.engines.assignment.bushes import Bushes
from tollkit.engines.assignment.driver import Assignment
from tollkit.engines.booths.local_search import count_booths
from tollkit.engines.second_best import tuning
from tollkit.engines.second_best.objective import Objective, Point, Problem


class KnownCycles:
    """Pairs of segments, each as the bytes of its cells' codes. Threads may share it."""

    def __init__(self, links: int):
        self._links, self._pairs = links, dict[tuple[bytes, bytes], None]()

    def _codes(self, bushes: Bushes) -> Array:
        """Return for each cell a number that tells its origin and link."""
        origins = np.arange(len(bushes.first) - 1, dtype=np.int64)
        return np.asarray(np.repeat(origins * self._links, np.diff(bushes.first)) + bushes.links)

    def note(self, bushes: Bushes, moved: Array) -> None:
        """Keep the cycles of `bushes` that are marked in `moved`."""
        codes = self._codes(bushes)[bushes.cells]
        for start, middle, end in bushes.cycles.reshape(-1, 3)[moved].tolist():
            one, other = sorted((codes[start:middle].tobytes(), codes[middle:end].tobytes()))
            self._pairs[one, other] = None

    def stand_in(self, traffic: Assignment) -> Assignment:
        """Return a copy of `traffic` that has only the known cycles, and is only to be shifted."""
        segments = [segment for pair in list(self._pairs) for segment in pair]
        slots = np.frombuffer(b"".join(segments), np.int64)
        codes, cells = np.unique(slots, return_inverse=True)
        ends = np.cumsum([0, *map(len, segments)], dtype=np.int32) // slots.itemsize
        cycles = np.column_stack([ends[:-1:2], ends[1::2], ends[2::2]]).ravel()
        flow, own = np.zeros(len(codes)), self._codes(traffic.bushes)
        _, here, there = np.intersect1d(codes, own, assume_unique=True, return_indices=True)
        flow[here] = traffic.bushes.flow[there]
        links = (codes % self._links).astype(np.int32)
        return traffic.copy(Bushes(ends[:0], links, flow, cycles, cells.astype(np.int32)))


class StandInObjective(Objective):
    """An objective whose two assignments are stand-ins. A third gives the true equilibria."""

    def __init__(self, problem: Problem, stop: Callable[[], bool], known: KnownCycles):
        super().__init__(problem, stop)
        self._known = known
        self._renew()

    def _renew(self) -> None:
        self.tolled = self._known.stand_in(self.exact)
        self.penalized = self.tolled.copy()

    def _approach(self, traffic: Assignment, gap: float) -> None:
        """Leave `traffic` as it is: new costs have already moved it round the known cycles."""
        self._require_time()

    def estimate(self, tolls: Array, gap: float) -> float:
        self.tolled.set_costs(tolls)
        return self.tolled.total_time()

    def time_at(self, tolls: Array, gap: float = tuning.TRUSTED_GAP) -> float:
        exact = self.exact
        exact.set_costs(tolls)
        rough = tuning.ROUGH_GAP * (1 - self.problem.bound / exact.total_time())
        exact.equilibrate(max(gap, rough), lambda _: self.stop())
        self._require_time()
        exact.shift()
        self.frontier.offer(tolls, exact.total_time())
        self._renew()
        return exact.total_time()

    def descend(self, tolls: Array, links: Array, smoothings: Iterable[float], steps: int) -> Point:
        for smoothing in smoothings:
            self.caps = np.minimum(self.problem.caps, 2 * tolls + tuning.TRUST * self.natural)
            tolls = (point := super().descend(tolls, links, [smoothing], steps)).tolls
            record = self.frontier.time(count_booths(tolls))
            if point.time < record - tuning.WORTH_CONFIRMING * (record - self.problem.bound):
                self.time_at(tolls)
                point = self.at(tolls, smoothing)
        return point
