"""Selfish routing: links that slow down as they fill, trips, flows and booths."""

from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np

from tollkit._util.distances import distances_to
from tollkit._util.html_table import data_frame, html_table
from tollkit._util.numeric import Number, show
from tollkit._util.wording import count
from tollkit.congestion.latency import Latency
from tollkit.congestion.trips import Trip as Trip
from tollkit.congestion.trips import TripTable
from tollkit.errors import InputError
from tollkit.graph import Digraph, dijkstra, have_routes, node_labels, reachable
from tollkit.layout import Layout

MANY_TRIPS = 250_000
"""A longer `TripTable` is kept as it is, where other trips become a tuple."""


@dataclass(frozen=True)
class Link:
    """A road from `tail` to `head`.

    Attributes
    ----------
    tail
        The node that it leaves: any hashable label.
    head
        The node that it enters.
    latency
        Its travel time as a function of its volume.
    name
        A label for tables.

    Raises
    ------
    InputError
        If `latency` is not a `Latency`.

    References
    ----------
    See :doc:`/notebooks/selfish_routing`.

    Examples
    --------
    >>> from tollkit.congestion import Latency, Link
    >>> Link("s", "t", Latency.polynomial(1, 2)).latency(3)
    7
    """

    tail: Hashable
    head: Hashable
    latency: Latency
    name: str = ""

    def __post_init__(self) -> None:
        if not isinstance(self.latency, Latency):
            raise InputError(f"{self} needs a Latency, not {self.latency!r}")

    def __str__(self) -> str:
        return f"link {self.tail!r} -> {self.head!r}"


@dataclass(frozen=True, repr=False)
class Network:
    """Links, known by their index, and the trips that share them.

    Attributes
    ----------
    links
        The one-way roads. Parallel links stay apart.
    trips
        The demand. Trips between the same two nodes add up.
    nodes
        Any hashable labels. By default, the links' ends in order of appearance.
    no_transit
        Nodes at which a route may start or end, but which it may not pass through.
    name
        A title for the network.
    layout
        Drawing hints, ignored by algorithms and by ``==``.

    Raises
    ------
    InputError
        If a link, a trip or `no_transit` names an unknown node, or a trip with demand has no route.

    References
    ----------
    See :doc:`/notebooks/selfish_routing`.

    Examples
    --------
    >>> from tollkit.congestion import Latency, Link, Network, Trip
    >>> wide, narrow = Latency.polynomial(1), Latency.polynomial(0, 1)
    >>> Network([Link("s", "t", wide), Link("s", "t", narrow)], [Trip("s", "t")])
    <Network: 2 nodes, 2 links, 1 trip>
    """

    links: Sequence[Link]
    trips: Sequence[Trip]
    nodes: Sequence[Hashable] = ()
    no_transit: Collection[Hashable] = frozenset()
    name: str = ""
    layout: Layout | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "links", tuple(self.links))
        if not isinstance(self.trips, TripTable) or len(self.trips) <= MANY_TRIPS:
            object.__setattr__(self, "trips", tuple(self.trips))
        object.__setattr__(self, "no_transit", frozenset(self.no_transit))
        ends = [(link.tail, link.head) for link in self.links]
        object.__setattr__(self, "nodes", node_labels(self.nodes, ends))
        for node in self.no_transit:
            if node not in self.graph.index:
                raise InputError(f"no_transit names the unknown node {node!r}")
        self._check_routes()

    def _check_routes(self) -> None:
        trips, index = self.trips, self.graph.index
        if isinstance(trips, TripTable) and all(label in index for label in trips.labels):
            number = np.array([index[label] for label in trips.labels], dtype=np.int32)
            origins, ends = (
                number[column[trips.demands > 0]] for column in (trips.origins, trips.destinations)
            )
        else:
            rows = self.demands.items()
            origins = np.array([origin for origin, row in rows for _ in row], dtype=np.int32)
            ends = np.array([end for _, row in rows for end in row], dtype=np.int32)
        for pair in np.flatnonzero(~have_routes(self.graph, origins, ends, self.barred)):
            trip = Trip(self.nodes[origins[pair]], self.nodes[ends[pair]])
            raise InputError(f"{trip} has no route")

    def __repr__(self) -> str:
        parts = {"node": self.nodes, "link": self.links, "trip": self.trips}
        counts = ", ".join(count(len(items), noun) for noun, items in parts.items())
        return f"<Network{f' {self.name!r}' if self.name else ''}: {counts}>"

    def _repr_html_(self) -> str:
        rows = ((link.tail, link.head, link.latency) for link in self.links)
        return html_table(repr(self)[1:-1], ("tail", "head", "latency"), rows)

    @cached_property
    def graph(self) -> Digraph:
        """:meta private:"""
        return Digraph(self.nodes, [(link.tail, link.head) for link in self.links])

    @cached_property
    def barred(self) -> frozenset[int]:
        """The numbers of the nodes that carry no through traffic. :meta private:"""
        return frozenset(self.graph.index[node] for node in self.no_transit)

    @cached_property
    def demands(self) -> dict[int, dict[int, Number]]:
        """The demand that needs a road, by origin and destination number. :meta private:"""
        index, table = self.graph.index, dict[int, dict[int, Number]]()
        rows = ((trip.origin, trip.destination, trip.demand) for trip in self.trips)
        for origin, end, demand in self.trips.rows() if isinstance(self.trips, TripTable) else rows:
            if origin not in index or end not in index:
                unknown = end if origin in index else origin
                raise InputError(f"{Trip(origin, end)} names the unknown node {unknown!r}")
            if demand and origin != end:
                row, number = table.setdefault(index[origin], {}), index[end]
                row[number] = row.get(number, 0) + demand
        return table

    def shortest_distances(self, origin: int, costs: Sequence[Number]) -> Sequence[Number]:
        """Return the least cost of a route from a node number to each node. :meta private:"""
        return dijkstra(self.graph, costs, origin, no_transit=self.barred).distance

    def distances(self, costs: Sequence[Number]) -> Iterator[Mapping[int, Number]]:
        """Yield for each origin in `demands` the least cost to its ends. :meta private:"""
        return distances_to(self.graph, costs, self.demands, self.barred)

    def open_to(self, origin: int) -> list[int]:
        """Return the links that travellers from a node number can reach. :meta private:"""
        nodes = reachable(self.graph, [origin], self.barred) - (self.barred - {origin})
        return [link for link, tail in enumerate(self.graph.tails) if tail in nodes]


@dataclass(frozen=True, repr=False)
class Flow:
    """Traffic that meets every trip. It comes from `equilibrium`, `system_optimum` or `given_flow`.

    Attributes
    ----------
    volumes
        The traffic on each link.
    times
        Each link's travel time at that volume, without any toll.
    by_origin
        For each origin, the volume that it puts on each link that it uses.
    total_time
        The sum of volume times travel time, which the system optimum minimizes.
    beckmann
        The sum of the latencies' integrals, which the equilibrium minimizes.
    relative_gap
        How close an assignment came to its goal; None for a given flow.
    seconds
        The time that the assignment took; ignored by ``==``.

    References
    ----------
    See :doc:`/notebooks/selfish_routing`.

    Examples
    --------
    >>> from tollkit import congestion, instances
    >>> flow = congestion.given_flow(instances.pigou(), [0.5, 0.5])
    >>> flow.times, flow.total_time
    ((1, 0.5), 0.75)
    """

    volumes: tuple[Number, ...]
    times: tuple[Number, ...]
    by_origin: Mapping[Hashable, Mapping[int, Number]]
    total_time: Number
    beckmann: Number
    relative_gap: float | None = None
    seconds: float = field(default=0.0, compare=False)
    _links: Sequence[Link] = field(default=(), compare=False)

    def __repr__(self) -> str:
        used = sum(volume > 0 for volume in self.volumes)
        return f"<Flow on {count(used, 'link')}, total time {show(self.total_time)}>"

    def _repr_html_(self) -> str:
        rows = ((e.tail, e.head, self.volumes[i], self.times[i]) for i, e in enumerate(self._links))
        return html_table(repr(self)[1:-1], ("tail", "head", "volume", "time"), rows)

    def to_pandas(self) -> Any:
        """Return a `pandas.DataFrame` of each link's tail, head, name, flow and time."""
        return data_frame(self._links, {"flow": self.volumes, "time": self.times}, "link")


class Tolled:
    """What every result with one toll for each link, and a flow under them, can tell."""

    tolls: tuple[Number, ...]
    flow: Flow

    @property
    def links(self) -> tuple[int, ...]:
        """The indices of the links that have a toll."""
        return tuple(link for link, toll in enumerate(self.tolls) if toll > 0)

    @property
    def booths(self) -> int:
        """The number of links that have a toll."""
        return len(self.links)

    @property
    def revenue(self) -> Number:
        """The sum of toll times volume."""
        return sum(
            toll * volume for toll, volume in zip(self.tolls, self.flow.volumes, strict=True)
        )

    def _repr_html_(self) -> str:
        rows = (
            (e.tail, e.head, self.tolls[i]) for i, e in enumerate(self.flow._links) if self.tolls[i]
        )
        return html_table(repr(self)[1:-1], ("tail", "head", "toll"), rows)

    def to_pandas(self) -> Any:
        """Return a `pandas.DataFrame` of each link's tail, head, name, flow, time and toll."""
        numbers = {"flow": self.flow.volumes, "time": self.flow.times, "toll": self.tolls}
        return data_frame(self.flow._links, numbers, "link")


@dataclass(frozen=True, repr=False)
class Booths(Tolled):
    """Tolls under which `flow` is an equilibrium, checked by shortest paths.

    Attributes
    ----------
    status
        ``"optimal"`` when `bound` proves that no tolls need fewer booths, else ``"feasible"``.
    bound
        A lower bound on the booths of any inducing tolls, however high.
    tolls
        One for each link, in units of time.
    flow
        The flow that the tolls induce.
    method
        The name of the method that found them.
    seconds
        The time that it took; ignored by ``==``.

    References
    ----------
    See :doc:`/notebooks/selfish_routing`.

    Examples
    --------
    >>> from tollkit import congestion, instances
    >>> best = congestion.fewest_booths(*instances.parallel_links([1, 2, 4], [1, 1, 0]))
    >>> best, best.links, best.tolls
    (<Booths: optimal, 1 booth, bound 1>, (0,), (1, 0, 0))
    """

    status: Literal["optimal", "feasible"]
    bound: int
    tolls: tuple[Number, ...]
    flow: Flow
    method: str = ""
    seconds: float = field(default=0.0, compare=False)

    def __repr__(self) -> str:
        return f"<Booths: {self.status}, {count(self.booths, 'booth')}, bound {self.bound}>"
