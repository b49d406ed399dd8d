"""What may be believed of a solver's run, interface by interface.

PuLP's status is no proof by itself. `GUROBI_CMD` calls any solution file optimal, and so do
`SCIP_CMD` and `GLPK_CMD` under PuLP 3. `CPLEX_CMD` reports on the linear program that is left once
the integers are fixed, and calls a run without a solution infeasible. So a solver is asked itself
where Python can reach it, a few statuses are known to be sound, and any other proves nothing.

Every model here minimizes.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from tollkit._util.numeric import INFINITY
from tollkit.errors import SolverError
from tollkit.solver.model import Status


class Verdict(NamedTuple):
    """`bound` is None if an optimal run gave none, so that only the gap asked for is known."""

    status: Status = "stopped"
    bound: float | None = -INFINITY


def _scip(solver: Any) -> Verdict:
    statuses: dict[str, Status] = {
        "optimal": "optimal",
        "gaplimit": "optimal",
        "infeasible": "infeasible",
        "inforunbd": "infeasible",
        "unbounded": "unbounded",
    }
    return Verdict(statuses.get(solver.getStatus(), "stopped"), solver.getDualbound())


def _gurobi(solver: Any) -> Verdict:
    statuses: dict[int, Status] = {2: "optimal", 3: "infeasible", 4: "infeasible", 5: "unbounded"}
    status = statuses.get(solver.Status, "stopped")
    if not solver.IsMIP:
        return Verdict(status, None)
    # After numerical trouble, Gurobi's bound is not safe. The other codes are its limits.
    sound = status == "optimal" or solver.Status in (7, 8, 9, 10, 11, 16, 17)
    return Verdict(status, getattr(solver, "ObjBound", -INFINITY) if sound else -INFINITY)


def _cplex(solver: Any) -> Verdict:
    code = solver.solution.get_status()
    statuses: dict[int, Status] = {
        **dict.fromkeys((1, 101, 102), "optimal"),
        **dict.fromkeys((3, 4, 103, 119), "infeasible"),
        **dict.fromkeys((2, 118), "unbounded"),
    }
    # From 101 to 108 an integer program was solved, or met a limit; 103 has no bound.
    bounded = code in (101, 102, 104, 105, 106, 107, 108)
    bound = solver.solution.MIP.get_best_objective() if bounded else None
    return Verdict(statuses.get(code, "stopped"), bound)


def scipy_verdict(result: Any, mixed: bool) -> Verdict:
    """Return what a run of SciPy's `milp`, or else its `linprog`, proved.

    Status 2 stands both for an infeasible model and for one that HiGHS refused, and status 4 for
    anything from a limit on nodes to a failure. Only the message tells these apart.
    """
    message = result.message.lower()
    if message.startswith(("the problem is infeasible", "the problem is unbounded or infeasible")):
        return Verdict("infeasible", INFINITY)
    if "error" in message:
        raise SolverError(f"SciPy's HiGHS failed: {result.message.strip()}")
    if result.status == 3:
        return Verdict("unbounded")
    status: Status = "optimal" if result.status == 0 else "stopped"
    if mixed:  # "Optimal" means within the gap. A run that found no solution gives no bound.
        return Verdict(status, -INFINITY if result.x is None else result.mip_dual_bound)
    return Verdict(status, result.fun if status == "optimal" else -INFINITY)


def agreed(verdicts: list[Verdict]) -> tuple[Status, float]:
    """Return the status and the bound that hold if any one of the runs on a model was right."""
    statuses = {run.status for run in verdicts}
    bound = min(-INFINITY if run.bound is None else float(run.bound) for run in verdicts)
    if statuses == {"optimal", "infeasible"}:  # A solution refutes the other run.
        return "optimal", bound
    return statuses.pop() if len(statuses) == 1 else "stopped", bound


_ASKED_DIRECTLY: dict[str, Callable[[Any], Verdict]] = {
    "SCIP_PY": _scip,
    "GUROBI": _gurobi,
    "CPLEX_PY": _cplex,
}
_SOUND_IN_PULP_3 = ("PULP_CBC_CMD", "COIN_CMD", "HiGHS_CMD")
_SOUND_IN_PULP_4 = (*_SOUND_IN_PULP_3, "SCIP_CMD", "GLPK_CMD")


def verdict(name: str, problem: Any, report: Any, late: bool) -> Verdict | None:
    """Return what the run of PuLP's `problem` proved, or None if `name` can prove nothing.

    `report` is what ``problem.solve`` returned, and `late` says that the time limit has passed.
    """
    if name in _ASKED_DIRECTLY:
        return _ASKED_DIRECTLY[name](problem.solverModel)
    pulp_3 = isinstance(report, int)
    if name not in (_SOUND_IN_PULP_3 if pulp_3 else _SOUND_IN_PULP_4):
        return None
    if late:  # CBC says "infeasible" when time runs out in its preprocessing.
        return Verdict()
    if problem.sol_status == 1 if pulp_3 else report.status.name in ("Optimal", "GapLimit"):
        return Verdict("optimal", None)
    # PuLP 4's `best_bound` is not used: it is read from a log, where it is rounded.
    statuses: dict[int, Status] = {-1: "infeasible", -2: "unbounded"}
    return Verdict(statuses.get(int(report if pulp_3 else report.status), "stopped"))
