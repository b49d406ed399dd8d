"""Total time as a function of the tolls, smoothed so that it can be descended.

With B the Beckmann function under the tolls and S the total time, the smoothed time is

    ( min (B + e S) - min B ) / e.

It tends to the total time at equilibrium as e tends to 0, has no kinks, and has fewer local minima
the larger e is. Its gradient is the difference of the two minimising flows, over e.
"""

from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from tollkit._util.distances import Array
from tollkit.engines.assignment.driver import Assignment
from tollkit.engines.booths.local_search import count_booths
from tollkit.engines.second_best import tuning
from tollkit.engines.second_best.frontier import Frontier


class OutOfTimeError(Exception):
    """Ends a search from inside an evaluation."""


@dataclass(frozen=True)
class Point:
    """Tolls with the smoothed `value` and `gradient`, and the total `time` at their equilibrium."""

    tolls: Array
    value: float
    gradient: Array
    time: float


class Problem:
    """What the threads share: tolls up to `caps` are to bring `untolled` near the `optimum`."""

    def __init__(self, untolled: Assignment, optimum: Assignment, caps: Array, levels: int):
        self.untolled, self.optimum, self.caps = untolled, optimum, caps
        self.frontier = Frontier(len(caps), levels, untolled.total_time())
        self.bound = optimum.total_time()
        self.delay = untolled.total_time() - self.bound
        """The time that tolls could save at best."""


class Objective:
    """One thread's two assignments, moved from one equilibrium to the next.

    `tolled` minimises B, and `penalized` B + e S. All tolls that it tries go to the `frontier`.
    """

    def __init__(self, problem: Problem, stop: Callable[[], bool]):
        self.problem, self.frontier, self.stop = problem, problem.frontier, stop
        self.caps, self.delay = problem.caps, problem.delay
        external, volume = problem.untolled.external_costs(), problem.untolled.roads.volume
        typical = (external * volume).sum() / volume.sum()
        self.natural = np.minimum(self.caps, np.maximum(external, typical))
        """For each link, a toll of the size that could matter there."""
        self.tolled, self.penalized = problem.untolled.copy(), problem.optimum.copy()
        self.exact = self.tolled
        """The assignment whose equilibria are true ones."""
        self.penalty = np.zeros(len(self.caps))
        """Added to the smoothed time for each unit of each toll, to make tolls sparse."""
        self._accuracy = tuning.DESCENT_GAP * self.delay / problem.untolled.total_time()

    def _require_time(self) -> None:
        if self.stop():
            raise OutOfTimeError

    def _approach(self, traffic: Assignment, gap: float) -> None:
        traffic.equilibrate(max(gap, tuning.FINEST_GAP), lambda _: self.stop())
        self._require_time()

    def estimate(self, tolls: Array, gap: float) -> float:
        """Bring `tolled` near the equilibrium under `tolls`, and return its total time."""
        return self.time_at(tolls, gap)

    def time_at(self, tolls: Array, gap: float = tuning.TRUSTED_GAP) -> float:
        """Return the total time at the equilibrium under `tolls`."""
        self.tolled.set_costs(tolls)
        self._approach(self.tolled, gap)
        if self.tolled.total_time() < self.frontier.time(count_booths(tolls)):
            if self.tolled.gap > tuning.TRUSTED_GAP:
                self._approach(self.tolled, tuning.TRUSTED_GAP)
            self.frontier.offer(tolls, self.tolled.total_time())
        return self.tolled.total_time()

    def at(self, tolls: Array, smoothing: float) -> Point:
        """Return the smoothed time and its gradient at `tolls`, cut to the caps."""
        tolls = np.clip(tolls, 0, self.caps)
        gap = self._accuracy * min(smoothing, 1) ** tuning.GAP_EXPONENT
        time = self.estimate(tolls, gap)
        set_penalized_costs(self.penalized, tolls, smoothing)
        self._approach(self.penalized, gap)
        value, gradient = value_and_gradient(self.tolled, self.penalized, smoothing)
        return Point(tolls, value + _dot(self.penalty, tolls), gradient + self.penalty, time)

    def descend(self, tolls: Array, links: Array, smoothings: Iterable[float], steps: int) -> Point:
        """Improve the tolls on `links` by up to `steps` steps of L-BFGS at each of `smoothings`."""
        for smoothing in smoothings:
            tolls = (point := self._lbfgs(self.at(tolls, smoothing), links, smoothing, steps)).tolls
        return point

    def _lbfgs(self, point: Point, links: Array, smoothing: float, steps: int) -> Point:
        pairs: deque[tuple[Array, Array]] = deque(maxlen=tuning.MEMORY)
        enough = tuning.LEAST_DESCENT * self.delay * smoothing / (1 + smoothing) ** 2
        for _ in range(steps):
            tolls, gradient = point.tolls[links], point.gradient[links]
            free = np.where(gradient > 0, tolls > 0, tolls < self.caps[links]) & (gradient != 0)
            if not free.any():
                break
            scale = np.maximum(self.natural[links], tolls)[free].mean()
            reach = min(smoothing**0.5, tuning.MAX_REACH) * scale
            direction = np.zeros(len(point.tolls))
            history = [(s[free], y[free]) for s, y in pairs]
            direction[links[free]] = _direction(gradient[free], history, reach)
            before, point = point, self._line_search(point, direction, smoothing, enough)
            if before.value - point.value >= enough:
                pairs.append((point.tolls[links] - tolls, point.gradient[links] - gradient))
            elif pairs and point is before:
                pairs.clear()  # The curvature misled, so try straight downhill.
            else:
                break
        return point

    def _line_search(self, start: Point, way: Array, smoothing: float, enough: float) -> Point:
        """Return a lower point, if possible one where the slope has eased, or else `start`."""
        low, high, step, best = 0.0, np.inf, 1.0, start
        for _ in range(tuning.TRIALS):
            change = np.clip(start.tolls + step * way, 0, self.caps) - start.tolls
            hope = -_dot(start.gradient, change)
            if hope < tuning.LEAST_HOPE * enough and high < np.inf:
                break
            point = self.at(start.tolls + change, smoothing)
            if point.value < best.value:
                best, low = point, step
                if high < np.inf or -_dot(point.gradient, change) < tuning.EASED_SLOPE * hope:
                    break
                step *= tuning.GROWTH
            elif low:
                break
            else:
                # Go to the lowest point of the parabola with this slope and these two values.
                high, rise = step, point.value - start.value
                shrink = hope / (2 * (hope + rise)) if hope > 0 else tuning.BLIND_SHRINK
                step *= max(shrink, tuning.LEAST_SHRINK)
        return best


def set_penalized_costs(traffic: Assignment, tolls: Array, smoothing: float) -> None:
    """Give `traffic` the costs of B + e S, divided by 1 + e."""
    traffic.set_costs(tolls / (1 + smoothing), externality=smoothing / (1 + smoothing))


def value_and_gradient(
    tolled: Assignment, penalized: Assignment, smoothing: float
) -> tuple[float, Array]:
    """Return the smoothed time and its gradient, from the minimisers of B and of B + e S."""
    value = (1 + smoothing) * penalized.beckmann() - tolled.beckmann()
    return value / smoothing, (penalized.roads.volume - tolled.roads.volume) / smoothing


def _direction(gradient: Array, pairs: list[tuple[Array, Array]], reach: float) -> Array:
    """Return the step of L-BFGS, from pairs of a past step and the change of gradient along it.

    Without any, it is the step downhill in which no toll changes by more than `reach`.
    """
    products = ((s, y, _dot(s, y), np.sqrt(_dot(s, s) * _dot(y, y))) for s, y in pairs)
    curved = [(s, y, sy) for s, y, sy, size in products if sy > tuning.LEAST_CURVATURE * size]
    if not curved:
        return np.asarray(-gradient * reach / np.abs(gradient).max())
    step, weights = -gradient, []
    for s, y, sy in reversed(curved):
        weights.append(_dot(s, step) / sy)
        step = step - weights[-1] * y
    _, y, sy = curved[-1]
    step *= sy / _dot(y, y)
    for (s, y, sy), weight in zip(curved, reversed(weights), strict=True):
        step += (weight - _dot(y, step) / sy) * s
    return step


def _dot(one: Array, other: Array) -> float:
    """Return the scalar product without BLAS, whose rounding differs between processors."""
    return float((one * other).sum())
