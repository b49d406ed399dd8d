"""The constants of the city engine.

They set how good the tolls and the bound are, which are verified and valid for any values. Where no
reason is given for a value, it is empirical.
"""

SWEEPS, STEPS = 300, 400
"""The schedules' lengths without a time limit. The bound takes no more steps with one."""
BOUND_TIME = 0.85
"""The share of the time left for the bound's steps, so that the last, finer pass still fits."""
VERIFYING, SAMPLED_ORIGINS = 1.05, 20
"""The time kept at the end, in verifications, as estimated from one origin in so many."""
SPARE_TIME = 0.08
"""The final tolls can take longer to verify, so as much again is kept, up to this share."""
GRAINS = 2000
"""Exact tolls have at least this many steps up to the greatest margin."""

HOT, WARM, COLD, PULL = 0.09, 0.04, 0.002, 2.0
"""Temperatures, as shares of the mean revenue of a toll arc, and the draw's lean to low tolls."""
QUENCH, FIRST_CLIMB, LAST_CLIMB = 0.93, 3, 100
"""The share of a schedule that cools. Before and after it, some sweeps take each best toll."""
LEAST_CAP = 1e-3
"""A share of the greatest margin that keeps the range of every toll from being empty."""
CALL_SECONDS, MOST_MOVES, CLOCK_TICK = 0.03, 10_000, 1e-6
"""The size of a compiled call, which cannot be interrupted, and the least time that one counts."""
BINS, BINS_AN_OFFER = 2048, 8
"""Offers are put in bins, since to sort them would cost more than all the rest of a move."""
TINY, LEAST_SECONDS = 1e-300, 1e-9
"""Keep a divisor from being zero: any, and the length of a schedule."""

ROUTES, MOST_TOLL_ARCS, STEPS_A_ROUTE, SLACK = 16, 39, 300, 1e-11
"""Limits on listing one client's routes, and the rounding of a scaled cost, which is about 100."""
TERMS_A_SECOND, MOST_TERMS, TERMS_A_CLIENT = 40_000, 8_000_000, 20
"""The bound's size, by time and by memory. No more clients are ranked than have so many terms."""
CELLS, FINE_CELLS, CELL_GROWTH, TOP_ROOM = 32, 512, 1.5, 1e-9
"""Cells of a toll's range in a step and in the last pass: finer at low tolls, and past the top."""
FIRST_MU = 0.5
"""At first a route's most revenue and the sum of its tolls weigh the same."""
SCHEDULES = (0.08, 0.002), (0.02, 0.004), (0.04, 0.008)
"""First and last step length, and the same for the smoothing of maxima over routes and cells."""
MEMORY, MEAN_RATE, SQUARE_RATE, DAMPING = 0.7, 0.3, 0.1, 1e-3
"""The part of the tolls' odds that a step keeps; Adam's rates of forgetting, and its epsilon."""
