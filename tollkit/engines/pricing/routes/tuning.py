"""The constants of the route engine.

None of them can make an answer wrong, since all tolls are verified. Where no reason is given for a
value, it is empirical. The annealing was tuned on the instances numbered 05, 07 and 09 of the
benchmark of Bui, Gendron and Carvalho, and the cuts on g45-03, h40-01, v35-03 and d50-03.
"""

from fractions import Fraction

DIRECT_ROUTES, DIRECT_SIZES = 250, (30, 60, 5000)
"""So few routes need no search. With more clients, toll arcs or arcs, they are not even counted."""
DIRECT_HIGHS = {"mip_heuristic_run_feasibility_jump": False}
"""So small a program needs no heuristic to find a first solution."""
DIRECT_TIME, START_TIME, HIGHS_TIME, OTHER_TIME = 0.7, 0.1, 0.97, 0.85
"""Shares of the time left for the direct MILP, for completing a start, and for branching.

The rest is for verifying. Solvers other than highspy get less, since they cannot be interrupted.
"""
VERIFYING = 2.5
"""The time kept at the end, in verifications: the tolls may need two."""
FLOAT_GAP, SOLVER_GAP = 1e-4, 0.9
"""The gap that is optimal with float costs. The solver aims at a share of a gap, to be safe."""
DENOMINATOR, SAFE_SHARE = 1000, 1 - Fraction(1, 10**7)
"""Exact tolls are rounded to such fractions of the costs' unit.

Where rounding could lose a tie, tolls are lowered to `SAFE_SHARE` of their values.
"""

FEW_ROUTES, MANY_ROUTES, ROUTES_A_SECOND, MOST_SECONDS = 500, 8000, 700, 120
"""A client with few routes always gets them, one with many a flow, and others as time allows."""
MOST_TOLL_ARCS, STEPS_A_ROUTE = 64, 50
"""Listing gives up on a longer route, or when it meets too many dead ends."""
MOST_VARIABLES = 150_000
"""A larger program is not built under a time limit, and its thread anneals instead."""
HOPEFUL_GAP = 0.035
"""Above this gap a proof is unlikely, so both threads anneal."""
HINT_CYCLES, BLIND_CYCLES = 3, 30
"""Cycles from the relaxation's tolls, and in all when neither a bound nor a limit ends the run."""
HEAD_START = 20, 0.2
"""Cycles and share of time to anneal before any solver but highspy, as it may hold the GIL."""
FIRST_TURN, AFTER_CUTS = 3, 0.4
"""Without threads: the cycles before the bound's turn, and the share of time that cuts leave."""

TAIL_ROUNDS, TAIL = 3, 0.03
"""Cutting ends when so many rounds have closed less than this share of the gap."""
VIOLATION, CUTS_A_CLIENT = 1e-3, 6
"""A round adds only a few cuts, broken by this much, so that the relaxation stays small."""
SCARCE_CUTS, TRIES, NOISE = 2, 5, 0.4
"""With fewer cuts for each client, separation tries again, from log-normally perturbed costs."""
SEPARATION_ROUNDS = 4
"""Rounds of local search for one cut."""
NO_LOAD, NO_SHARE, NO_TRAFFIC = 1e-9, 1e-7, 1e-6
"""Zero, up to rounding, for a sum of shares, a solver's route share, and an arc's demand."""

MELTING, REHEATING, LOCAL_HEAT, HINTED = (0.3, 1.5), (0.04, 0.3), (0.1, 1.0), (0.025, 0.3)
"""Ranges of the first temperature of a cooling, as shares of the mean revenue of a client."""
FROZEN, LEAST_REVENUE = 0.015, 1e-9
"""The last temperature, and a floor on the revenue that keeps every temperature positive."""
PULL = 2.5, 14
"""The range of the draw's lean towards low tolls, without which unused arcs drift out of reach."""
ROUNDS, LOCAL_ROUNDS, FIRST_ROUNDS, GROWTH, MELTS = 250, 24, 16, 3, 5
"""Lengths of coolings. A search opens with some melts that grow, so that tolls are there early."""
PATIENCE, SETBACK = 22, 5e-4
"""Cycles without progress before a fresh start, and the loss from which a search still goes on."""
BEST_ODDS, HINT_ODDS, LOCAL_ODDS = 0.35, 0.7, 0.75
"""Chances that a restart takes the best tolls or else the hint, and that a reheating is local."""
REGION_ROUTES, TRADE_ODDS, RIVAL_ODDS = 7, 0.6, 0.7
"""Most routes reheated together; chances that a move is a trade, and that it heeds a rival."""
FEWEST_SLOTS, SLOTS, POOL_BYTES = 4, 64, 200_000_000
"""The routes in a client's pool: as many as the memory of one thread allows."""
CELLS_A_CALL, PLAIN_CELLS = 200_000, 1000
"""Rounds times clients times toll arcs between two looks at the clock, with Numba and without."""
SHORTER, LOAD_DISCOUNT = 1e-13, 1e-5
"""A new route must win by more than rounding. Outside tolls are lowered past a solver's errors."""
POLISH_GAIN, POLISH_ROUNDS, NEAR_RIVAL, BROKEN = 1e-8, 30, 0.1, -1e-9
"""Polishing goes on while it gains more than the tie discount could explain.

Its program starts from the rivals within a share of the median cap, and for some rounds adds those
whose slack is negative beyond rounding.
"""
