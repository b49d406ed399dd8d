"""What chapter notebooks need besides algorithms: figures, listings, the ledger, and oracles."""

from tollkit.book.calls import calls_to
from tollkit.book.claims import Correction, claim
from tollkit.book.disguises import Disguise, disguise, disguised
from tollkit.book.display import table
from tollkit.book.figures import figure
from tollkit.book.listings import source
from tollkit.book.oracles import is_satisfiable, largest_independent_set
from tollkit.book.recorded import recorded, recorded_picture
from tollkit.book.route_assignment import assign_by_routes
from tollkit.book.trials import ClaimError, Control, enough, trial
from tollkit.solver import pulp_solver

__all__ = [
    "ClaimError",
    "Control",
    "Correction",
    "Disguise",
    "assign_by_routes",
    "calls_to",
    "claim",
    "disguise",
    "disguised",
    "enough",
    "figure",
    "is_satisfiable",
    "largest_independent_set",
    "pulp_solver",
    "recorded",
    "recorded_picture",
    "source",
    "table",
    "trial",
]
