"""The compiled steps of a traffic assignment that concern one origin alone.

An origin's bush holds the links that it uses, which close no directed cycle, and a few shortcuts
that it might use. It is nearly a tree, so its cycles with that tree are listed, and all traffic is
then moved round those. A *cell* is one link of one bush.
"""

from typing import NamedTuple

import numpy as np

from tollkit._util.distances import Array
from tollkit.engines.assignment.shortest_paths import Streets, settle
from tollkit.engines.assignment.tuning import NEAR
from tollkit.engines.jit.compiler import compiled


class Bushes(NamedTuple):
    """Bush b has the cells from ``first[b]`` to ``first[b + 1]``, each with a link and a flow.

    Each three numbers in `cycles` are places in `cells`: the start of a segment, the start of
    another with the same ends, and that one's end.
    """

    first: Array
    links: Array
    flow: Array
    cycles: Array
    cells: Array


@compiled
def _sort_used(streets: Streets, origin: int, links: Array, flow: Array, nodes: Array) -> int:
    """List in `nodes` those that the flow reaches, in reverse topological order; return how many.

    If the depth-first search meets a directed cycle, it cancels that instead, and returns 0.
    """
    tails, heads, _, _ = streets.star
    leaving, sibling = np.full(len(nodes), -1, np.int32), np.empty(len(links), np.int32)
    for cell in range(len(links)):
        tail = tails[links[cell]]
        if flow[cell] > 0 and (tail == origin or not streets.barred[tail]):
            sibling[cell], leaving[tail] = leaving[tail], cell
    entered, closed = np.zeros(len(nodes), np.bool_), np.zeros(len(nodes), np.bool_)
    path, depth, count, node = np.empty_like(nodes), 0, 0, origin
    while depth >= 0:
        entered[node], cell = True, leaving[node]
        if cell < 0:
            closed[node], nodes[count], count, depth = True, node, count + 1, depth - 1
            node = tails[links[path[depth]]] if depth >= 0 else origin
            continue
        leaving[node], path[depth], head = sibling[cell], cell, heads[links[cell]]
        if not entered[head]:
            node, depth = head, depth + 1
        elif not closed[head]:
            start, amount = depth, flow[cell]
            while tails[links[path[start]]] != head:
                start -= 1
                amount = min(amount, flow[path[start]])
            for place in range(start, depth + 1):
                flow[path[place]] -= amount
            return 0
    return count


@compiled
def _reroute(streets: Streets, b: int, links: Array, flow: Array, via: Array, new: Bushes) -> int:
    """Route the demand anew in the shares of `flow`, and by the tree `via` where that has none.

    This restores exact conservation. The used cells go to `new`, each before all that lead to it.
    Returns their number.
    """
    tails, heads, _, _ = streets.star
    origin, nodes, reached = int(streets.origins[b]), np.empty_like(via), 0
    while not reached:
        reached = _sort_used(streets, origin, links, flow, nodes)
    inflow, through = np.zeros(len(via)), np.zeros(len(via))
    entering, sibling = np.full(len(via), -1, np.int32), np.empty(len(links), np.int32)
    inside, count = np.zeros(len(via), np.bool_), 0
    for node in nodes[:reached]:
        inside[node] = node == origin or not streets.barred[node]
    for cell in range(len(links)):
        head = heads[links[cell]]
        if flow[cell] > 0 and inside[tails[links[cell]]]:
            sibling[cell], entering[head] = entering[head], cell
            inflow[head] += flow[cell]
    # Nodes that join the bush are listed from the end of `nodes`, each before its parent.
    joined, inflow[origin] = len(nodes), 1.0
    for trip in range(streets.trips[b], streets.trips[b + 1]):
        node, last = streets.ends[trip], joined
        through[node] = streets.demand[trip]
        while inflow[node] == 0:
            inflow[node], node, joined = 1.0, tails[via[node]], joined - 1
        node = streets.ends[trip]
        for place in range(joined, last):
            nodes[place], node = node, tails[via[node]]
    for node in nodes[joined:]:
        new.links[count], new.flow[count], count = via[node], through[node], count + 1
        through[tails[via[node]]] += through[node]
    for node in nodes[:reached]:
        while entering[node] >= 0:
            cell = entering[node]
            amount = flow[cell] / inflow[node] * through[node]
            if amount > 0:
                new.links[count], new.flow[count], count = links[cell], amount, count + 1
                through[tails[links[cell]]] += amount
            entering[node] = sibling[cell]
    return count


@compiled
def _with_room(table: Array, size: int) -> Array:
    if size <= len(table):
        return table
    larger = np.empty(2 * size, table.dtype)
    for slot in range(len(table)):
        larger[slot] = table[slot]
    return larger


@compiled
def _add_shortcuts(
    streets: Streets, origin: int, paths: tuple[Array, Array, Array], new: Bushes, carrying: int
) -> tuple[Array, int]:
    """Add cells after the `carrying` ones of `new`. Return each node's tree cell, and the size.

    `paths` holds the costs, the distances and the last links. A shortcut is a cheapest way from the
    bush to one of its nodes, or a near miss. The tree has the heaviest link into each used node,
    on which traffic is least likely to run out.
    """
    (tails, heads, _, _), (_, _, first, entering) = streets.star, streets.reverse_star
    (cost, label, via), links, flow, size = paths, new.links, new.flow, carrying
    tree, taken = np.full(len(via), -1, np.int32), np.zeros(len(cost), np.bool_)
    for cell in range(carrying):
        head, taken[links[cell]] = heads[links[cell]], True
        if tree[head] < 0 or flow[cell] > flow[tree[head]]:
            tree[head] = cell
    tree[origin] = len(cost)
    for cell in range(carrying):
        head = heads[links[cell]]
        for slot in range(first[head], first[head + 1] if tree[head] == cell else 0):
            link = entering[slot]
            tail = tails[link]
            if taken[link] or label[tail] + cost[link] > label[head] * (1 + NEAR):
                continue
            if label[tail] < np.inf and (tail == origin or not streets.barred[tail]):
                links[size], flow[size], size = link, 0.0, size + 1
                while tree[tail] < 0:
                    tree[tail], links[size], flow[size] = size, via[tail], 0.0
                    tail, size = tails[via[tail]], size + 1
    return tree, size


@compiled
def _close_cycle(
    streets: Streets, links: Array, tree: Array, carrying: int, cell: int, found: Array
) -> tuple[int, int]:
    """Follow the tree back from both ends of `cell` until the two segments meet.

    Their cells go to the two rows of `found`. Returns their lengths.
    """
    tails, heads, _, _ = streets.star
    here, there, found[0, 0], own, other = tails[links[cell]], heads[links[cell]], cell, 1, 0
    while here != there:
        # Of two used cells, the one that is listed first cannot lead to the other.
        if tree[here] < tree[there] or carrying <= tree[here] < len(tails):
            found[0, own], here, own = tree[here], tails[links[tree[here]]], own + 1
        else:
            found[1, other], there, other = tree[there], tails[links[tree[there]]], other + 1
    return own, other


@compiled
def update_bushes(
    streets: Streets, cost: Array, old: Bushes, orders: Array, part: Array, least: Array
) -> Bushes:
    """Return new bushes for the origins in `part`, and put the least each could pay in `least`.

    It changes no cost, so other threads may update other bushes meanwhile.
    """
    heads, first = streets.star[1], np.zeros(len(part) + 1, np.int32)
    links, flow = np.empty(len(old.links), np.int32), np.empty(len(old.links))
    cycles, cells, count, used = np.empty(0, np.int32), np.empty(0, np.int32), 0, 0
    found = np.empty((2, len(streets.barred) + 1), np.int32)
    for number, b in enumerate(part):
        origin, trips = int(streets.origins[b]), slice(streets.trips[b], streets.trips[b + 1])
        label, via = settle(streets, cost, origin, streets.ends[trips], orders[b])
        for trip in range(trips.start, trips.stop):
            least[b] += streets.demand[trip] * label[streets.ends[trip]]
        own, start = slice(old.first[b], old.first[b + 1]), first[number]
        links, flow = _with_room(links, start + len(cost)), _with_room(flow, start + len(cost))
        new = Bushes(first, links[start:], flow[start:], cycles, cells)
        carrying = _reroute(streets, b, old.links[own], old.flow[own], via, new)
        tree, size = _add_shortcuts(streets, origin, (cost, label, via), new, carrying)
        first[number + 1], cycles = start + size, _with_room(cycles, count + 3 * size)
        for cell in range(size):
            if cell == tree[heads[new.links[cell]]]:
                continue
            one, other = _close_cycle(streets, new.links, tree, carrying, cell, found)
            if other:  # Otherwise the cycle is directed, and could only add to the cost.
                cells, middle = _with_room(cells, used + one + other), used + one
                for slot in range(one):
                    cells[used + slot] = start + found[0, slot]
                for slot in range(other):
                    cells[middle + slot] = start + found[1, slot]
                cycles[count], cycles[count + 1], cycles[count + 2] = used, middle, middle + other
                count, used = count + 3, middle + other
    return Bushes(first, links[: first[-1]], flow[: first[-1]], cycles[:count], cells[:used])
