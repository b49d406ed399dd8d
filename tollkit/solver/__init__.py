"""Linear and mixed-integer programs. Only this package knows a solver or a PuLP version.

`model` describes a program. A `session` solves it again and again, by `highs` or else by
`scipy_highs`. `through_pulp` solves it once with any solver, to which it goes as a `problem`, and
`verdicts` says what may be believed of a run. `exact` is a simplex method in fractions, and
`for_pulp` solves the models that the chapters write in PuLP.
"""

from tollkit.solver.exact import solve_exactly
from tollkit.solver.for_pulp import pulp_solver
from tollkit.solver.highs import BOUND_ONLY
from tollkit.solver.model import Model, Options, Outcome
from tollkit.solver.problem import write_model
from tollkit.solver.session import Session, has_highspy
from tollkit.solver.through_pulp import DEFAULT_SOLVER, solve, solver_name

__all__ = [
    "BOUND_ONLY",
    "DEFAULT_SOLVER",
    "Model",
    "Options",
    "Outcome",
    "Session",
    "has_highspy",
    "pulp_solver",
    "solve",
    "solve_exactly",
    "solver_name",
    "write_model",
]
