"""A model that is changed and solved again and again, by whichever HiGHS is installed."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tollkit._util.numeric import INFINITY, Number
from tollkit.solver.highs import HighsProgram
from tollkit.solver.model import Model, Options, Outcome, Row, Terms, make_row
from tollkit.solver.scipy_highs import ScipyProgram

_LARGEST_COEFFICIENT, _LARGEST_BOUND = 1e15, 1e20
"""HiGHS refuses a row with so large a coefficient, and takes so large a bound for infinite."""
_FEASIBILITY = Fraction(1, 10**7)
"""By how much HiGHS lets a row be violated."""


def has_highspy() -> bool:
    """Return whether HiGHS's own package is there. If not, the HiGHS inside SciPy is used."""
    try:
        import highspy  # noqa: F401
    except ImportError:
        return False
    return True


def _fits(row: Row) -> bool:
    largest = max(map(math.fabs, row.terms.values()), default=0.0)
    return largest < _LARGEST_COEFFICIENT and not any(
        _LARGEST_BOUND <= math.fabs(bound) < INFINITY for bound in (row.lower, row.upper)
    )


def _holds(row: Row, values: Sequence[Number]) -> bool:
    total = sum(Fraction(value) * Fraction(values[v]) for v, value in row.terms.items())
    return row.lower <= total + _FEASIBILITY and total - _FEASIBILITY <= row.upper


class Session:
    """For inner loops that change a few costs, bounds or rows between thousands of solves.

    With highspy each solve starts from the last one's basis, and with SciPy from nothing.
    A row whose numbers are too large for HiGHS is left out. What remains is a relaxation, so its
    bound holds, but its solution counts only if it meets that row too.
    """

    def __init__(self, model: Model):
        self._program = HighsProgram(model) if has_highspy() else ScipyProgram(model)
        self._left_out = list[Row]()
        self.add_rows(model.rows)

    def add_rows(self, rows: Sequence[Row]) -> None:
        """Add constraints that are already rows."""
        if unfit := [row for row in rows if not _fits(row)]:
            self._left_out += unfit
            rows = [row if _fits(row) else Row({}, -INFINITY, INFINITY) for row in rows]
        self._program.add_rows(
            _floats(row.lower for row in rows),
            _floats(row.upper for row in rows),
            [0, *accumulate(len(row.terms) for row in rows)],
            [variable for row in rows for variable in row.terms],
            _floats(value for row in rows for value in row.terms.values()),
        )

    def constrain(self, terms: Terms, lower: Number = -INFINITY, upper: Number = INFINITY) -> None:
        """Add a constraint, as `Model.constrain` does."""
        self.add_rows([make_row(terms, lower, upper)])

    def constrain_all(self, matrix: NDArray[Any], upper: NDArray[Any]) -> None:
        """Add the constraints ``matrix @ variables <= upper``, whose coefficients are small."""
        (rows, columns), count = matrix.nonzero(), len(upper)
        starts, lower = np.searchsorted(rows, np.arange(count + 1)), np.full(count, -INFINITY)
        self._program.add_rows(lower, upper, starts, columns, matrix[rows, columns])

    def set_objective(self, variables: Sequence[int], values: Iterable[Number]) -> None:
        """Change the objective coefficients of some variables."""
        self._program.set_objective(variables, _floats(values))

    def set_bounds(
        self, variables: Sequence[int], lower: Iterable[Number], upper: Iterable[Number]
    ) -> None:
        """Change the bounds of some variables."""
        self._program.set_bounds(variables, _floats(lower), _floats(upper))

    def drop_rows(self, rows: Sequence[int]) -> None:
        """Remove constraints by their numbers, in rising order. The later ones move up."""
        self._program.drop_rows(rows)

    def row_values(self) -> NDArray[Any]:
        """Return each constraint's left-hand side in the last solution."""
        return np.array(self._program.solution().row_value)

    def row_duals(self) -> list[float]:
        """Return each constraint's dual value in the last solution of a linear program."""
        return list(self._program.solution().row_dual)

    def reduced_costs(self) -> list[float]:
        """Return each variable's reduced cost in the last solution of a linear program."""
        return list(self._program.solution().col_dual)

    def solve(self, options: Options | None = None) -> Outcome:
        """Solve the model as it now stands."""
        outcome = self._program.run(options or Options())
        if outcome.status != "infeasible" and not all(
            outcome.values and _holds(row, outcome.values) for row in self._left_out
        ):
            return Outcome("stopped", bound=outcome.bound)
        return outcome


def _floats(values: Iterable[Number]) -> list[float]:
    return [float(value) for value in values]
