"""Fewest booths on a series-parallel network (Basu, Lianeas and Nikolova, section 4).

To induce the length L in a part is to toll it so that its used paths have length L, and no path is
shorter. A part with no used link need only be at least L long.
"""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from tollkit._util.numeric import INFINITY, Number, at_most, is_exact, show, simplify
from tollkit.congestion.inducing import certify
from tollkit.congestion.model import Booths, Flow, Network
from tollkit.congestion.parse_tree import Part
from tollkit.errors import InputError


@dataclass(frozen=True, repr=False)
class LengthList:
    """What booths can do in one part: ``fewest + i`` of them induce lengths up to ``lengths[i]``.

    Attributes
    ----------
    fewest
        The fewest booths that induce any length.
    lengths
        The greatest length for each number of booths from `fewest` on. The last is infinite.
    floor
        The length of the longest used path, below which none can be induced; 0 in a part that
        carries no flow.

    References
    ----------
    Basu, Lianeas and Nikolova (2015), section 4. See :doc:`/notebooks/series_parallel`.

    Examples
    --------
    >>> from tollkit import congestion, instances
    >>> network, flow = instances.parallel_links([1, 2, 4], [1, 1, 0])
    >>> tree = congestion.parse_tree(network)
    >>> root = congestion.length_lists(tree, flow)[tree]
    >>> root.floor, root.booths_for(2), root.booths_for(3)
    (2, 1, 2)
    """

    fewest: int
    lengths: tuple[Number, ...]
    floor: Number

    @property
    def pairs(self) -> list[tuple[int, Number]]:
        """The paper's edge-length pairs."""
        return list(enumerate(self.lengths, self.fewest))

    def booths_for(self, length: Number) -> int:
        """Return the fewest booths that induce `length`: the first pair that reaches it.

        Parameters
        ----------
        length
            The time plus tolls that the part's used paths are to have.

        Returns
        -------
        int
            The number of booths.

        Raises
        ------
        InputError
            If `length` is below the floor.
        """
        if _is_below(length, self.floor):
            raise InputError(
                f"no tolls induce {show(length)}: a used path is {show(self.floor)} long"
            )
        return self.fewest + _count_below(self.lengths, length)

    def __repr__(self) -> str:
        return " ".join(f"({booths}, {show(length)})" for booths, length in self.pairs)


def length_lists(tree: Part, flow: Flow) -> dict[Part, LengthList]:
    """Return the list of every part of `tree`, built from the leaves up.

    Parameters
    ----------
    tree
        The network's `parse_tree`.
    flow
        The flow to induce.

    Returns
    -------
    dict
        A `LengthList` by `Part`. The root's `fewest` is the fewest booths that induce `flow`.

    References
    ----------
    Basu, Lianeas and Nikolova (2015), section 4. See :doc:`/notebooks/series_parallel`.

    Examples
    --------
    >>> from tollkit import congestion, instances
    >>> network, flow = instances.parallel_links([1, 2, 4], [1, 1, 0])
    >>> tree = congestion.parse_tree(network)
    >>> congestion.length_lists(tree, flow)[tree]
    (1, 2) (2, 4) (3, ∞)
    """
    lists: dict[Part, LengthList] = {}
    for part in reversed(list(tree)):  # Children come before their parent.
        if part.kind == "leaf":
            lists[part] = _leaf(part, flow)
        else:
            first, second = (lists[child] for child in part.children)
            combine = _in_series if part.kind == "series" else _in_parallel
            lists[part] = combine(first, second)
    return lists


def _leaf(part: Part, flow: Flow) -> LengthList:
    """Every link shorter than the length needs a booth."""
    used = [flow.times[link] for link in part.bundle if flow.volumes[link] > 0]
    times = sorted(flow.times[link] for link in part.bundle)
    return _from_floor(0, times, floor=max(used, default=0))


def _in_series(first: LengthList, second: LengthList) -> LengthList:
    """Lengths add, so share k extra booths in the way that gives the greatest sum."""
    a, b = first.lengths, second.lengths
    lengths = tuple(
        simplify(max(a[i] + b[k - i] for i in range(k + 1)))  # `simplify` writes 6/3 as 2.
        for k in range(min(len(a), len(b)))  # The last of these sums is infinite.
    )
    return LengthList(first.fewest + second.fewest, lengths, first.floor + second.floor)


def _in_parallel(first: LengthList, second: LengthList) -> LengthList:
    """Both sides must reach the length, so their thresholds are pooled."""
    pooled = sorted(first.lengths[:-1] + second.lengths[:-1])
    floor = max(first.floor, second.floor)
    return _from_floor(first.fewest + second.fewest, pooled, floor)


def _from_floor(booths: int, thresholds: Sequence[Number], floor: Number) -> LengthList:
    """A threshold below the floor is always passed, so its booth is always needed."""
    passed = _count_below(thresholds, floor)
    return LengthList(booths + passed, (*thresholds[passed:], INFINITY), floor)


def _count_below(rising: Sequence[Number], length: Number, scale: Number = 0) -> int:
    """Count the entries below `length`, by binary search for the first that is not."""
    return bisect_left(rising, True, key=lambda entry: not _is_below(entry, length, scale))


def _is_below(a: Number, b: Number, scale: Number = 0) -> bool:
    """Return a < b. Floats must differ by more than a rounding error of a, b or `scale`."""
    return not at_most(b, a, scale)


def place_tolls(
    tree: Part,
    flow: Flow,
    length: Number | None = None,
    lists: Mapping[Part, LengthList] | None = None,
) -> tuple[Number, ...]:
    """Return tolls that induce `length` with the fewest booths, from the root down.

    By default the length is the floor, which needs the fewest booths of all.
    `lists` saves computing `length_lists` again.

    Parameters
    ----------
    tree
        The network's `parse_tree`.
    flow
        The flow to induce.
    length
        The time plus tolls of every used route.
    lists
        The result of ``length_lists(tree, flow)``, if it is at hand.

    Returns
    -------
    tuple
        One toll for each link of the network.

    Raises
    ------
    InputError
        If `length` is below that of the longest used route.

    References
    ----------
    Basu, Lianeas and Nikolova (2015), section 4. See :doc:`/notebooks/series_parallel`.

    Examples
    --------
    >>> from tollkit import congestion, instances
    >>> network, flow = instances.parallel_links([1, 2, 4], [1, 1, 0])
    >>> tree = congestion.parse_tree(network)
    >>> congestion.place_tolls(tree, flow), congestion.place_tolls(tree, flow, 5)
    ((1, 0, 0), (4, 3, 1))
    """
    lists = lists or length_lists(tree, flow)
    length = lists[tree].floor if length is None else length
    lists[tree].booths_for(length)  # Refuses a length below the floor.
    tolls: list[Number] = [0] * len(flow.times)
    pending = [(tree, length)]
    while pending:
        part, goal = pending.pop()
        if part.kind == "leaf":
            for link in part.bundle:
                if _is_below(flow.times[link], goal, scale=length):
                    tolls[link] = simplify(goal - flow.times[link])
        elif part.kind == "parallel":
            pending += [(child, goal) for child in part.children]
        else:
            first, second = part.children
            a, b = lists[first].lengths, lists[second].lengths
            k = _count_below(lists[part].lengths, goal, scale=length)
            sums = [a[i] + b[k - i] for i in range(k + 1)]
            share = min(a[sums.index(max(sums))], goal - lists[second].floor)
            pending += [(first, share), (second, goal - share)]
    return tuple(tolls)


def series_parallel_booths(network: Network, flow: Flow, tree: Part) -> Booths:
    """Return the fewest booths, which the first pair of the root's list proves."""
    for link in set(range(len(network.links))).difference(tree.links):
        if flow.volumes[link] and flow.times[link]:
            raise InputError(
                f"no tolls induce this flow: it runs round a cycle on {network.links[link]}"
            )
    lists = length_lists(tree, flow)
    tolls = place_tolls(tree, flow, lists=lists)
    # With floats, a toll that is a rounding error of the whole length is not placed.
    bound = (
        lists[tree].fewest
        if is_exact(flow.times)
        else min(lists[tree].fewest, sum(map(bool, tolls)))
    )
    return certify(network, flow, tolls, bound, "series-parallel")
