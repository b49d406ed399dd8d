"""The functions that ask for second-best tolls."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from numbers import Integral

import numpy as np

from tollkit._util.clock import Clock
from tollkit._util.distances import Array
from tollkit._util.numeric import Number, as_amount
from tollkit.congestion.flows import per_link
from tollkit.congestion.model import Network
from tollkit.congestion.second_best.result import SecondBest
from tollkit.engines.second_best.tuning import FINEST_GAP
from tollkit.errors import InputError


def second_best_tolls(
    network: Network,
    links: Iterable[int] | None = None,
    *,
    max_toll: Number | None = None,
    booths: int | None = None,
    shared: bool = False,
    time_limit: float | None = None,
    seed: int = 0,
    progress: Callable[[float, float], None] | None = None,
) -> SecondBest:
    """Return tolls under which the equilibrium has as little total time as can be found.

    Parameters
    ----------
    network
        The links with their latencies, and the trips.
    links
        The indices of the links that may be tolled; by default all.
    max_toll
        The highest toll on any link, in units of time; by default there is none.
    booths
        The most links that may have a toll; by default all of `links`.
    shared
        Charge one and the same toll on all of `links`, as at a cordon.
    time_limit
        Seconds after which the best tolls so far are returned, as they are on Ctrl-C. A first,
        cheap answer may take a second and 5% more. Without a limit the search makes a fixed,
        modest effort, and always gives the same result.
    seed
        Fixes the random choices of the search.
    progress
        Called now and then with the best total time so far, and the bound.

    Returns
    -------
    SecondBest
        The tolls and their equilibrium, checked by shortest paths, with the system optimum's total
        time as a bound.

    Raises
    ------
    InputError
        If a link does not exist, `max_toll` is negative, `booths` is not a whole number of zero or
        more, or `time_limit` is not positive; or if `shared` comes without `links` or with
        `booths`.
    SolverError
        If the equilibrium without tolls is not reached.

    Notes
    -----
    The problem is not convex, and the search proves nothing unless it reaches the system optimum.
    The result is never worse than no tolls. If the time ends before any toll has helped, a warning
    says so.

    References
    ----------
    L. Guo, W. Zhou, X. Wang, H. Yang and T. Fan (2024), Penalty decomposition methods for
    second-best congestion pricing problems on large-scale networks, *INFORMS Journal on Computing*.

    The chapter :doc:`/notebooks/second_best` explains the search.

    Examples
    --------
    >>> from tollkit import instances
    >>> second_best_tolls(instances.braess(), booths=1)
    <SecondBest: optimal, 1 booth, total time 1.5>
    """
    clock, caps = Clock(time_limit), _caps(network, links, max_toll)
    if shared and links is None:
        raise InputError("a shared toll needs a list of the links that share it")
    if shared and booths is not None:
        raise InputError(
            "a shared toll is charged on all its links, so the booths cannot be limited"
        )
    allowed = int(np.count_nonzero(caps))
    level = allowed if booths is None else min(_whole(booths), allowed)
    return _solve(network, caps, [level], shared, clock, seed, progress)[0]


def booth_curve(
    network: Network,
    booths: int,
    links: Iterable[int] | None = None,
    *,
    max_toll: Number | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    progress: Callable[[float, float], None] | None = None,
) -> tuple[SecondBest, ...]:
    """Return `second_best_tolls` for each limit from 0 to `booths`, from one search.

    The total time never rises from one to the next. The list ends early if there are fewer `links`.

    Parameters
    ----------
    network
        The links with their latencies, and the trips.
    booths
        The highest limit on the number of links with a toll.
    links
        The indices of the links that may be tolled; by default all.
    max_toll
        The highest toll on any link, in units of time; by default there is none.
    time_limit
        Seconds for the whole curve, after which the best tolls so far are returned, as they are on
        Ctrl-C. Without a limit the search makes a fixed effort, and always gives the same result.
    seed
        Fixes the random choices of the search.
    progress
        Called now and then with the best total time so far at the highest limit, and the bound.

    Returns
    -------
    tuple of SecondBest
        At index k, the best tolls found with at most k booths. If no time is left to check them,
        it repeats the entry before, and a warning says so. The last entry is always checked.

    Raises
    ------
    InputError
        If a link does not exist, `max_toll` is negative, `booths` is not a whole number of zero or
        more, or `time_limit` is not positive.
    SolverError
        If the equilibrium without tolls is not reached.

    References
    ----------
    L. Guo, W. Zhou, X. Wang, H. Yang and T. Fan (2024), Penalty decomposition methods for
    second-best congestion pricing problems on large-scale networks, *INFORMS Journal on Computing*.

    The chapter :doc:`/notebooks/second_best` explains the search.

    Examples
    --------
    >>> from tollkit import instances
    >>> [round(best.total_time, 6) for best in booth_curve(instances.braess(), 2)]
    [2.0, 1.5, 1.5]
    """
    clock, caps = Clock(time_limit), _caps(network, links, max_toll)
    levels = list(range(min(_whole(booths), int(np.count_nonzero(caps))) + 1))
    return _solve(network, caps, levels, False, clock, seed, progress)


def smoothed_time(
    network: Network, tolls: Sequence[Number], smoothing: float
) -> tuple[float, tuple[float, ...]]:
    """Return the smoothed total time, which `second_best_tolls` descends, and its gradient.

    With B the Beckmann function under the tolls, S the total time and e the smoothing, it is
    ``(min(B + e S) - min(B)) / e``. It lies between the least total time and that of the
    equilibrium, and unlike the latter it has no kinks.

    Parameters
    ----------
    network
        The links with their latencies, and the trips.
    tolls
        One for each link, in units of time.
    smoothing
        A positive number. The smaller it is, the nearer the result is to the total time at
        equilibrium, until rounding errors, which are divided by it, take over.

    Returns
    -------
    tuple
        The smoothed time, and a tuple of its derivatives with respect to each link's toll.

    Raises
    ------
    InputError
        If there is not one finite toll of zero or more for each link, or `smoothing` is not
        positive and finite.

    References
    ----------
    L. Guo, W. Zhou, X. Wang, H. Yang and T. Fan (2024), Penalty decomposition methods for
    second-best congestion pricing problems on large-scale networks, *INFORMS Journal on Computing*.
    Their penalty is ``1 / smoothing``.

    The chapter :doc:`/notebooks/second_best` proves its properties.

    Examples
    --------
    A toll on Pigou's narrow road would help, and one on the wide road would do harm.

    >>> from tollkit import instances
    >>> time, gradient = smoothed_time(instances.pigou(), [0, 0], smoothing=1)
    >>> round(time, 3), [round(slope, 3) for slope in gradient]
    (0.833, [0.333, -0.333])
    """
    from tollkit.engines.assignment.driver import Assignment
    from tollkit.engines.second_best.objective import set_penalized_costs, value_and_gradient

    charges = np.array(per_link(network, tolls, "toll"), dtype=float)
    if not (smoothing := float(as_amount(smoothing, "the smoothing"))):
        raise InputError("the smoothing is 0, but must be positive")
    tolled = Assignment(network)
    tolled.set_costs(charges)
    tolled.load()
    tolled.equilibrate(FINEST_GAP)
    set_penalized_costs(penalized := tolled.copy(), charges, smoothing)
    penalized.equilibrate(FINEST_GAP)
    value, gradient = value_and_gradient(tolled, penalized, smoothing)
    return value, tuple(gradient.tolist())


def _solve(
    network: Network,
    caps: Array,
    levels: list[int],
    shared: bool,
    clock: Clock,
    seed: int,
    progress: Callable[[float, float], None] | None,
) -> tuple[SecondBest, ...]:
    from tollkit.engines.second_best.driver import SecondBestSolver

    with clock.stopping_on_interrupt():
        solver = SecondBestSolver(network, caps, levels, clock)
        solver.search(shared, seed, progress)
        results = solver.results()
    return tuple(replace(result, seconds=clock.elapsed) for result in results)


def _whole(booths: object) -> int:
    if isinstance(booths, bool) or not isinstance(booths, Integral) or int(booths) < 0:
        raise InputError(
            f"the number of booths is {booths!r}, but must be a whole number, zero or more"
        )
    return int(booths)


def _caps(network: Network, links: Iterable[int] | None, max_toll: Number | None) -> Array:
    """Return the highest toll that each link may have."""
    cap = math.inf if max_toll in (None, math.inf) else as_amount(max_toll, "the highest toll")
    caps = np.zeros(size := len(network.links))
    for link in range(size) if links is None else links:
        if isinstance(link, bool) or not isinstance(link, Integral) or not 0 <= link < size:
            raise InputError(
                f"there is no link {link!r}; links are known by their index, 0 to {size - 1}"
            )
        caps[link] = cap
    return caps
