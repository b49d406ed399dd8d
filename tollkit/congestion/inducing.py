"""Whether a flow is optimal, and whether tolls make it an equilibrium: by shortest paths alone."""

from collections.abc import Sequence

from tollkit._util.numeric import Number, at_most, divide, simplify
from tollkit.congestion.flows import per_link
from tollkit.congestion.model import Booths, Flow, Network
from tollkit.errors import SolverError


def relative_gap(network: Network, flow: Flow, tolls: Sequence[Number] | None = None) -> Number:
    """Return the share of all cost that travellers would save by each taking a cheapest route.

    A link costs its time under `flow` plus its toll. The gap is 0 exactly at an equilibrium.

    Parameters
    ----------
    network
        The links and the trips.
    flow
        A flow on that network.
    tolls
        One for each link, in units of time; by default none.

    Returns
    -------
    number
        From 0 to 1, and exact if the flow and the tolls are.

    Raises
    ------
    InputError
        If there is not one finite toll of zero or more for each link.

    References
    ----------
    See :doc:`/notebooks/selfish_routing`.

    Examples
    --------
    >>> from tollkit import congestion, instances
    >>> network = instances.pigou()
    >>> congestion.relative_gap(network, congestion.given_flow(network, [1, 0]))
    1
    """
    costs = flow.times if tolls is None else _times_plus_tolls(network, flow, tolls)
    paid = sum(cost * volume for cost, volume in zip(costs, flow.volumes, strict=True))
    least: Number = 0
    for demands, distance in zip(network.demands.values(), network.distances(costs), strict=True):
        least += sum(demand * distance[end] for end, demand in demands.items())
    return max(divide(paid - least, paid), 0) if paid else 0


def _times_plus_tolls(network: Network, flow: Flow, tolls: Sequence[Number]) -> list[Number]:
    checked = per_link(network, tolls, "toll")
    return [time + toll for time, toll in zip(flow.times, checked, strict=True)]


def induces(network: Network, flow: Flow, tolls: Sequence[Number]) -> bool:
    """Return whether every traveller in `flow` is on a cheapest route under `tolls`.

    Exact numbers must have a relative gap of 0, and floats one of at most 1e-9.

    Parameters
    ----------
    network
        The links and the trips.
    flow
        A flow on that network.
    tolls
        One for each link, in units of time.

    Returns
    -------
    bool
        Whether `flow` is an equilibrium under `tolls`.

    Raises
    ------
    InputError
        If there is not one finite toll of zero or more for each link.

    Notes
    -----
    The flow is then *an* equilibrium. Where some latencies are constant, there may be others.

    References
    ----------
    See :doc:`/notebooks/selfish_routing`.

    Examples
    --------
    >>> from tollkit import congestion, instances
    >>> network = instances.pigou()
    >>> flow = congestion.given_flow(network, [0.5, 0.5])
    >>> congestion.induces(network, flow, [0, 0]), congestion.induces(network, flow, [0, 0.5])
    (False, True)
    """
    return _is_zero(relative_gap(network, flow, tolls))


def _is_zero(gap: Number) -> bool:
    return at_most(gap, 0, scale=1)


def marginal_tolls(network: Network, flow: Flow) -> tuple[Number, ...]:
    """Return x l'(x) for each link: the delay that a traveller causes to everyone else.

    Parameters
    ----------
    network
        The links and the trips.
    flow
        The flow that gives each link's volume x.

    Returns
    -------
    tuple
        One toll for each link. They induce `flow` if it is a system optimum.

    References
    ----------
    See :doc:`/notebooks/selfish_routing`.

    Examples
    --------
    >>> from tollkit import congestion, instances
    >>> network = instances.pigou()
    >>> congestion.marginal_tolls(network, congestion.given_flow(network, [0.5, 0.5]))
    (0, 0.5)
    """
    links = zip(network.links, flow.volumes, flow.times, strict=True)
    # `simplify` writes 6/3 as 2.
    return tuple(simplify(link.latency.marginal(volume) - time) for link, volume, time in links)


def is_optimal(network: Network, flow: Flow) -> bool:
    """Return whether `flow` has the least total time: it must be an equilibrium of marginal costs.

    Parameters
    ----------
    network
        The links and the trips.
    flow
        A flow on that network.

    Returns
    -------
    bool
        Whether its `marginal_tolls` induce it, within the tolerance of `induces`.

    References
    ----------
    See :doc:`/notebooks/selfish_routing`.

    Examples
    --------
    >>> from fractions import Fraction
    >>> from tollkit import congestion, instances
    >>> network, half = instances.pigou(), Fraction(1, 2)
    >>> congestion.is_optimal(network, congestion.given_flow(network, [half, half]))
    True
    """
    return induces(network, flow, marginal_tolls(network, flow))


def certify(
    network: Network, flow: Flow, tolls: Sequence[Number], bound: int, method: str
) -> Booths:
    """Return `tolls` as a result after checking them, optimal exactly when they meet `bound`."""
    if not induces(network, flow, tolls):
        gap = float(relative_gap(network, flow, tolls))
        raise SolverError(f"the tolls from {method} leave a relative gap of {gap:.1e}")
    booths = sum(toll > 0 for toll in tolls)
    if bound > booths:
        raise SolverError(f"{method} claims the bound {bound}, but {booths} booths are enough")
    return Booths("optimal" if bound == booths else "feasible", bound, tuple(tolls), flow, method)
