"""Running a city's search and its bound side by side, and ending in time to verify the tolls."""

import math
import time
from collections.abc import Callable
from fractions import Fraction

import numpy as np

from tollkit._util.clock import Clock
from tollkit._util.distances import Array
from tollkit._util.numeric import Number, common_denominator, divide
from tollkit.engines.pricing.city import tuning
from tollkit.engines.pricing.city.lagrangian_bound import LagrangianBound
from tollkit.engines.pricing.city.route_terms import list_terms
from tollkit.engines.pricing.city.search import CitySearch, build_city
from tollkit.engines.pricing.tuning import TABLE_TOLL_ARCS
from tollkit.engines.pricing.workers import Progress, Workers
from tollkit.pricing.certify import SOLVER_ACCURACY, certify, with_solver_bound
from tollkit.pricing.model import Instance, Solution
from tollkit.pricing.response import respond


class CityEngine(Workers):
    """One thread anneals. Another lowers the bound, and then anneals from the best tolls so far."""

    def __init__(self, instance: Instance, clock: Clock, seed: int):
        super().__init__(instance, clock, SOLVER_ACCURACY / 2, seed)
        self.grain = _grain(instance) if instance.exact else 0
        self.city = build_city(instance, self.scale, float(self.grain) / self.scale.cost)
        verifying = _seconds_to_verify(instance, self.own_numbers(self._start()))
        self.reserve += verifying + min(verifying, tuning.SPARE_TIME * (clock.limit or 0))

    def run(self, progress: Progress | None) -> Solution:
        self.work([self._search, self._lower_bound_then_search], progress, 0.0)
        best = certify(self.instance, self.own_numbers(self._best()), "auto")
        return with_solver_bound(self.instance, best, self.bound * self.scale.revenue)

    def _best(self) -> Array:
        return self.incumbent.tolls if len(self.incumbent.tolls) else self._start()

    def _start(self) -> Array:
        """Return the first guess: on every toll arc, a quarter of the median margin."""
        margins, tolls = np.array(self.instance.margins, float), np.zeros(len(self.city.cost))
        guess, grain = np.median(margins[margins > 0]) / 4 / self.scale.cost, self.city.grain
        tolls[self.city.toll_arcs] = grain * np.ceil(guess / grain) if grain else guess
        return tolls

    def own_numbers(self, scaled: Array) -> list[Number]:
        """Return the search's tolls in the instance's own units, and exact if it is."""
        if not self.grain:
            return list((scaled * self.scale.cost).tolist())
        return [divide(round(toll / self.city.grain), 1 / Fraction(self.grain)) for toll in scaled]

    def _schedule(self, steps: float, share: float = 1.0) -> Callable[[int], float]:
        """Return how far along a task is that ends after `steps`, or `share` of the time left."""
        start, seconds = self.clock.elapsed, max(share * self.left(), tuning.LEAST_SECONDS)
        return lambda step: max(step / steps, (self.clock.elapsed - start) / seconds)

    def _search(self) -> None:
        search = CitySearch(self.city, self.incumbent, (self.seed, 0))
        search.load(self._start())
        search.climb(tuning.FIRST_CLIMB, self.stop)
        self._anneal(search, tuning.HOT)

    def _anneal(self, search: CitySearch, heat: float) -> None:
        if self.clock.limit is None:
            search.anneal(heat, self._schedule(tuning.SWEEPS), self.stop)
            return
        while not self.stop():
            search.anneal(heat, self._schedule(math.inf), self.stop)
            search.load(self._best())
            heat /= 2

    def _lower_bound_then_search(self) -> None:
        if len(self.instance.toll_arcs) <= TABLE_TOLL_ARCS:
            self._lower_bound()
        if self.clock.limit and not self.stop():
            search = CitySearch(self.city, self.incumbent, (self.seed, 1))
            search.load(self._best())
            self._anneal(search, tuning.HOT if self.left() > self.clock.limit / 2 else tuning.WARM)

    def _lower_bound(self) -> None:
        budget = int(min(tuning.TERMS_A_SECOND * max(self.left(), 1), tuning.MOST_TERMS))
        if (terms := list_terms(self.instance, self.scale, budget, self.stop)) is None:
            return
        relaxation = LagrangianBound(terms, self.instance, self.scale)
        done, step = self._schedule(tuning.STEPS, tuning.BOUND_TIME), 0
        while not self.stop() and (share := done(step)) < 1:
            self.bound, step = min(self.bound, relaxation.improve(share)), step + 1
        if not self.stop():
            self.bound = min(self.bound, relaxation.bound())


def _grain(instance: Instance) -> Number:
    """Return a step for exact tolls that divides every cost, and is small beside the margins."""
    step = Fraction(1, common_denominator(instance.costs))
    while tuning.GRAINS * step > max(instance.margins):
        step /= 10
    return step


def _seconds_to_verify(instance: Instance, tolls: list[Number]) -> float:
    """Return the time to keep for `certify`, as estimated from a sample of the origins."""
    origins = list(instance.by_origin.values())
    sampled = origins[:: tuning.SAMPLED_ORIGINS]
    sample = instance.with_clients([instance.clients[k] for ks in sampled for k in ks])
    start = time.monotonic()
    respond(sample, tolls)
    return tuning.VERIFYING * (time.monotonic() - start) * len(origins) / len(sampled)
