"""The cheapest few undominated routes of many clients, as the rows that the bound needs."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from tollkit._util.distances import Array, distance_table
from tollkit.engines.jit.compiler import compiled
from tollkit.engines.pricing.big_m import toll_limits
from tollkit.engines.pricing.city import tuning
from tollkit.engines.pricing.city.tuning import SLACK
from tollkit.engines.pricing.list_routes_jit import cheapest_routes
from tollkit.pricing.model import Instance
from tollkit.pricing.scale import Scale

_toll_limits = compiled(toll_limits)


class RouteTerms(NamedTuple):
    """Client k has the routes ``first_route[k]`` to ``first_route[k + 1]``, cheapest first.

    Route q costs `extra` more than the first, and earns at most `most`. Its terms are
    ``first_term[q]`` to ``first_term[q + 1]``, one for each toll arc that lies `on_route`,
    `on_first`, or both. A client takes the route only if the `arc`'s toll is at most its `cap`.
    Each client's last route has no toll arc, and stands for all the routes that are not listed.
    """

    demand: Array
    margin: Array
    first_route: Array
    extra: Array
    most: Array
    first_term: Array
    arc: Array
    cap: Array
    on_route: Array
    on_first: Array


@compiled
def _client_terms(
    tables: tuple[Array, Array, Array, Array], limits: tuple[int, int, int]
) -> tuple[Array, Array]:
    """Return routes as (extra, most, terms), and terms as (arc, cap, on route, on first).

    The arguments are those of `cheapest_routes`, with the client as the last stop.
    """
    free, own, goal = tables[0], tables[1], len(tables[1])
    routes, costs, cutoff = cheapest_routes(tables, goal, limits, SLACK, False)
    rows, terms = np.zeros((len(costs) + 1, 3)), np.zeros((2 * routes.size + routes.shape[1], 4))
    first, least, count, used = routes[0], 0.0, 0, 0
    while True:
        q = 0
        for other in range(len(costs)):
            q = other if costs[other] < costs[q] else q
        if count == 0:
            first, least = routes[q], costs[q]
        listed, length, start = costs[q] < cutoff, 0, used
        while listed and routes[q, length + 1] != goal:
            length += 1
        caps, most = _toll_limits(free, own, routes[q, : length + 2])
        for k in range(length):
            terms[used, 0], terms[used, 1], terms[used, 2] = routes[q, k + 1], caps[k], 1
            used += 1
        for arc in first[1:]:
            if arc == goal:
                break
            term = start
            while term < used and terms[term, 0] != arc:
                term += 1
            if term == used:
                terms[term, 0], terms[term, 1], used = arc, np.inf, used + 1
            terms[term, 3] = 1
        rows[count, 0] = min(costs[q], cutoff) - least
        rows[count, 1] = most if listed else free[goal, goal] - cutoff
        rows[count, 2], costs[q], count = used - start, np.inf, count + 1
        if not listed:
            return rows[:count].copy(), terms[:used].copy()


def list_terms(
    instance: Instance,
    scale: Scale,
    budget: int,
    stop: Callable[[], bool] = lambda: False,
    most: int = tuning.ROUTES,
) -> RouteTerms | None:
    """Return about `budget` terms in all, for the clients who could pay most.

    A client has at `most` so many routes, with its last. The result is None if `stop` becomes true
    first.
    """
    graph, arcs = instance.graph, list(instance.toll_arcs)
    margins = np.array(instance.margins, dtype=float) / scale.cost
    amounts = np.array([client.demand for client in instance.clients], dtype=float) / scale.demand
    # Clients with the same ends have the same terms, so the first stands for them all.
    first: dict[tuple[int, int], int] = {}
    leaders = [first.setdefault(pair, k) for k, pair in enumerate(instance.ends)]
    demands = np.bincount(leaders, amounts, len(amounts))
    worth = margins * demands
    count = min(np.count_nonzero(worth), budget // tuning.TERMS_A_CLIENT)
    ranked = np.argsort(-worth, kind="stable")[:count]
    origins, rows = np.unique([instance.ends[k][0] for k in ranked], return_inverse=True)
    ends, columns = np.unique([instance.ends[k][1] for k in ranked], return_inverse=True)
    exits = [*(graph.heads[arc] for arc in arcs), *origins.tolist()]
    entries = [*(graph.tails[arc] for arc in arcs), *ends.tolist()]
    costs = np.array(instance.costs, dtype=float) / scale.cost
    free_lengths = np.array(instance.free_lengths, dtype=float) / scale.cost
    free, least = (distance_table(graph, x, exits, entries) for x in (free_lengths, costs))
    m, own, parts = len(arcs), costs[arcs], []
    table = np.empty((m + 1, m + 1))
    table[:m, :m] = free[:m, :m]
    limits = most, tuning.MOST_TOLL_ARCS, tuning.STEPS_A_ROUTE * most
    for i, j in zip(m + rows, m + columns, strict=True):
        if stop():
            return None
        table[m, :m], table[:m, m], table[m, m] = free[i, :m], free[:m, j], free[i, j]
        ahead = least[:m, j].copy()
        through = least[i, :m] + own + ahead
        useful = np.flatnonzero(through < free[i, j])
        parts.append(_client_terms((table, own, ahead, useful[through[useful].argsort()]), limits))
        if (budget := budget - len(parts[-1][1])) < 0:
            break
    chosen = ranked[: len(parts)]
    (extra, earned, sizes), (arc, cap, on_route, on_first) = (
        np.concatenate(tables).T.copy() for tables in zip(*parts, strict=True)
    )
    first_route = np.cumsum([0, *(len(routes) for routes, _ in parts)])
    first_term = np.append(0, np.cumsum(sizes, dtype=np.int64))
    terms = arc.astype(np.int32), cap, on_route.astype(np.bool_), on_first.astype(np.bool_)
    return RouteTerms(
        demands[chosen], margins[chosen], first_route, extra, earned, first_term, *terms
    )
