"""A solver for models that are written in PuLP 3 or 4, with or without highspy."""

from typing import Any

from tollkit._util.numeric import INFINITY
from tollkit.solver.model import Model
from tollkit.solver.session import Session, has_highspy

_STATUSES = {"optimal": 1, "stopped": 0, "infeasible": -1, "unbounded": -2}
"""PuLP's numbers for them."""


def pulp_solver(*, mip: bool = True) -> Any:
    """Return a PuLP solver that runs HiGHS silently, until the optimum is proved.

    It is ``pulp.HiGHS(msg=False, gapRel=0)`` where that can run. Where the package highspy is
    missing, as in a browser, it runs the HiGHS inside SciPy.

    Parameters
    ----------
    mip
        Whether integer variables must be whole. If not, the linear relaxation is solved.

    Returns
    -------
    pulp.LpSolver
        The argument for a problem's ``solve``, which sets the status, the variables' values and,
        in a linear program, the dual values.

    References
    ----------
    :doc:`/notebooks/pricing_game`

    Examples
    --------
    >>> import pulp
    >>> model = pulp.LpProblem("halves", pulp.LpMaximize)
    >>> x = model.add_variable("x", 0, cat="Integer")
    >>> model += x
    >>> model += 2 * x <= 7
    >>> for mip in (True, False):
    ...     _ = model.solve(pulp_solver(mip=mip))
    ...     print(x.value())
    3.0
    3.5
    """
    import pulp

    if has_highspy():
        return pulp.HiGHS(mip=mip, msg=False, gapRel=0)

    class ScipyHighs(pulp.LpSolver):  # type: ignore[misc]
        name = "SciPy_HiGHS"

        def available(self) -> bool:
            return True

        def actualSolve(self, problem: Any) -> Any:
            if not hasattr(self, "buildStats"):  # PuLP 3
                problem.assignStatus(status := _solve(problem, mip))
                return status
            start = pulp.apis.core.clocks()
            status = _solve(problem, mip)
            return self.buildStats(problem, status, status == _STATUSES["optimal"], start=start)

    return ScipyHighs(mip=mip, msg=False)


def _solve(problem: Any, mip: bool) -> int:
    """Solve PuLP's `problem`, write the solution into it, and return PuLP's status."""
    import pulp

    def interval(lower: float | None, upper: float | None) -> tuple[float, float]:
        return -INFINITY if lower is None else lower, INFINITY if upper is None else upper

    model, variables = Model(maximize=problem.sense == pulp.LpMaximize), problem.variables()
    costs, number = {v.name: cost for v, cost in problem.objective.items()}, {}
    for v in variables:
        whole, cost = mip and v.cat == pulp.LpInteger, costs.get(v.name, 0)
        number[v.name] = model.variable(
            *interval(v.lowBound, v.upBound), objective=cost, integer=whole
        )
    if len(number) < len(variables):
        raise pulp.PulpError("two variables have the same name")
    for row in (rows := problem.constraints()):
        terms = [(number[v.name], value) for v, value in row.items()]
        model.constrain(terms, *interval(row.getLb(), row.getUb()))
    session = Session(model)
    outcome = session.solve()
    # Without a solution every value is 0, so that none is left over from an earlier solve.
    for variable, value in zip(variables, outcome.values or [0.0] * len(variables), strict=True):
        variable.varValue = value
    for variable, cost in zip(variables, session.reduced_costs(), strict=False):
        variable.dj = cost
    for row, dual in zip(rows, session.row_duals(), strict=False):
        row.pi = dual
    return _STATUSES[outcome.status]
