"""Second-best tolls: descent on a smoothed total time, inside a local search over booths.

The smoothed time is the value of the penalty method of Guo, Zhou, Wang, Yang and Fan (2024). It is
lowered by L-BFGS while the smoothing is taken away. The choice of booths is a heuristic, and the
only bound is the system optimum.

`solve` has the public functions, and `driver` runs one search and verifies its results. The moves
are in `booth_selection` or, for one shared toll, in `cordon`. They evaluate and descend through
`objective`, which records the best tolls for each number of booths in `frontier`. On a large
network it descends on a `stand_in`. `tuning` has the constants.
"""

# That package re-exports this one, so it must be the first to load.
import tollkit.congestion  # noqa: F401
