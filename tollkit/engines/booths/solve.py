"""The functions that ask for tolls which induce a flow: on fewest links, or of least revenue."""

from collections.abc import Callable
from dataclasses import replace

from tollkit._util.clock import Clock
from tollkit._util.distances import search_seconds
from tollkit.congestion.flows import per_link
from tollkit.congestion.model import Booths, Flow, Network
from tollkit.congestion.parse_tree import parse_tree
from tollkit.congestion.series_parallel import series_parallel_booths
from tollkit.congestion.single_origin import booths_by_milp
from tollkit.engines.booths.tuning import MILP_LINKS
from tollkit.errors import InputError, SolverError
from tollkit.solver import solver_name

_METHODS = ("auto", "series-parallel", "milp", "search")


def fewest_booths(
    network: Network,
    flow: Flow,
    method: str = "auto",
    *,
    time_limit: float | None = None,
    solver: str | None = None,
    seed: int = 0,
    progress: Callable[[int, int], None] | None = None,
) -> Booths:
    """Return tolls on as few links as possible under which `flow` is an equilibrium.

    Parameters
    ----------
    network
        The links with their latencies, and the trips.
    flow
        The flow that is to be an equilibrium, usually the `system_optimum`.
    method
        ``"series-parallel"`` needs such a network, and ``"milp"`` a single origin; both keep
        fractions exact. ``"search"`` takes any network, in floating point. ``"auto"`` takes the
        first that applies, and the MILP only up to 150 links.
    time_limit
        Seconds after which the best tolls so far are returned, as they are on Ctrl-C. Without a
        limit the search runs until it has a proof, which on a city's network it will not reach.
    solver
        The name of the solver for integer programs; by default HiGHS.
    seed
        Fixes the random choices of the search. Without a time limit a seed repeats its result.
    progress
        Called with the number of booths and the bound whenever the search improves either.

    Returns
    -------
    Booths
        Tolls that are checked by shortest paths, and a lower bound on the number of booths. The
        status is ``"optimal"`` when the two meet, and otherwise ``"feasible"``.

    Raises
    ------
    InputError
        If no tolls induce `flow`, or it has another number of links; if `method` is unknown or does
        not suit the network; or if `solver` is unknown or `time_limit` is not positive.
    SolverError
        If no inducing tolls were found in time, or those found fail the check.

    Notes
    -----
    No method rests on an assumed cap on tolls, so the bound holds for tolls of any size.

    References
    ----------
    L. Bai and P. A. Rubin (2009), Combinatorial Benders cuts for the minimum tollbooth problem,
    *Operations Research* 57, 1510–1522.

    The chapters :doc:`/notebooks/series_parallel` and :doc:`/notebooks/road_networks` explain the
    methods.

    Examples
    --------
    >>> from tollkit import congestion, instances
    >>> network = instances.nine_node()
    >>> fewest_booths(network, congestion.system_optimum(network))
    <Booths: optimal, 5 booths, bound 5>
    """
    clock, solver = Clock(time_limit), solver_name(solver)
    if method not in _METHODS:
        raise InputError(f"there is no method {method!r}; choose from {', '.join(_METHODS)}")
    per_link(network, flow.volumes, "volume")
    tree = None
    if method in ("auto", "series-parallel"):
        try:
            tree = parse_tree(network)
        except InputError:
            if method != "auto":
                raise
    small = len(network.demands) == 1 and len(network.links) <= MILP_LINKS
    if tree is not None:
        result = series_parallel_booths(network, flow, tree)
    elif method == "milp" or (method == "auto" and small):
        with clock.stopping_on_interrupt():
            result = booths_by_milp(network, flow, clock, solver)
    else:
        from tollkit.engines.booths.driver import BoothSolver

        clock.keep_back(search_seconds(network.graph, len(network.demands)))
        with clock.stopping_on_interrupt():
            result = BoothSolver(network, flow, clock, solver, progress).run(seed)
    return replace(result, seconds=clock.elapsed)


def least_revenue_tolls(network: Network, flow: Flow) -> tuple[float, ...]:
    """Return the inducing tolls that collect least in all (Hearn and Ramana, 1998).

    Parameters
    ----------
    network
        The links with their latencies, and the trips.
    flow
        The flow that is to be an equilibrium, usually the `system_optimum`.

    Returns
    -------
    tuple of float
        One toll for each link, in units of time, checked by shortest paths.

    Raises
    ------
    InputError
        If `flow` has another number of links, or no tolls induce it.
    SolverError
        If the linear program stops early, or its tolls fail the check.

    References
    ----------
    D. W. Hearn and M. V. Ramana (1998), Solving congestion toll pricing models, in *Equilibrium and
    Advanced Transportation Modelling*, Kluwer, 109–124.

    The chapter :doc:`/notebooks/road_networks` builds the linear program.

    Examples
    --------
    >>> from tollkit import congestion, instances
    >>> network = instances.pigou()
    >>> least_revenue_tolls(network, congestion.system_optimum(network))
    (0.0, 0.5)
    """
    from tollkit.engines.booths.toll_polyhedron import TollPolyhedron

    per_link(network, flow.volumes, "volume")
    polyhedron = TollPolyhedron(network, flow, Clock())
    if (tolls := polyhedron.cheapest(polyhedron.revenue_weights())) is None:
        if polyhedron.infeasible:
            raise InputError("no tolls induce this flow")
        raise SolverError("HiGHS stopped before it found the least-revenue tolls")
    if (real := polyhedron.verified(tolls)) is None:
        raise SolverError("the least-revenue tolls did not pass the check by shortest paths")
    return real
