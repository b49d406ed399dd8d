"""Choosing the booths: thinning out good tolls on all links, and then opening and closing a few."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from tollkit._util.distances import Array
from tollkit.engines.booths.local_search import count_booths
from tollkit.engines.second_best import tuning
from tollkit.engines.second_best.objective import Objective, Point


class BoothSelection:
    """One thread's moves. What they find goes to the frontier of the `objective`."""

    def __init__(self, objective: Objective, seed: Sequence[int]):
        self.objective, self.frontier = objective, objective.frontier
        self.links, self.rng = np.flatnonzero(objective.problem.caps), np.random.default_rng(seed)
        self.no_tolls = np.zeros(len(objective.caps))

    def refine(self, tolls: Array, links: Array, smoothings: Sequence[float], steps: int) -> None:
        """Descend through `smoothings`, and on to the finest while a best result is in sight."""
        point = self.objective.descend(tolls, links, smoothings, steps)
        for smoothing in tuning.FINE_SMOOTHINGS:
            best = self.frontier.time(min(count_booths(point.tolls), self.frontier.levels))
            if point.value > best or point.time > best + tuning.PROMISING * self.objective.delay:
                return
            point = self.objective.descend(point.tolls, links, [smoothing], steps)

    def toll_overused_links(self, levels: Sequence[int]) -> None:
        """Try shares of the marginal-cost tolls, on the links whose excess traffic does most harm.

        It is the cheapest answer, at three equilibria for each level, so it comes first.
        """
        problem, links = self.objective.problem, self.links
        external = problem.optimum.external_costs()
        harm = external * (problem.untolled.roads.volume - problem.optimum.roads.volume)
        ranked = links[np.argsort(-harm[links], kind="stable")]
        for booths in reversed(levels):
            tolls = self.no_tolls.copy()
            tolls[ranked[:booths]] = external[ranked[:booths]]
            for share in tuning.MARGINAL_SHARES:
                self.objective.time_at(np.minimum(share * tolls, problem.caps))

    def toll_all_links(self) -> None:
        """Toll all the links that may be tolled, from the coarsest smoothing to the finest."""
        self.refine(self.no_tolls, self.links, tuning.COARSE_SMOOTHINGS, tuning.OPENING_STEPS)

    def perturb(self) -> None:
        """Disturb some of the best tolls, and descend again from a random smoothing."""
        rng, tolls = self.rng, self.frontier.tolls(len(self.links))
        chosen = self.links[rng.random(len(self.links)) < rng.choice(tuning.RESET_SHARES)]
        tolls[chosen] = self.objective.natural[chosen] * rng.choice(tuning.RESET_TOLLS, len(chosen))
        coarse = tuning.COARSE_SMOOTHINGS[rng.integers(len(tuning.COARSE_SMOOTHINGS) - 1) :]
        smoothings = np.array(coarse) * rng.lognormal(0, tuning.SMOOTHING_NOISE)
        self.refine(tolls, self.links, smoothings.tolist(), int(rng.choice(tuning.PERTURBED_STEPS)))

    def open_greedily(self, booths: int) -> None:
        """Put the booths where the first toll helps most."""
        point = self.objective.at(self.no_tolls, tuning.GUESS_SMOOTHING)
        links = self._promising(point, booths, noise=0)
        self.refine(point.tolls, links, tuning.COARSE_SMOOTHINGS[::2], tuning.BRIEF_STEPS)

    def thin_out(self, tolls: Array, least: int, share: float) -> None:
        """Close about that `share` of the booths, again and again, until `least` are left."""
        smoothing = self.rng.choice(tuning.THINNING_SMOOTHINGS)
        steps = 1 if tolls.any() else tuning.COLD_STEPS
        tolls = self._descend(tolls, self.links, smoothing, steps).tolls
        penalty = tuning.FIRST_PENALTY * self.objective.delay / max(count_booths(tolls), 1)
        while (booths := count_booths(tolls)) > least:
            sparse = self._penalize(tolls, penalty, smoothing)
            aim = max(min(int(booths * (1 - share)), booths - 1), least)
            if count_booths(sparse) < min(aim, booths * (1 - 2 * share)):
                penalty, sparse = penalty / 2, tolls
            elif count_booths(sparse) > aim:
                penalty *= 2
            most = booths - 1 - int(booths * share / tuning.FORCED_SHARE_DIVISOR)
            kept = self._heaviest(sparse, max(aim, most), tuning.THINNING_NOISE)
            tolls = self._descend(sparse, kept, smoothing, tuning.USUAL_STEPS).tolls
            if len(kept) <= self.frontier.levels:
                self.refine(tolls, kept, [tuning.THINNED_SMOOTHING], tuning.USUAL_STEPS)

    def _penalize(self, tolls: Array, penalty: float, smoothing: float) -> Array:
        """Descend with about `penalty` on each booth, and return the tolls.

        Booths in a row share one toll, and each seems light. The penalty gathers it into one.
        """
        kept = np.flatnonzero(tolls)
        noise = self.rng.lognormal(0, tuning.THINNING_NOISE, len(tolls))
        offset = tuning.PENALTY_OFFSET * np.median(tolls[kept])
        self.objective.penalty = penalty / (tolls + offset) * noise
        sparse = self._descend(tolls, kept, smoothing, tuning.LONG_STEPS).tolls
        self.objective.penalty = np.zeros(len(tolls))
        return sparse

    def exchange(self, booths: int) -> None:
        """Take the best tolls of a level near `booths`, close a few booths, and open others."""
        draw: Callable[[Sequence[float]], Any] = self.rng.choice
        tolls = self.frontier.tolls(max(booths + draw(tuning.SOURCE_OFFSETS), 0))
        smoothing = float(draw(tuning.EXCHANGE_SMOOTHINGS))
        self.objective.estimate(tolls, tuning.RANKING_GAP)
        kept = self._heaviest(tolls, booths - draw(tuning.CLOSED), draw(tuning.CLOSING_NOISES))
        point = self._descend(tolls, kept, smoothing, tuning.PROBE_STEPS)
        room = booths - count_booths(point.tolls) + draw(tuning.SPARE)
        opened = self._promising(point, room, draw(tuning.OPENING_NOISES))
        kept = np.union1d(np.flatnonzero(point.tolls), opened)
        point = self._descend(point.tolls, kept, smoothing, tuning.USUAL_STEPS)
        while len(kept := np.flatnonzero(point.tolls)) > booths:
            kept = self._heaviest(point.tolls, (len(kept) + booths) // 2, tuning.TRIMMING_NOISE)
            point = self._descend(point.tolls, kept, smoothing, tuning.BRIEF_STEPS)
        # The smoothed time lies below the true one, and only rises as the smoothing is taken away.
        for factor in tuning.SHARPENINGS:
            if point.value > self.frontier.time(booths):
                return
            point = self._descend(point.tolls, kept, smoothing / factor, tuning.LONG_STEPS)
        self.refine(point.tolls, kept, tuning.FINE_SMOOTHINGS[:1], tuning.FINAL_STEPS)

    def _descend(self, tolls: Array, links: Array, smoothing: float, steps: int) -> Point:
        """Close all booths but those on `links`, and improve the tolls there."""
        kept = np.zeros(len(tolls))
        kept[links] = tolls[links]
        return self.objective.descend(kept, links, [smoothing], steps)

    def _promising(self, point: Point, count: int, noise: float) -> Array:
        """Return `count` links without a booth, on which a natural toll should save much time."""
        free = self.links[point.tolls[self.links] == 0]
        gains = np.maximum(-point.gradient[free], 0) * self.objective.natural[free]
        return self._best(free, gains + tuning.LEAST_GAIN * gains.max(initial=0), count, noise)

    def _heaviest(self, tolls: Array, count: int, noise: float) -> Array:
        """Return the `count` booths with the most toll times traffic turned away."""
        booths, before = np.flatnonzero(tolls), self.objective.problem.untolled.roads.volume
        turned = np.abs(before - self.objective.tolled.roads.volume)
        weights = tolls * (turned + tuning.LEAST_DIVERSION * before)
        return self._best(booths, weights[booths], count, noise)

    def _best(self, links: Array, merits: Array, count: int, noise: float) -> Array:
        ranks = np.argsort(-merits * self.rng.lognormal(0, noise, len(links)), kind="stable")
        return np.sort(links[ranks[: max(count, 0)]])
