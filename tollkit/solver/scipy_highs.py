"""HiGHS through SciPy, for where highspy is missing, as in a browser.

SciPy keeps no basis, takes no start and calls nothing back. So the model stays here, every run
begins from nothing, and only a limit on time or nodes ends it early.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from tollkit._util.clock import interrupted
from tollkit._util.numeric import INFINITY
from tollkit.solver.model import Model, Options, Outcome
from tollkit.solver.verdicts import agreed, scipy_verdict

_TOLERANCES = "primal_feasibility_tolerance", "dual_feasibility_tolerance"
"""SciPy lets these be set for a linear program, and none for an integer one."""


def _needs_second_opinion() -> bool:
    """Return whether this is the HiGHS of SciPy 1.14, which can miss an integer optimum.

    It misses different ones with its presolve and without, so it is asked in both ways.
    """
    import scipy

    return bool(scipy.__version__.startswith("1.14."))


class _Solution(NamedTuple):
    """Named and signed as in highspy."""

    row_value: Sequence[float] = ()
    row_dual: Sequence[float] = ()
    col_dual: Sequence[float] = ()


class ScipyProgram:
    """A model's variables, and the rows that a `Session` adds, kept in arrays."""

    def __init__(self, model: Model):
        self._sign, self._integer = -1 if model.maximize else 1, np.array(model.integer, bool)
        self._objective = np.array(model.objective, float)
        self._bounds = np.array([model.lower, model.upper], float).T
        self._rows: list[tuple[float, float, Any, Any]] = []
        """Each row's two sides, its variables and their coefficients."""
        self._solution = _Solution()

    def add_rows(self, lower: Any, upper: Any, starts: Any, columns: Any, values: Any) -> None:
        """Add rows, of which the i-th has the terms from ``starts[i]`` to ``starts[i + 1]``."""
        columns, values = np.array(columns, np.int32), np.array(values, float)
        for low, up, first, last in zip(lower, upper, starts, starts[1:], strict=False):
            self._rows.append((low, up, columns[first:last], values[first:last]))

    def set_objective(self, variables: Sequence[int], values: list[float]) -> None:
        self._objective[list(variables)] = values

    def set_bounds(self, variables: Sequence[int], lower: list[float], upper: list[float]) -> None:
        self._bounds[list(variables)] = np.transpose([lower, upper])

    def drop_rows(self, rows: Sequence[int]) -> None:
        for row in reversed(rows):
            del self._rows[row]

    def solution(self) -> _Solution:
        return self._solution

    def run(self, options: Options) -> Outcome:
        self._solution, sign, mixed = _Solution(), self._sign, bool(self._integer.any())
        if not len(self._objective):
            return Outcome("optimal")
        limit = INFINITY if options.time_limit is None else options.time_limit
        if limit <= 0 or (mixed and interrupted()):
            return Outcome("stopped", bound=-sign * INFINITY)
        matrix, lower, upper = self._constraints()
        presolve = options.highs.get("presolve") != "off"
        ways = [presolve, not presolve] if mixed and _needs_second_opinion() else [presolve]
        method, share = self._milp if mixed else self._linprog, limit / len(ways)
        results = [
            method(matrix, lower, upper, options, {"time_limit": share, "presolve": way})
            for way in ways
        ]
        status, bound = agreed([scipy_verdict(result, mixed) for result in results])
        solved = [r for r in results if r.x is not None and (mixed or status == "optimal")]
        if not solved:
            return Outcome(status, bound=sign * bound)
        best = min(solved, key=lambda result: result.fun)
        self._solution = self._solution._replace(row_value=matrix @ best.x)
        return Outcome(status, best.x.tolist(), sign * float(best.fun), sign * bound)

    def _constraints(self) -> tuple[Any, Any, Any]:
        from scipy.sparse import csr_array

        # A free row at the end keeps the lists from being empty.
        free = -INFINITY, INFINITY, np.empty(0, np.int32), np.empty(0)
        lower, upper, columns, values = zip(*self._rows, free, strict=True)
        starts = np.cumsum([0, *map(len, columns[:-1])], dtype=np.int32)
        parts = np.concatenate(values), np.concatenate(columns), starts
        matrix = csr_array(parts, shape=(len(self._rows), len(self._objective)))
        return matrix, np.array(lower[:-1], float), np.array(upper[:-1], float)

    def _milp(self, matrix: Any, lower: Any, upper: Any, options: Options, settings: Any) -> Any:
        from scipy.optimize import Bounds, LinearConstraint, milp

        settings |= {"mip_rel_gap": options.gap, "node_limit": options.highs.get("mip_max_nodes")}
        return milp(
            self._sign * self._objective,
            integrality=self._integer,
            bounds=Bounds(*self._bounds.T),
            constraints=LinearConstraint(matrix, lower, upper),
            options=settings,
        )

    def _linprog(self, matrix: Any, lower: Any, upper: Any, options: Options, settings: Any) -> Any:
        """Solve by `linprog`, which gives dual values, but takes only one side of a row."""
        from scipy.optimize import linprog

        equal = lower == upper
        below = np.flatnonzero(~equal & (upper < INFINITY))
        above = np.flatnonzero(~equal & (lower > -INFINITY))
        rows, sides = np.concatenate([below, above]), np.repeat([1, -1], [len(below), len(above)])
        at_most = matrix[rows]
        at_most.data *= np.repeat(sides, np.diff(at_most.indptr))
        settings |= {name: options.highs[name] for name in _TOLERANCES if name in options.highs}
        result = linprog(
            self._sign * self._objective,
            at_most,
            np.concatenate([upper[below], -lower[above]]),
            matrix[equal],
            upper[equal],
            self._bounds,
            options=settings,
        )
        if result.status == 0:
            duals = np.zeros(len(lower))
            duals[equal] = self._sign * result.eqlin.marginals
            np.add.at(duals, rows, self._sign * sides * result.ineqlin.marginals)
            reduced = self._objective - duals @ matrix
            self._solution = _Solution((), duals.tolist(), reduced.tolist())
        return result
