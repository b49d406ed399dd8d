"""Jobs that improve tolls and a bound: in threads while the caller keeps time, or else in turn."""

import atexit
import threading
import time
import warnings
from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from tollkit._util.clock import Clock
from tollkit._util.cores import has_threads
from tollkit._util.distances import Array
from tollkit.engines.pricing import tuning
from tollkit.pricing.model import Instance
from tollkit.pricing.scale import Scale

Progress: TypeAlias = Callable[[float, float, float], None]


class Incumbent:
    """The best tolls that any thread has found, by arc index and in the units of a `Scale`."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self.revenue, self.tolls = 0.0, np.empty(0)

    def offer(self, revenue: float, tolls: Array) -> None:
        with self._lock:
            if revenue > self.revenue * (1 + tuning.NEW_BEST):
                self.tolls, self.revenue = tolls, revenue


class Workers:
    """What a run's threads share. Revenue and `bound` are in the units of `scale`."""

    def __init__(self, instance: Instance, clock: Clock, gap: float, seed: int):
        self.instance, self.clock, self.gap, self.seed = instance, clock, gap, abs(seed)
        self.scale, self.incumbent = Scale.of(instance), Incumbent()
        self.bound = float(instance.lp_bound) / self.scale.revenue
        self.reserve = tuning.RESERVE
        """The seconds that are kept for verifying the answer."""
        self.finished, self._failures = False, list[BaseException]()
        self.threaded = has_threads()
        self._later = 0.0
        """Without threads, the seconds that are kept for the jobs whose turn is still to come."""
        self._report: Callable[[], None] = lambda: None

    def left(self) -> float:
        """Return the seconds that remain for searching."""
        remaining = self.clock.remaining()
        return float("inf") if remaining is None else remaining - self.reserve - self._later

    def within(self, gap: float) -> bool:
        return self.bound - self.incumbent.revenue <= gap * self.bound

    def stop(self) -> bool:
        if not self.threaded:
            self._report()
        return self.finished or self.left() <= 0 or self.within(self.gap)

    def work(self, jobs: list[Callable[[], None]], progress: Progress | None, least: float) -> None:
        """Run `jobs` until it is time to stop. Report at `least` that revenue."""
        due = 0.0

        def report() -> None:
            nonlocal due
            if progress and (elapsed := self.clock.elapsed) >= due:
                due, unit = elapsed + tuning.POLL, self.scale.revenue
                progress(elapsed, max(self.incumbent.revenue * unit, least), self.bound * unit)

        self._report = report
        (self._side_by_side if self.threaded else self._in_turn)(jobs)
        if not len(self.incumbent.tolls) and not self.clock.interrupted:
            warnings.warn("time ran out before the search began; allow more", stacklevel=5)

    def _in_turn(self, jobs: list[Callable[[], None]]) -> None:
        """Give each job an equal share of the time, and whatever the earlier ones have left."""
        share = max(self.left(), 0.0) / len(jobs) if self.clock.limit else 0.0
        for done, job in enumerate(jobs, 1):
            self._later = share * (len(jobs) - done)
            if not self.stop():
                job()

    def _side_by_side(self, jobs: list[Callable[[], None]]) -> None:
        threads = [threading.Thread(target=self._do, args=(job,), daemon=True) for job in jobs]
        for thread in threads:
            thread.start()
        try:
            while not self.stop() and any(thread.is_alive() for thread in threads):
                self._report()
                time.sleep(tuning.POLL)
        finally:
            self.finished = True
        for thread in threads:
            hurried = self.clock.limit and not self.within(self.gap)
            thread.join(tuning.HURRIED_JOIN if hurried else tuning.JOIN)
            if thread.is_alive():
                # A thread that comes back from the solver while Python exits aborts the process.
                atexit.register(thread.join, tuning.JOIN_AT_EXIT)
        for error in self._failures:
            raise error

    def _do(self, job: Callable[[], None]) -> None:
        try:
            job()
        except BaseException as error:
            self._failures.append(error)
            self.finished = True
