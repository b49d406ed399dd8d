"""The clients' answer to given tolls."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from tollkit._util.distances import corridors
from tollkit._util.html_table import data_frame
from tollkit._util.numeric import INFINITY, Number, as_number, at_most, show, simplify
from tollkit.errors import InputError
from tollkit.graph import PathTree, bellman_ford, dijkstra
from tollkit.pricing.model import Instance, Path

Tolls: TypeAlias = Sequence[Number] | Mapping[int, Number]


@dataclass(frozen=True)
class Response:
    """What the clients do under given tolls, as `respond` finds it.

    Attributes
    ----------
    revenue
        The sum over the clients of demand times payment.
    tolls
        One for each arc, 0 on toll-free arcs.
    paths
        Each client's path, as arc indices.
    costs
        What a unit of each client pays in all: fixed costs and tolls.
    payments
        The tolls that a unit of each client pays.
    served
        Whether each client's path has a toll arc.

    References
    ----------
    See :doc:`/notebooks/pricing_game`.

    Examples
    --------
    >>> from tollkit import instances, pricing
    >>> response = pricing.respond(instances.hoesel_example_1(), [3, 3])
    >>> response.costs, response.payments, response.served
    ((12,), (6,), (True,))
    """

    revenue: Number
    tolls: tuple[Number, ...]
    paths: tuple[Path, ...]
    costs: tuple[Number, ...]
    payments: tuple[Number, ...]
    served: tuple[bool, ...]

    def to_pandas(self) -> Any:
        """Return a `pandas.DataFrame` of each client's cost, payment, service and path."""
        numbers = {"cost": self.costs, "payment": self.payments, "served": self.served}
        return data_frame((), {**numbers, "path": self.paths}, "client")


def respond(instance: Instance, tolls: Tolls) -> Response:
    """Return each client's cheapest path under `tolls`, and the leader's revenue.

    Parameters
    ----------
    instance
        The network and its clients.
    tolls
        One for each arc, or one for each toll arc, or a mapping from arc index to toll in which
        missing arcs get 0. Infinity closes an arc. A toll may be negative unless a cycle that a
        client can reach becomes so.

    Returns
    -------
    Response
        The revenue, and each client's path, cost and payment.

    Raises
    ------
    InputError
        If the tolls do not fit the arcs, one is not a number or lies on a toll-free arc, or they
        make a cycle negative.

    Notes
    -----
    Ties go to the leader: of the cheapest paths, a client takes one that pays the most toll, and
    then one with a toll arc. Floats tie within a relative 1e-9.

    References
    ----------
    See :doc:`/notebooks/pricing_game`.

    Examples
    --------
    >>> from tollkit import pricing
    >>> from tollkit.pricing import Arc, Client, Instance
    >>> bridge = Instance([Arc("s", "t", 1, toll=True), Arc("s", "t", 5)], [Client("s", "t", 10)])
    >>> pricing.respond(bridge, [4]).revenue, pricing.respond(bridge, [5]).revenue
    (40, 0)
    """
    vector = toll_vector(instance, tolls)
    lengths = [cost + toll for cost, toll in zip(instance.costs, vector, strict=True)]
    chosen: dict[int, Path] = {}
    for origin, nearby in corridors(instance.graph, lengths, instance.destinations):
        chosen |= paths_from(instance, nearby, origin)
    paths = tuple(chosen[client] for client in range(len(instance.clients)))
    payments = tuple(simplify(sum(vector[arc] for arc in path)) for path in paths)
    demands = (client.demand for client in instance.clients)
    return Response(
        revenue=simplify(sum(d * pay for d, pay in zip(demands, payments, strict=True))),
        tolls=vector,
        paths=paths,
        costs=tuple(simplify(sum(lengths[arc] for arc in path)) for path in paths),
        payments=payments,
        served=tuple(any(instance.arcs[arc].toll for arc in path) for path in paths),
    )


def paths_from(instance: Instance, lengths: list[Number], origin: int) -> dict[int, Path]:
    """Return the path of each client from `origin`. An arc's length is its cost plus its toll."""
    # Step 1: the distances. Dijkstra's algorithm cannot take a negative length.
    graph = instance.graph
    subsidy = -min([0, *lengths])  # 0, unless a negative toll outweighs a fixed cost.
    distance = (bellman_ford if subsidy else dijkstra)(graph, lengths, origin).distance

    # Step 2: a tight arc keeps its fixed cost, and every other arc is closed.
    tight: list[Number] = [INFINITY] * len(lengths)
    for tail, before in enumerate(distance):
        for arc in graph.leaving[tail] if before < INFINITY else ():
            length, after = lengths[arc], distance[graph.heads[arc]]
            if length < INFINITY and at_most(before + length, after, scale=subsidy):
                tight[arc] = instance.costs[arc]

    # Step 3: among cheapest paths, the least fixed cost means the most toll.
    tree = dijkstra(graph, tight, origin)
    # Any such path will do. Where all pay nothing, we prefer one that has a toll arc.
    path_to = path_preferring_toll_arcs(instance, lengths, tight, tree, subsidy)
    return {client: path_to(instance.ends[client][1]) for client in instance.by_origin[origin]}


def path_preferring_toll_arcs(
    instance: Instance, lengths: list[Number], tight: list[Number], tree: PathTree, subsidy: Number
) -> Callable[[int], Path]:
    """Return a function that gives the tree's path to a node or, if that is toll-free, a tied one
    with a toll arc."""
    graph, fixed = instance.graph, tree.distance

    def ties(arc: int) -> bool:
        tail, head = graph.tails[arc], graph.heads[arc]
        return tight[arc] < INFINITY and at_most(fixed[tail] + tight[arc], fixed[head])

    free_rides = [a for a in instance.toll_arcs if subsidy or at_most(lengths[a], tight[a])]
    free_rides = list(filter(ties, free_rides))
    # Only the nodes beyond a free ride are worth a search of their own.
    stack = [graph.heads[arc] for arc in free_rides]
    beyond = set(stack)
    while stack:
        for arc in graph.leaving[stack.pop()]:
            if graph.heads[arc] not in beyond and ties(arc):
                beyond.add(graph.heads[arc])
                stack.append(graph.heads[arc])

    def path_to(end: int) -> Path:
        path = tree.path(end)
        if end not in beyond or any(instance.arcs[arc].toll for arc in path):
            return path
        onward = dijkstra(graph, tight, end, backward=True)
        for arc in free_rides:
            tail, head = graph.tails[arc], graph.heads[arc]
            if at_most(fixed[tail] + tight[arc] + onward.distance[head], fixed[end]):
                walk = (*tree.path(tail), arc, *onward.path(head))
                if len(set(graph.visited(walk))) > len(walk):
                    return walk
        return path

    return path_to


def toll_vector(instance: Instance, tolls: Tolls) -> tuple[Number, ...]:
    """Return one checked toll for each arc, from any form that `respond` takes."""
    arcs = instance.arcs
    if isinstance(tolls, Mapping):
        given = dict(tolls)
    elif len(tolls) in (len(arcs), len(instance.toll_arcs)):
        indices = range(len(arcs)) if len(tolls) == len(arcs) else instance.toll_arcs
        given = dict(zip(indices, tolls, strict=True))
    else:
        raise InputError(
            f"{len(tolls)} tolls were given for {len(arcs)} arcs, "
            f"of which {len(instance.toll_arcs)} are toll arcs"
        )
    vector: list[Number] = [0] * len(arcs)
    for index, value in given.items():
        if index not in range(len(arcs)):
            raise InputError(f"a toll was given for {index!r}, which is not the index of an arc")
        value = as_number(value, "the toll on ", arcs[index])
        if value == -INFINITY or (value and not arcs[index].toll):
            cause = "it is infinitely low" if arcs[index].toll else "it is not a toll arc"
            raise InputError(f"{arcs[index]} cannot take the toll {show(value)}: {cause}")
        if arcs[index].toll:
            vector[index] = value
    return tuple(vector)
