"""The polyhedron of inducing tolls, as a linear program with one variable for each link.

Node potentials would add a variable for each origin and node. Here they are replaced by cycles,
which are added only when violated, so the program stays small and re-solves in milliseconds.
"""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from tollkit._util.clock import Clock
from tollkit._util.distances import Array
from tollkit._util.numeric import INFINITY, TOLERANCE
from tollkit.congestion.inducing import induces
from tollkit.congestion.model import Flow, Network
from tollkit.engines.booths import violated_cycles
from tollkit.engines.booths.tuning import CLEAR_VIOLATION, FLOW_RESIDUE, UNUSED_WEIGHT
from tollkit.engines.jit.graph_kernels import forward_star
from tollkit.engines.jit.python_fallback import kernels_for
from tollkit.graph import dijkstra
from tollkit.solver import Model, Options, Session

_SETTINGS: dict[str, bool | int | float | str] = {
    "primal_feasibility_tolerance": TOLERANCE,
    "presolve": "off",
    "simplex_strategy": 0,
}


class TollPolyhedron:
    """Tolls are in units of the average travel time of a link, so that tolerances are relative."""

    def __init__(self, network: Network, flow: Flow, clock: Clock):
        self.network, self.flow, self.clock = network, flow, clock
        self.size, nodes = len(network.links), len(network.nodes)
        self.volumes = np.array(flow.volumes, dtype=float)
        self.unit = float(flow.total_time / (self.volumes.sum() or 1)) or 1.0
        self.times = np.array(flow.times, dtype=float) / self.unit
        self.caps = np.full(self.size, INFINITY)
        """The highest toll that each link may have."""
        self.solves = 0
        self.infeasible = False
        """Whether the last linear program was proved to have no solution, and not just stopped."""
        self.conflicts: list[frozenset[int]] = []
        """Sets of links of which at least one needs a booth, read off single cycles."""
        self.rows: list[tuple[Array, Array, float, bool]] = []
        """The cycles so far: links, signs, right side, and whether they are equations."""
        self.cells = len(network.demands) * self.size
        self._kernels = kernels_for(violated_cycles, self.cells)
        self._star = forward_star(network.graph)
        self._barred = np.isin(np.arange(nodes), list(network.barred))
        self._known: set[frozenset[tuple[int, int]]] = set()
        model = Model()
        for _ in network.links:
            model.variable()
        self._session = Session(model)
        self._trees = np.full((len(network.demands), nodes), -1, dtype=np.int32)
        self._orders = np.full((len(network.demands), nodes + 1), -1, dtype=np.int32)
        self._depths: list[dict[int, int]] = []
        for b, origin in enumerate(network.demands):
            if not clock.expired:  # If it has, no program will be solved.
                self._add_origin(b, origin)

    def _add_origin(self, b: int, origin: int) -> None:
        """Choose the tree of the heaviest links, and make every other used link tie with it."""
        graph, used = self.network.graph, self.flow.by_origin[self.network.nodes[origin]]
        lengths = [INFINITY] * self.size
        for link, volume in used.items():
            lengths[link] = 1 / float(volume) if volume else INFINITY
        tree, demands = dijkstra(graph, lengths, origin), self.network.demands[origin]
        residue = FLOW_RESIDUE * min(demands.values())
        links = [e for e in used if used[e] > residue and tree.distance[graph.tails[e]] < INFINITY]
        depth = {origin: 0}
        for node in [*demands, *(end for e in links for end in (graph.tails[e], graph.heads[e]))]:
            for link in () if node in depth else tree.path(node):
                depth.setdefault(graph.heads[link], depth[graph.tails[link]] + 1)
                self._trees[b, graph.heads[link]] = link
        self._orders[b, : len(depth)] = list(depth)
        self._depths.append(depth)
        for link in links:
            if link != self._trees[b, graph.heads[link]]:
                self._add_cycle(b, [link], equal=True)

    def _add_cycle(self, b: int, detour: Sequence[int], equal: bool = False) -> bool:
        """Require that `detour`, last link first, is no cheaper than the tree; say if new."""
        graph, depth = self.network.graph, self._depths[b]
        signs = Counter(detour)
        start, end = graph.tails[detour[-1]], graph.heads[detour[0]]
        while start != end:
            if depth[start] >= depth[end]:
                signs[link := int(self._trees[b, start])] += 1
                start = graph.tails[link]
            else:
                signs[link := int(self._trees[b, end])] -= 1
                end = graph.tails[link]
        if (key := frozenset(signs.items())) in self._known:
            return False
        self._known.add(key)
        if equal:
            self._known.add(frozenset((link, -sign) for link, sign in key))
        need = -sum(self.times[link] * sign for link, sign in signs.items())
        self._session.constrain(signs, need, need if equal else INFINITY)
        self.rows.append((np.array(list(signs)), np.array(list(signs.values())), need, equal))
        if need > CLEAR_VIOLATION or (equal and need < -CLEAR_VIOLATION):
            self.conflicts.append(frozenset(link for link, sign in key if sign * need > 0))
        return True

    def cheapest(self, weights: Array, allowed: Array | None = None) -> Array | None:
        """Return inducing tolls of least weighted sum, on `allowed` links alone.

        Returns None if there are none, or if time runs out.
        """
        everyone = range(self.size)
        upper = self.caps if allowed is None else np.where(allowed, self.caps, 0)
        self._session.set_objective(everyone, weights.tolist())
        self._session.set_bounds(everyone, [0] * self.size, upper.tolist())
        while not self.clock.expired:
            self.solves += 1
            outcome = self._session.solve(Options(self.clock.remaining(), highs=_SETTINGS))
            self.infeasible = outcome.status == "infeasible"
            if outcome.status != "optimal":
                return None
            tolls = np.array(outcome.values, dtype=float)
            tolls[tolls < TOLERANCE] = 0
            if not self._separate(tolls):
                return tolls
        return None

    def _separate(self, tolls: Array) -> int:
        """Add the cycles that `tolls` violate, and return how many were new."""
        cost, trees, orders = self.times + tolls, self._trees, self._orders
        found = self._kernels.shortcuts(self._star, cost, self._barred, trees, orders, TOLERANCE)
        return sum(self._add_cycle(b, detour) for b, *detour in found)

    def conflict(self, allowed: Array) -> Array | None:
        """Return links outside `allowed` of which one needs a booth, or None if none is proved.

        Minimize the tolls outside. If that is positive, the dual solution combines cycles into an
        inequality that only links with a positive coefficient can satisfy.
        """
        weights = np.where(allowed, 0.0, 1.0)
        tolls = self.cheapest(weights)
        if tolls is None or tolls @ weights <= CLEAR_VIOLATION:
            return None
        return np.flatnonzero(~allowed & (weights - self._session.reduced_costs() > TOLERANCE))

    def verified(self, tolls: Array) -> tuple[float, ...] | None:
        """Return `tolls` in the network's units, if shortest paths confirm that they induce."""
        real = tuple((tolls * self.unit).tolist())
        return real if induces(self.network, self.flow, real) else None

    def revenue_weights(self) -> Array:
        """Return each link's volume, with a trace on unused links so that their tolls stay low."""
        unused = UNUSED_WEIGHT * (self.volumes == 0)
        return np.asarray(self.volumes / (self.volumes.mean() or 1) + unused)
