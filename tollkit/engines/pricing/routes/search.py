"""The search for good tolls: cycles of annealing, each finished by a linear program."""

from collections.abc import Callable

import numpy as np

from tollkit._util.distances import Array, distance_table
from tollkit.engines.jit.graph_kernels import forward_star
from tollkit.engines.jit.python_fallback import HAS_JIT, warn_if_slow
from tollkit.engines.pricing.routes import tuning
from tollkit.engines.pricing.routes.annealing import InstanceArrays, Pools, anneal, respond
from tollkit.engines.pricing.routes.tuning import FROZEN, LEAST_REVENUE
from tollkit.engines.pricing.tuning import CAP_ROOM, GAIN, SLOW_CELLS, TIE_DISCOUNT
from tollkit.engines.pricing.workers import Incumbent
from tollkit.pricing.model import Instance
from tollkit.pricing.scale import Scale
from tollkit.solver import Model, Session


def build_arrays(instance: Instance, scale: Scale) -> InstanceArrays:
    """Return the clients who can pay, by origin, and the toll above which each arc is shunned."""
    graph, arcs = instance.graph, list(instance.toll_arcs)
    warn_if_slow(len(instance.clients) * len(arcs) > SLOW_CELLS)
    paying = [k for k, c in enumerate(instance.clients) if instance.margins[k] and c.demand]
    paying.sort(key=instance.ends.__getitem__)
    origins, ends = ([instance.ends[k][side] for k in paying] for side in (0, 1))
    cost = np.array(instance.costs, dtype=float) / scale.cost
    free = np.array(instance.free_lengths, dtype=float) / scale.cost
    tails, heads = [graph.tails[a] for a in arcs], [graph.heads[a] for a in arcs]
    free_cost = np.array([instance.toll_free_costs[k] for k in paying], dtype=float) / scale.cost

    def from_origins(lengths: Array, nodes: list[int]) -> Array:
        return distance_table(graph, lengths, origins, nodes)

    def to_ends(lengths: Array, nodes: list[int]) -> Array:
        return distance_table(graph.reversed(), lengths, ends, nodes)

    near, far = from_origins(cost, tails), to_ends(cost, heads)
    with np.errstate(invalid="ignore"):
        detours = np.fmin(from_origins(free, heads) - near, to_ends(free, tails) - far)
    saving = np.fmin(free_cost[:, None] - near - far, detours) - cost[arcs]
    cap = saving.max(axis=0)
    column = np.full(len(cost), -1, dtype=np.int32)
    column[np.array(arcs)[cap > 0]] = np.arange((cap > 0).sum())
    cost[np.array(arcs)[cap <= 0]] = np.inf
    demand = np.array([instance.clients[k].demand for k in paying], dtype=float) / scale.demand
    ahead = np.ascontiguousarray(to_ends(cost, list(range(len(graph.nodes)))))
    clients = np.array(origins), np.array(ends), demand, free_cost, ahead
    return InstanceArrays(forward_star(graph), cost, column, CAP_ROOM * cap[cap > 0], *clients)


class Search:
    """One thread's tolls and route pools."""

    def __init__(self, arrays: InstanceArrays, incumbent: Incumbent, seed: tuple[int, int]):
        self.arrays, self.incumbent, self.rng = arrays, incumbent, np.random.default_rng(seed)
        clients, arcs = len(arrays.demand), len(arrays.cap)
        slots = max(tuning.FEWEST_SLOTS, min(tuning.SLOTS, tuning.POOL_BYTES // (clients * arcs)))
        self.pools = Pools(
            tolls=arrays.cap / 4,
            member=np.zeros((clients, arcs, slots), dtype=np.int8),
            uses=np.zeros((clients, arcs), dtype=np.int16),
            size=np.ones(clients, dtype=np.int64),
            fixed=np.repeat(arrays.free_cost[:, None], slots, axis=1),
            length=np.zeros((clients, slots)),
            last_chosen=np.zeros((clients, slots), dtype=np.int64),
            tick=np.zeros(1, dtype=np.int64),
        )
        self.chosen, self._all = np.zeros(clients, dtype=np.int64), np.ones(arcs, dtype=bool)
        self.cycles = self._stalled = 0
        self._base: tuple[float, Array] = (0.0, arrays.cap / 2)
        self._unit = max(respond(arrays, self.pools, self.chosen), LEAST_REVENUE) / clients

    def cycle(self, stop: Callable[[], bool], hint: Array | None = None) -> None:
        """Melt this thread's solution, reheat it, or reheat a part of it; then cool it again.

        Given a `hint`, most fresh starts begin from there, and not from a melt.
        """
        rng, pools, melting = self.rng, self.pools, self.cycles < tuning.MELTS
        fresh, best = melting or self._stalled >= tuning.PATIENCE, self.incumbent.tolls
        pools.tolls[:] = self._base[1]
        if fresh and not melting and rng.random() < tuning.BEST_ODDS and len(best):
            self._load(best)
            fresh, self._stalled, self._base = False, 0, (0.0, self._base[1])
        if fresh and hint is not None and rng.random() < tuning.HINT_ODDS:
            self._stalled = tuning.PATIENCE
            self.follow(hint, stop)
            return
        if fresh:
            rounds = min(tuning.FIRST_ROUNDS * tuning.GROWTH**self.cycles, 2 * tuning.ROUNDS)
            self._cool(self._all, tuning.MELTING, rounds, stop)
        elif rng.random() < tuning.LOCAL_ODDS:
            self._cool(self._region(), tuning.LOCAL_HEAT, tuning.LOCAL_ROUNDS, stop)
            self._cool(self._all, (FROZEN, 2 * FROZEN), tuning.LOCAL_ROUNDS // 4, stop)
        else:
            self._cool(self._all, tuning.REHEATING, tuning.ROUNDS, stop)
        revenue = self.polish(stop)
        self._stalled = 0 if fresh or revenue > self._base[0] * (1 + GAIN) else self._stalled + 1
        if fresh or revenue > self._base[0] * (1 - tuning.SETBACK):
            self._base = (revenue if fresh else max(revenue, self._base[0]), pools.tolls.copy())
        self._unit = max(self.incumbent.revenue, LEAST_REVENUE) / len(self.chosen)
        self.cycles += 1

    def _region(self) -> Array:
        """Return the toll arcs of a few routes of one client, as a mask."""
        rng, pools = self.rng, self.pools
        k = rng.choice(len(pools.size), p=pools.size / pools.size.sum())
        routes = rng.integers(pools.size[k], size=rng.integers(1, tuning.REGION_ROUTES + 1))
        return np.asarray(pools.member[k][:, routes].any(axis=1))

    def _cool(
        self, loose: Array, heat: tuple[float, float], rounds: int, stop: Callable[[], bool]
    ) -> None:
        """Anneal from a random temperature in `heat`, in calls short enough to stop in time."""
        rng, pools = self.rng, self.pools
        hot, pull = (np.exp(rng.uniform(*np.log(limits))) for limits in (heat, tuning.PULL))
        ladder = self._unit * np.geomspace(hot, FROZEN, rounds + 1)
        batch = max(1, (tuning.CELLS_A_CALL if HAS_JIT else tuning.PLAIN_CELLS) // pools.uses.size)
        for first in range(0, rounds, batch):
            if stop():
                return
            last, seed = min(first + batch, rounds), int(rng.integers(2**31))
            cooling = ladder[first], ladder[last], last - first
            self._offer(anneal(self.arrays, pools, loose, cooling, pull, seed), pools.tolls)

    def adopt(self, tolls: Array, stop: Callable[[], bool]) -> None:
        """Polish tolls from elsewhere, given by arc index."""
        self._load(tolls)
        self.polish(stop)

    def follow(self, tolls: Array, stop: Callable[[], bool]) -> None:
        """Anneal gently from a hint, given by arc index, and go on from there."""
        self._load(tolls)
        self._cool(self._all, tuning.HINTED, tuning.ROUNDS // 2, stop)
        revenue = self.polish(stop)
        if revenue > self._base[0] or self._stalled >= tuning.PATIENCE:
            self._base, self._stalled = (revenue, self.pools.tolls.copy()), 0
        self.cycles = max(self.cycles, tuning.MELTS)

    def _load(self, tolls: Array) -> None:
        inside = np.clip(tolls[self.arrays.column >= 0], 0, self.arrays.cap)
        self.pools.tolls[:] = inside * (1 - tuning.LOAD_DISCOUNT)

    def polish(self, stop: Callable[[], bool]) -> float:
        """Raise the tolls as far as the clients' present routes allow, while that gains."""
        arrays, pools = self.arrays, self.pools
        revenue = respond(arrays, pools, self.chosen)
        while not stop():
            before = pools.tolls.copy()
            tolls = self._reprice(stop)
            pools.tolls[:] = before if tolls is None else tolls * (1 - TIE_DISCOUNT)
            better = respond(arrays, pools, self.chosen)
            if tolls is not None:
                self._offer(better / (1 - TIE_DISCOUNT), tolls)
            if better <= revenue * (1 + tuning.POLISH_GAIN):
                return max(better, revenue)
            revenue = better
        return revenue

    def _reprice(self, stop: Callable[[], bool]) -> Array | None:
        """Solve van Hoesel's program (4) for the chosen routes, adding rivals as they threaten."""
        arrays, pools, clients = self.arrays, self.pools, np.arange(len(self.chosen))
        routes, fixed = pools.member[clients, :, self.chosen], pools.fixed[clients, self.chosen]
        model = Model(maximize=True)
        for weight, cap in zip((arrays.demand @ routes).tolist(), arrays.cap.tolist(), strict=True):
            model.variable(0 if weight else cap, cap, objective=weight)
        session = Session(model)
        tolls: Array | None = None
        margin = tuning.NEAR_RIVAL * float(np.median(arrays.cap))
        for _ in range(tuning.POLISH_ROUNDS):
            filled = np.arange(pools.fixed.shape[1]) < pools.size[:, None]
            slack = pools.length - (fixed + routes @ pools.tolls)[:, None]
            ks, ps = np.nonzero(filled & (slack < margin))
            if tolls is not None and not len(ks):
                return tolls
            rivals = pools.member[ks, :, ps]
            session.constrain_all(routes[ks] - rivals, pools.fixed[ks, ps] - fixed[ks])
            if stop() or (outcome := session.solve()).status != "optimal":
                return None
            pools.tolls[:] = tolls = np.maximum(np.array(outcome.values, dtype=float), 0)
            respond(arrays, pools, self.chosen)
            margin = tuning.BROKEN
        return None

    def _offer(self, revenue: float, tolls: Array) -> None:
        if revenue > self.incumbent.revenue:
            column = self.arrays.column
            closed = (column < 0) | (tolls >= self.arrays.cap)[column]
            self.incumbent.offer(revenue, np.where(closed, np.inf, tolls[column]))
