"""An assignment in progress. It can be copied, tolled, and brought to equilibrium again."""

import copy
import math
from collections.abc import Callable, Hashable, Mapping
from concurrent.futures import Executor
from itertools import chain, islice, pairwise

import numpy as np

from tollkit._util.cores import available_cores, thread_pool
from tollkit._util.distances import Array
from tollkit._util.numeric import Number
from tollkit.congestion.model import Flow, Network
from tollkit.engines.assignment import bushes, flow_shifts, link_costs, tuning
from tollkit.engines.assignment.bushes import Bushes
from tollkit.engines.assignment.shortest_paths import streets_of
from tollkit.engines.jit.python_fallback import kernels_for
from tollkit.errors import InputError


class Assignment:
    """Each origin's traffic on its bush."""

    def __init__(self, network: Network):
        origins, nodes = len(network.demands), len(network.nodes)
        if origins * (nodes + len(network.links)) > tuning.MAX_SIZE:
            raise InputError(f"origins times nodes and links may be at most {tuning.MAX_SIZE:,}")
        self.network, self.streets = network, streets_of(network)
        self.roads, self.bushes = link_costs.empty_roads(network), _bushes([{}] * origins)
        self._orders = np.full((origins, nodes), -1, np.int32)
        self._free, self._factor = self.roads.constant.copy(), self.roads.factor.copy()
        self._owner = np.repeat(np.arange(len(network.links)), np.diff(self.roads.terms))
        self.gap, self.size = math.inf, origins * len(network.links)
        threads = min(available_cores(), tuning.MAX_THREADS, self.size // tuning.SIZE_A_THREAD)
        self.threads = max(threads, 1)
        self._costs, self._bush, self._shift = (
            kernels_for(module, self.size) for module in (link_costs, bushes, flow_shifts)
        )
        self.watch: Callable[[Bushes, Array], None] | None = None
        """Called after each shift, with a mask of the cycles round which traffic moved."""
        self._require_finite()

    def _terms(self, volume: Array) -> Array:
        """Return the terms of the latencies that vary, at these volumes."""
        # Unlike **, this gives the same last digit with and without vector instructions.
        loads = np.float_power((volume / self.roads.capacity)[self._owner], self.roads.power)
        return np.asarray(self._factor * loads)

    def _require_finite(self) -> None:
        """Refuse a link whose time would overflow if all the traffic took it."""
        with np.errstate(over="ignore"):
            worst = self._terms(self.streets.demand.sum()) * (1 + self.roads.power)
        for link in self._owner[~(worst < tuning.MAX_COST)]:
            raise InputError(
                f"the time on {self.network.links[link]} can overflow; check its capacity and power"
            )

    def set_costs(self, tolls: Array, externality: float = 0.0) -> None:
        """Let drivers pay `tolls`, and the share `externality` of the delay that they cause."""
        self.roads.constant[:], self.gap = self._free + tolls, math.inf
        self.roads.factor[:] = self._factor * (1 + externality * self.roads.power)
        self.shift()

    def shift(self) -> None:
        """Move traffic round the cycles in hand, which costs far less than finding new ones."""
        closing = self.bushes.cells[self.bushes.cycles[::3]]
        before = self.bushes.flow[closing]
        self._shift.shift_flows(self.roads, self.bushes, tuning.BUDGET * self._orders.size)
        if self.watch:
            self.watch(self.bushes, self.bushes.flow[closing] != before)

    def load(self, start: Flow | None = None) -> None:
        """Put the demand on the roads, in the shares of the flow `start` if there is one."""
        if start is not None:
            labels = (self.network.nodes[origin] for origin in self.network.demands)
            self.bushes = _bushes([start.by_origin.get(label, {}) for label in labels])
            if ((self.bushes.links < 0) | (self.bushes.links >= len(self._free))).any():
                raise InputError("the flow to start from uses a link that the network lacks")
        self.equilibrate(math.inf)
        self.shift()
        self.gap = math.inf

    def copy(self, bushes: Bushes | None = None) -> "Assignment":
        """Return a copy or, with other `bushes`, one that can be shifted but not equilibrated."""
        twin = copy.copy(self)
        twin.roads = copy.deepcopy(self.roads)
        own = bushes or self.bushes
        twin.bushes = own._replace(flow=own.flow.copy())
        twin._orders, twin.watch = (
            (self._orders[:0], None) if bushes else (self._orders.copy(), self.watch)
        )
        return twin

    def equilibrate(self, goal: float, stop: Callable[[float], bool] = lambda gap: False) -> None:
        """Shift traffic until the relative gap is at most `goal`, or no longer falls, or until
        `stop`, which is given the gap before each round, says so."""
        best, stalled = math.inf, 0
        with thread_pool(self.threads - 1) as pool:
            while self._update_bushes(pool) > goal:
                best, stalled = (self.gap, 0) if self.gap < best else (best, stalled + 1)
                limit = tuning.ROUNDING_PATIENCE if best < tuning.ROUNDING_GAP else tuning.PATIENCE
                if stop(self.gap) or stalled > limit:
                    break
                self.shift()

    def _update_bushes(self, pool: Executor) -> float:
        """Update the bushes side by side, and return the gap. No digit depends on the threads."""
        roads, least = self.roads, np.zeros(len(self._orders))
        self._costs.sum_volumes(roads, self.bushes.links, self.bushes.flow)
        cost = np.fmin(roads.cost, tuning.MAX_COST)  # The kernels need finite distances.

        def update(part: Array) -> Bushes:
            known = self.streets, cost, self.bushes, self._orders
            new: Bushes = self._bush.update_bushes(*known, part, least)
            return new

        own, *others = np.array_split(np.arange(len(least)), self.threads)
        waiting = [pool.submit(update, part) for part in others]
        self.bushes = _joined([update(own), *(future.result() for future in waiting)])
        paid = float((roads.volume * roads.cost).sum())
        self.gap = max((paid - float(least.sum())) / paid, 0.0) if paid else 0.0
        self._costs.sum_volumes(roads, self.bushes.links, self.bushes.flow)
        return self.gap

    def total_time(self) -> float:
        volume = self.roads.volume
        congested = volume[self._owner] * self._terms(volume)
        return float((volume * self._free).sum() + congested.sum())

    def beckmann(self) -> float:
        """Return the Beckmann function of the costs that drivers feel."""
        roads, volume = self.roads, self.roads.volume
        areas = volume[self._owner] * self._terms(volume) * roads.factor / self._factor
        return float((volume * roads.constant).sum() + (areas / (1 + roads.power)).sum())

    def external_costs(self) -> Array:
        """Return x l'(x) for each link."""
        terms = self._terms(self.roads.volume) * self.roads.power
        return np.bincount(self._owner, terms, len(self._free)).astype(float)

    def flow(self) -> Flow:
        """Return the present flow. It keeps a copy of this assignment, for `resumed`."""
        network, volume, (first, cells, flows, _, _) = self.network, self.roads.volume, self.bushes
        used, by_origin = np.flatnonzero(flows), _Resumable()
        ends, by_origin.assignment = pairwise(np.searchsorted(used, first).tolist()), self.copy()
        pairs = zip(cells[used].tolist(), flows[used].tolist(), strict=True)
        for origin, (start, end) in zip(network.demands, ends, strict=True):
            by_origin[network.nodes[origin]] = dict(islice(pairs, end - start))
        terms = self._terms(volume)
        times = self._free + np.bincount(self._owner, terms, len(volume))
        areas = volume[self._owner] * terms / (1 + self.roads.power)
        return Flow(
            volumes=tuple(volume.tolist()),
            times=tuple(times.tolist()),
            by_origin=by_origin,
            total_time=self.total_time(),
            beckmann=float((volume * self._free).sum() + areas.sum()),
            relative_gap=self.gap,
            _links=network.links,
        )


class _Resumable(dict[Hashable, dict[int, float]]):
    """Each origin's volumes, with the `assignment` that found them. A copy is a plain `dict`."""

    assignment: Assignment | None = None

    def __reduce__(self) -> tuple[type, tuple[object]]:
        return dict, (dict(self),)


def resumed(network: Network, start: Flow | None) -> Assignment | None:
    """Return a copy of the assignment that found `start`, if it was one on this very `network`."""
    kept = getattr(start and start.by_origin, "assignment", None)
    return kept.copy() if isinstance(kept, Assignment) and kept.network is network else None


def _bushes(volumes: list[Mapping[int, Number]]) -> Bushes:
    """Return bushes with these volumes by link, and no cycles."""
    first, none = np.cumsum([0, *map(len, volumes)]).astype(np.int32), np.zeros(0, np.int32)
    flows = chain.from_iterable(each.values() for each in volumes)
    cells = np.fromiter(chain.from_iterable(volumes), np.int32)
    return Bushes(first, cells, np.fromiter(flows, float), none, none)


def _joined(parts: list[Bushes]) -> Bushes:
    """Return the bushes of consecutive groups of origins as one."""
    whole = parts[0]
    for first, cells, flow, cycles, slots in parts[1:]:
        size, places = len(whole.links), len(whole.cells)
        moved = first[1:] + size, cells, flow, cycles + places, slots + size
        whole = Bushes(*map(np.concatenate, zip(whole, moved, strict=True)))
    return whole
