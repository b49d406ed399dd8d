"""Solving a model with HiGHS or, through PuLP 3 or 4, with any other solver that PuLP knows."""

import contextlib
import inspect
import math
import os
import signal
import threading
import time
import warnings
from collections.abc import Iterator
from typing import Any

from tollkit._util.clock import CTRL_C, interrupted
from tollkit._util.numeric import INFINITY
from tollkit.errors import InputError, SolverError
from tollkit.solver.model import Model, Options, Outcome
from tollkit.solver.problem import as_problem, minimizing
from tollkit.solver.session import Session
from tollkit.solver.verdicts import Verdict, verdict

DEFAULT_SOLVER = "HiGHS"
# The interface that can tell more comes first.
_SHORT_NAMES = {
    "scip": ("SCIP_PY", "SCIP_CMD"),
    "cbc": ("PULP_CBC_CMD", "COIN_CMD"),
    "cplex": ("CPLEX_PY", "CPLEX_CMD"),
    "gurobi": ("GUROBI", "GUROBI_CMD"),
    "glpk": ("GLPK_CMD", "PYGLPK"),
}
_WHOLE_SECONDS = ("GLPK_CMD", "CHOCO_CMD", "MIPCL_CMD", "XPRESS", "XPRESS_CMD", "XPRESS_PY")
_NO_NUMBER = 1e19
"""Solvers write 1e20 or more for infinity."""


def solver_name(name: str | None) -> str:
    """Return PuLP's name for an installed solver, given in any case or by a short name."""
    if name is None or name.lower() == DEFAULT_SOLVER.lower():
        return DEFAULT_SOLVER
    import pulp

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        installed = {found.lower(): str(found) for found in pulp.listSolvers(onlyAvailable=True)}
    for candidate in _SHORT_NAMES.get(name.lower(), (name,)):
        if candidate.lower() in installed:
            return installed[candidate.lower()]
    found = ", ".join((installed | {"highs": DEFAULT_SOLVER}).values())
    raise InputError(f"the solver {name!r} is not installed; PuLP finds {found}")


def solve(model: Model, options: Options | None = None, solver: str | None = None) -> Outcome:
    """Solve `model` in floating point with the named solver, by default HiGHS.

    An interface that is not known to report truly gives at most a solution: its outcome is
    ``"stopped"``, with no bound.
    """
    name, options = solver_name(solver), options or Options()
    if model.has_false_row:
        return Outcome("infeasible", bound=-model.no_bound)
    if not model.objective:
        return Outcome("optimal")
    # Some solvers refuse a model without constraints.
    if name == DEFAULT_SOLVER or not any(row.terms for row in model.rows):
        return Session(model).solve(options)
    # CBC misjudges the value of a start when it maximizes.
    outcome = _minimize_with_other(minimizing(model), options, name)
    sign = -1 if model.maximize else 1
    return Outcome(outcome.status, outcome.values, sign * outcome.objective, sign * outcome.bound)


def _minimize_with_other(model: Model, options: Options, name: str) -> Outcome:
    problem, variables = as_problem(model)
    for variable, value in zip(variables, options.start or (), strict=False):
        variable.varValue = value
    status, bound = _run(problem, options, name)

    # The values speak for themselves: a status can hide a solution, or promise one that is not.
    values = [variable.varValue or 0.0 for variable in variables]
    if all(variable.varValue is None for variable in variables) or not model.allows(values):
        if status in ("infeasible", "unbounded"):
            return Outcome(status, bound=INFINITY if status == "infeasible" else -INFINITY)
        status, values = "stopped", []
    elif status == "unbounded":
        return Outcome(status, bound=-INFINITY)
    elif status == "infeasible":
        status, bound = "stopped", None
    objective = math.fsum(c * x for c, x in zip(model.objective, values, strict=False))
    if bound is None and status == "optimal":
        bound = objective - abs(objective) * options.gap / (1 - options.gap)
    if bound is None or not abs(bound) < _NO_NUMBER:
        bound = -INFINITY
    return Outcome(status, values, objective, bound)


def _run(problem: Any, options: Options, name: str) -> Verdict:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)
            engine, started = _engine(name, options), time.monotonic()
            with _minding_ctrl_c(name, problem):
                report = problem.solve(engine)
        late = interrupted() or time.monotonic() - started >= (engine.timeLimit or INFINITY)
        proved = verdict(name, problem, report, late)
    except Exception as error:  # Each interface fails with errors of its own.
        if interrupted():  # Ctrl-C reaches an executable too, and may end it without an answer.
            return Verdict()
        # PuLP 3 raises a TypeError when gurobi_cl ends without a solution.
        if name != "GUROBI_CMD" or not isinstance(error, TypeError):
            raise SolverError(f"{name} failed: {str(error).strip() or repr(error)}") from error
        proved = None
    if proved is None:
        warnings.warn(
            f"{name} is not known to tell a proof from a time-out, so only its solutions are "
            "used; HiGHS, the default solver, gives proofs and bounds",
            stacklevel=2,
        )
    return proved or Verdict()


@contextlib.contextmanager
def _minding_ctrl_c(name: str, problem: Any) -> Iterator[None]:
    """Say so if Ctrl-C must wait for an executable, and take it back if SCIP has caught it."""
    if name.endswith("_CMD") and threading.current_thread() is threading.main_thread():
        CTRL_C.notice = f"Ctrl-C cannot stop {name}; wait for its end, or press again to give up"
    try:
        yield
    finally:
        CTRL_C.notice = ""
    if name == "SCIP_PY" and problem.solverModel.getStatus() == "userinterrupt":
        signal.raise_signal(signal.SIGINT)


def _engine(name: str, options: Options) -> Any:
    """Return PuLP's interface, with each of `options` that it takes."""
    import pulp

    settings: dict[str, Any] = {"gapRel": options.gap, "warmStart": options.start is not None}
    if (limit := options.time_limit) is not None:
        settings["timeLimit"] = max(int(limit), 1) if name in _WHOLE_SECONDS else max(limit, 0.01)
    taken = inspect.signature(type(pulp.getSolver(name, msg=False))).parameters
    settings = {key: value for key, value in settings.items() if key in taken}
    if name == "GUROBI":
        # PuLP 3 drops a gap of 0, and Gurobi's default environment greets on standard output.
        settings |= {"MIPGap": options.gap, "manageEnv": True}
    engine = pulp.getSolver(name, msg=False, **settings)
    if " " in getattr(engine, "tmpDir", ""):
        # PuLP splits CBC's command line at every space, those in its files' names too.
        folders = ("/tmp", os.curdir) if os.name == "posix" else (os.curdir,)
        engine.tmpDir = next((f for f in folders if os.access(f, os.W_OK)), engine.tmpDir)
    return engine
