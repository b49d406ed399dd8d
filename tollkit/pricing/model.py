"""The pricing game: a leader sets tolls, then each client takes a cheapest path."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any, Literal, TypeAlias

from tollkit._util.distances import distances_to
from tollkit._util.html_table import data_frame, html_table
from tollkit._util.numeric import INFINITY, Number, as_amount, is_exact, show, simplify
from tollkit._util.wording import count
from tollkit.errors import InputError
from tollkit.graph import Digraph, node_labels
from tollkit.layout import Layout

Path: TypeAlias = tuple[int, ...]
"""Arc indices, in travel order."""


@dataclass(frozen=True)
class Arc:
    """An arc with a fixed `cost`. If `toll` is true, the leader may add a toll to it.

    Attributes
    ----------
    tail
        The node that it leaves: any hashable label.
    head
        The node that it enters.
    cost
        What a unit of demand pays apart from any toll. Integers and fractions stay exact.
    toll
        Whether it is one of the leader's arcs.
    name
        A label for tables and messages.

    Raises
    ------
    InputError
        If `cost` is not a finite number of zero or more, or `toll` is neither true nor false.

    References
    ----------
    See :doc:`/notebooks/pricing_game`.

    Examples
    --------
    >>> from tollkit.pricing import Arc
    >>> print(Arc("s", "t", 1, toll=True, name="bridge"))
    arc 'bridge' ('s' -> 't')
    """

    tail: Hashable
    head: Hashable
    cost: Number = 0
    toll: bool = False
    name: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "cost", as_amount(self.cost, "the cost of ", self))
        if self.toll not in (True, False):
            raise InputError(f"the toll flag of {self} is {self.toll!r}, not True or False")
        object.__setattr__(self, "toll", bool(self.toll))

    def __str__(self) -> str:
        route = f"{self.tail!r} -> {self.head!r}"
        return f"arc {self.name!r} ({route})" if self.name else f"arc {route}"


@dataclass(frozen=True)
class Client:
    """A follower who sends `demand` units along one cheapest path.

    Attributes
    ----------
    origin
        The node at which its path starts.
    destination
        The node at which its path ends.
    demand
        The number of units, each of which pays the tolls on the path.
    name
        A label for messages.

    Raises
    ------
    InputError
        If `demand` is not a finite number of zero or more.

    References
    ----------
    See :doc:`/notebooks/pricing_game`.

    Examples
    --------
    >>> from tollkit.pricing import Client
    >>> print(Client("s", "t", 10, "commuters"))
    client 'commuters' ('s' -> 't')
    """

    origin: Hashable
    destination: Hashable
    demand: Number = 1
    name: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "demand", as_amount(self.demand, "the demand of ", self))

    def __str__(self) -> str:
        route = f"{self.origin!r} -> {self.destination!r}"
        return f"client {self.name!r} ({route})" if self.name else f"client {route}"


@dataclass(frozen=True, repr=False)
class Instance:
    """A network with toll arcs, and its clients.

    An arc is known by its index in `arcs`, so parallel arcs stay apart. Every client needs a
    toll-free route, since revenue is otherwise unbounded.

    Attributes
    ----------
    arcs
        The toll arcs and the toll-free arcs, in any order.
    clients
        The followers. Results list them in this order.
    nodes
        Any hashable labels. By default, the arcs' ends in order of appearance.
    name
        A title for the instance.
    layout
        Drawing hints, ignored by algorithms and by ``==``.

    Raises
    ------
    InputError
        If an arc or a client names an unknown node, or a client has no toll-free route.

    References
    ----------
    See :doc:`/notebooks/pricing_game`.

    Examples
    --------
    >>> from tollkit.pricing import Arc, Client, Instance
    >>> bridge = Instance([Arc("s", "t", 1, toll=True), Arc("s", "t", 5)], [Client("s", "t", 10)])
    >>> bridge
    <Instance: 2 nodes, 2 arcs, 1 toll arc, 1 client>
    >>> bridge.margins, bridge.lp_bound
    ((4,), 40)
    """

    arcs: Sequence[Arc]
    clients: Sequence[Client]
    nodes: Sequence[Hashable] = ()
    name: str = ""
    layout: Layout | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        for attribute, kind in (("arcs", Arc), ("clients", Client)):
            items = tuple(getattr(self, attribute))
            for item in items:
                if not isinstance(item, kind):
                    raise InputError(f"{attribute} must be {kind.__name__} objects, not {item!r}")
            object.__setattr__(self, attribute, items)
        ends = [(arc.tail, arc.head) for arc in self.arcs]
        object.__setattr__(self, "nodes", node_labels(self.nodes, ends))
        for client in self.clients:
            for node in (client.origin, client.destination):
                if not isinstance(node, Hashable) or node not in self.graph.index:
                    raise InputError(f"{client} names the unknown node {node!r}")
        for client, cost in zip(self.clients, self.toll_free_costs, strict=True):
            if cost == INFINITY:
                raise InputError(f"{client} has no toll-free route, so revenue is unbounded")

    def __repr__(self) -> str:
        parts = {"node": self.nodes, "arc": self.arcs, "toll arc": self.toll_arcs}
        parts["client"] = self.clients
        counts = ", ".join(count(len(items), noun) for noun, items in parts.items())
        return f"<Instance{f' {self.name!r}' if self.name else ''}: {counts}>"

    def _repr_html_(self) -> str:
        rows = ((a.tail, a.head, a.cost, "yes" if a.toll else "", a.name) for a in self.arcs)
        return html_table(repr(self)[1:-1], ("tail", "head", "cost", "toll arc", "name"), rows)

    @cached_property
    def toll_arcs(self) -> tuple[int, ...]:
        """The indices of the leader's arcs."""
        return tuple(index for index, arc in enumerate(self.arcs) if arc.toll)

    @cached_property
    def toll_free_costs(self) -> tuple[Number, ...]:
        """What each client pays per unit on its cheapest toll-free route (Roch's L_inf)."""
        return self._distances(self.free_lengths)

    @cached_property
    def margins(self) -> tuple[Number, ...]:
        """The most that each client can be charged per unit, L_inf - L_0."""
        pairs = zip(self.toll_free_costs, self._distances(self.costs), strict=True)
        return tuple(simplify(free - cheapest) for free, cheapest in pairs)

    @cached_property
    def lp_bound(self) -> Number:
        """The demand-weighted sum of the margins, which no tolls exceed (Roch's LP)."""
        pairs = zip(self.clients, self.margins, strict=True)
        return simplify(sum(client.demand * margin for client, margin in pairs))

    def path(self, *nodes: Hashable) -> Path:
        """Return the arcs that join consecutive `nodes`: the cheapest, and on a tie a toll arc.

        Parameters
        ----------
        *nodes
            Node labels, in travel order.

        Returns
        -------
        tuple of int
            The arcs' indices.

        Raises
        ------
        InputError
            If a node is unknown, or no arc leads from one to the next.
        """
        for node in nodes:
            if node not in self.graph.index:
                raise InputError(f"the path names the unknown node {node!r}")
        path = []
        for tail, head in pairwise(nodes):
            leaving = self.graph.leaving[self.graph.index[tail]]
            joining = [index for index in leaving if self.arcs[index].head == head]
            if not joining:
                raise InputError(f"there is no arc {tail!r} -> {head!r}")
            path.append(min(joining, key=lambda a: (self.arcs[a].cost, not self.arcs[a].toll)))
        return tuple(path)

    def nodes_on(self, path: Sequence[int]) -> tuple[Hashable, ...]:
        """Return the nodes that a path of arc indices visits.

        Parameters
        ----------
        path
            Arc indices, in travel order.

        Returns
        -------
        tuple
            The node labels, with both ends; empty for an empty path.
        """
        return self.graph.visited(path)

    def with_clients(self, clients: Sequence[Client]) -> "Instance":
        """Return the same network with other clients.

        Parameters
        ----------
        clients
            Those who replace the present clients.

        Returns
        -------
        Instance
            A copy with the same arcs, name and layout.

        Raises
        ------
        InputError
            If a client names an unknown node or has no toll-free route.
        """
        return replace(self, clients=clients)

    # What follows serves the algorithms, and is not part of the public interface.

    @cached_property
    def graph(self) -> Digraph:
        """:meta private:"""
        return Digraph(self.nodes, [(arc.tail, arc.head) for arc in self.arcs])

    @cached_property
    def ends(self) -> tuple[tuple[int, int], ...]:
        """Each client's origin and destination, as node numbers. :meta private:"""
        index = self.graph.index
        return tuple((index[client.origin], index[client.destination]) for client in self.clients)

    @cached_property
    def by_origin(self) -> dict[int, list[int]]:
        """The clients that start at each node, where any do. :meta private:"""
        clients: dict[int, list[int]] = {}
        for client, (origin, _) in enumerate(self.ends):
            clients.setdefault(origin, []).append(client)
        return clients

    @cached_property
    def costs(self) -> tuple[Number, ...]:
        """Arc lengths with every toll at zero. :meta private:"""
        return tuple(arc.cost for arc in self.arcs)

    @cached_property
    def free_lengths(self) -> tuple[Number, ...]:
        """Arc lengths with every toll arc closed. :meta private:"""
        return tuple(INFINITY if arc.toll else arc.cost for arc in self.arcs)

    @cached_property
    def exact(self) -> bool:
        """Whether no cost is a float, so that ties are decided exactly. :meta private:"""
        return is_exact(self.costs)

    @cached_property
    def closing_toll(self) -> Number:
        """A toll that keeps everyone off an arc while no toll is negative. :meta private:"""
        highest = max(self.margins, default=0)
        return highest + max(1, highest // 1000)

    @cached_property
    def destinations(self) -> dict[int, set[int]]:
        """The nodes at which each origin's clients end. :meta private:"""
        return {origin: {self.ends[k][1] for k in ks} for origin, ks in self.by_origin.items()}

    def _distances(self, lengths: Sequence[Number]) -> tuple[Number, ...]:
        found: list[Number] = [0] * len(self.clients)
        rows = distances_to(self.graph, lengths, self.destinations)
        for clients, distance in zip(self.by_origin.values(), rows, strict=True):
            for client in clients:
                found[client] = simplify(distance[self.ends[client][1]])
        return tuple(found)


@dataclass(frozen=True, repr=False)
class Solution:
    """Tolls, and what they earn when the clients' paths are recomputed from them.

    Attributes
    ----------
    status
        ``"optimal"`` when `bound` proves that no tolls earn more, else ``"feasible"``.
    revenue
        The sum over the clients of demand times the tolls on the path.
    bound
        An upper bound on the revenue of any tolls.
    tolls
        One for each arc, 0 on toll-free arcs.
    paths
        Each client's path, as arc indices.
    method
        The name of the method that found the tolls.
    seconds
        The time that `solve` took; ignored by ``==``.

    References
    ----------
    See :doc:`/notebooks/pricing_game`.

    Examples
    --------
    >>> from tollkit import instances, pricing
    >>> network = instances.hoesel_figure_8()
    >>> best = pricing.brute_force(network)
    >>> best.status, best.revenue, network.nodes_on(best.paths[0])
    ('optimal', 4, (1, 2, 3, 4))
    """

    status: Literal["optimal", "feasible"]
    revenue: Number
    bound: Number
    tolls: tuple[Number, ...]
    paths: tuple[Path, ...]
    method: str = ""
    seconds: float = field(default=0.0, compare=False)
    _arcs: Sequence[Arc] = field(default=(), compare=False)

    @property
    def gap(self) -> float:
        """The share of the bound that the revenue leaves open."""
        return float((self.bound - self.revenue) / self.bound) if self.bound else 0.0

    def __repr__(self) -> str:
        return f"<Solution: {self.status}, revenue {show(self.revenue)}, bound {show(self.bound)}>"

    def _repr_html_(self) -> str:
        users = Counter(arc for path in self.paths for arc in path)
        rows = [
            (a.tail, a.head, self.tolls[i], users[i], a.name)
            for i, a in enumerate(self._arcs)
            if a.toll
        ]
        rows.sort(key=lambda row: not row[3])
        return html_table(repr(self)[1:-1], ("tail", "head", "toll", "clients", "name"), rows)

    def to_pandas(self) -> Any:
        """Return a `pandas.DataFrame` of each arc's tail, head, name, toll and number of clients.

        A solution that was read from a file knows only the last two.
        """
        users = Counter(arc for path in self.paths for arc in path)
        clients = [users[arc] for arc in range(len(self.tolls))]
        return data_frame(self._arcs, {"toll": self.tolls, "clients": clients}, "arc")
