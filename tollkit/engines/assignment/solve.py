"""Traffic assignment: the equilibrium that selfish drivers reach, and the system optimum."""

import math
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import replace
from functools import partial

import numpy as np

from tollkit._util.clock import Clock
from tollkit._util.numeric import Number
from tollkit.congestion.flows import per_link
from tollkit.congestion.model import Flow, Network
from tollkit.errors import InputError


def equilibrium(
    network: Network,
    *,
    gap: float = 1e-12,
    time_limit: float | None = None,
    progress: Callable[[float], None] | None = None,
    tolls: Sequence[Number] | None = None,
    start: Flow | None = None,
) -> Flow:
    """Return the flow in which every traveller is on a quickest route.

    Parameters
    ----------
    network
        The links with their latencies, and the trips.
    gap
        The relative gap to reach. The search also stops at `time_limit`, on Ctrl-C, or when
        rounding errors prevent progress; the result's `relative_gap` says how far it got.
    time_limit
        Seconds after which the flow so far is returned. It always carries all the trips.
    progress
        Called with the relative gap before each round of shifts.
    tolls
        One for each link, in units of time. Travellers add them to the times when they choose a
        route, but the result's `times` and `total_time` leave them out.
    start
        An earlier flow on the same links, from which to begin. It saves time when tolls, latencies
        or demands have changed little, and most if it was found on this same `network` object.

    Returns
    -------
    Flow
        The volume and time of each link, the total time, and the relative gap reached.

    Raises
    ------
    InputError
        If `gap` is negative or infinite, `time_limit` is not positive, a toll is negative or not
        finite, or `tolls` or `start` has another number of links. Also if a link's time could
        overflow, or if origins times nodes and links exceed 500 million.

    Notes
    -----
    A bush-based method with compiled inner loops. The first call on a machine compiles them,
    unless the network is tiny, and that does not count against the time limit. Large networks
    take several cores, with the same result to the last digit as on one. The result keeps the
    method's state for a later `start`, so to store many flows of a city, keep their `volumes`.

    References
    ----------
    R. B. Dial (2006), A path-based user-equilibrium traffic assignment algorithm that obviates path
    storage and enumeration, *Transportation Research Part B* 40, 917–936.

    The chapter :doc:`/notebooks/road_networks` explains the method.

    Examples
    --------
    >>> from tollkit import instances
    >>> equilibrium(instances.pigou()).total_time
    1.0
    >>> equilibrium(instances.pigou(), tolls=[0, 0.5]).total_time
    0.75
    """
    return _assign(network, False, gap, time_limit, progress, tolls, start)


def system_optimum(
    network: Network,
    *,
    gap: float = 1e-12,
    time_limit: float | None = None,
    progress: Callable[[float], None] | None = None,
) -> Flow:
    """Return a flow of least total time: an `equilibrium` of marginal costs, to which `gap` refers.

    Parameters
    ----------
    network
        The links with their latencies, and the trips.
    gap
        The relative gap to reach. The search also stops at `time_limit`, on Ctrl-C, or when
        rounding errors prevent progress; the result's `relative_gap` says how far it got.
    time_limit
        Seconds after which the flow so far is returned. It always carries all the trips.
    progress
        Called with the relative gap before each round of shifts.

    Returns
    -------
    Flow
        The volumes, with the times that travellers experience and not the marginal costs.

    Raises
    ------
    InputError
        If `gap` is negative or infinite, `time_limit` is not positive, a link's time could
        overflow, or origins times nodes and links exceed 500 million.

    References
    ----------
    R. B. Dial (2006), A path-based user-equilibrium traffic assignment algorithm that obviates path
    storage and enumeration, *Transportation Research Part B* 40, 917–936.

    The chapter :doc:`/notebooks/road_networks` explains the method.

    Examples
    --------
    >>> from tollkit import instances
    >>> system_optimum(instances.pigou()).volumes
    (0.5, 0.5)
    """
    return _assign(network, True, gap, time_limit, progress)


def _assign(
    network: Network,
    marginal: bool = False,
    gap: float = 1e-12,
    time_limit: float | None = None,
    progress: Callable[[float], None] | None = None,
    tolls: Sequence[Number] | None = None,
    start: Flow | None = None,
    stoppable: bool = True,
) -> Flow:
    clock = Clock(time_limit)
    if not 0 <= gap < math.inf:
        raise InputError(f"the gap to reach is {gap}, but must be zero or more")
    if start is not None:
        per_link(network, start.volumes, "volume")
    from tollkit.engines.assignment.driver import Assignment, resumed

    def stop(reached: float) -> bool:
        if progress:
            progress(reached)
        return clock.expired

    charges = [0.0] * len(network.links) if tolls is None else per_link(network, tolls, "toll")
    assignment = (earlier := resumed(network, start)) or Assignment(network)
    assignment.set_costs(np.array(charges, dtype=float), externality=float(marginal))
    if not earlier:
        assignment.load(start)
    with clock.stopping_on_interrupt() if stoppable else nullcontext():
        assignment.equilibrate(gap, stop)
    return replace(assignment.flow(), seconds=clock.elapsed)


assign_fully = partial(_assign, stoppable=False)
"""Return a flow that Ctrl-C never cuts short, for callers to whom a rough one is no use."""
