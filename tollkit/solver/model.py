"""A solver-neutral description of a linear program, of how to run it, and of the answer."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from tollkit._util.numeric import INFINITY, Number

Terms: TypeAlias = Mapping[int, Number] | Iterable[tuple[int, Number]]
Status: TypeAlias = Literal["optimal", "stopped", "infeasible", "unbounded"]

_SLACK = 1e-4
"""Enough for a solver's tolerances, and for the few digits that some of them print."""


@dataclass(frozen=True)
class Row:
    """The constraint ``lower <= sum(coefficient * variable) <= upper``."""

    terms: dict[int, Number]
    lower: Number
    upper: Number


def make_row(terms: Terms, lower: Number, upper: Number) -> Row:
    """Return a row in which repeated variables are summed and zeros dropped."""
    summed: dict[int, Number] = {}
    for variable, coefficient in terms.items() if isinstance(terms, Mapping) else terms:
        summed[variable] = summed.get(variable, 0) + coefficient
    return Row({variable: value for variable, value in summed.items() if value}, lower, upper)


@dataclass
class Model:
    """A linear program, perhaps with integer variables. Variables are numbered from 0."""

    maximize: bool = False
    objective: list[Number] = field(default_factory=list)
    lower: list[Number] = field(default_factory=list)
    upper: list[Number] = field(default_factory=list)
    integer: list[bool] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)

    def variable(
        self,
        lower: Number = 0,
        upper: Number = INFINITY,
        *,
        objective: Number = 0,
        integer: bool = False,
        name: str = "",
    ) -> int:
        """Add a variable and return its number. `name` appears in written model files."""
        self.objective.append(objective)
        self.lower.append(lower)
        self.upper.append(upper)
        self.integer.append(integer)
        self.names.append(name)
        return len(self.objective) - 1

    def binary(self, *, objective: Number = 0, name: str = "") -> int:
        """Add a 0-1 variable and return its number."""
        return self.variable(0, 1, objective=objective, integer=True, name=name)

    def constrain(self, terms: Terms, lower: Number = -INFINITY, upper: Number = INFINITY) -> None:
        """Add the constraint ``lower <= sum(coefficient * variable) <= upper``."""
        self.rows.append(make_row(terms, lower, upper))

    @property
    def no_bound(self) -> float:
        """The bound on the objective that holds without any work."""
        return INFINITY if self.maximize else -INFINITY

    @property
    def has_false_row(self) -> bool:
        """Whether some constraint has no variable and does not hold."""
        return any(not row.terms and not row.lower <= 0 <= row.upper for row in self.rows)

    def allows(self, values: Sequence[float]) -> bool:
        """Return whether `values` is a solution, as nearly as a solver's solutions are."""

        def within(lower: Number, terms: list[float], upper: Number) -> bool:
            slack = _SLACK * (1 + sum(abs(term) for term in terms))
            return lower - slack <= sum(terms) <= upper + slack

        columns = zip(self.lower, values, self.upper, self.integer, strict=True)
        return all(
            math.isfinite(x) and within(low, [x], up) and (not whole or abs(x - round(x)) <= _SLACK)
            for low, x, up, whole in columns
        ) and all(
            within(row.lower, [value * values[v] for v, value in row.terms.items()], row.upper)
            for row in self.rows
        )


@dataclass(frozen=True)
class Options:
    """How to run a mixed-integer program.

    Attributes
    ----------
    gap
        Relative gap at which the search counts as finished.
    start
        A feasible value for every variable. SciPy has no use for it.
    watch
        Called now and then with the current bound; returning true stops the search. Needs highspy.
    on_solution
        Called with the values of each improving solution. Needs highspy.
    highs
        Further HiGHS options, which other solvers ignore. SciPy takes only a few.
    """

    time_limit: float | None = None
    gap: float = 0.0
    start: Sequence[float] | None = None
    watch: Callable[[float], bool] | None = None
    on_solution: Callable[[Sequence[float]], None] | None = None
    highs: Mapping[str, bool | int | float | str] = field(default_factory=dict)


@dataclass(frozen=True)
class Outcome:
    """What a solver found and proved. `values` is empty when it has no solution.

    ``"stopped"`` is any end without a proof. ``"infeasible"`` also stands for a solver's
    "infeasible or unbounded", so it is a fact about a model whose objective is bounded.
    """

    status: Status
    values: Sequence[Number] = ()
    objective: Number = 0
    bound: Number = 0

    def in_floats(self) -> "Outcome":
        """Return the same outcome, with every number rounded to a float."""
        values = [float(value) for value in self.values]
        return Outcome(self.status, values, float(self.objective), float(self.bound))
