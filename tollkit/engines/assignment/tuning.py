"""The constants of traffic assignment. A cell is one pair of an origin and a link or node."""

MAX_SIZE = 500_000_000
"""Each cell takes 12 bytes, so a larger network is refused before it takes more than 6 GB."""
MAX_THREADS, SIZE_A_THREAD = 4, 50_000
"""Only the update of bushes is parallel, and a thread needs enough of it to repay the handover."""
MAX_COST = 1e250
"""A link time beyond this leaves too little room to multiply and add without overflow."""
MIN_LOAD = 1e-30
"""The floor on volume over capacity, which keeps the slope of a power below 1 finite."""
NEAR = 3e-3
"""A relative change of flow so small that a warm start need not update the link's cost for it."""

PATIENCE = 200
"""Rounds without a new least gap that end a run. The gap does not fall in every round."""
ROUNDING_GAP, ROUNDING_PATIENCE = 1e-14, 3
"""Below this gap what is left is mostly rounding error, so far fewer such rounds end a run."""

MAX_SWEEPS, LEAST_GAIN = 200, 1e-4
"""After so many sweeps, or one that gains this share of the first, the bushes are due an update."""
FULL_SWEEP_PERIOD, IDLE_GAIN = 8, 0.01
"""To save work, a cycle that gains less than this share of the mean waits for a full sweep."""
LINEAR_SHARE = 0.01
"""Within this share of a link's volume its cost is taken as linear, which saves taking powers."""
MAX_OVERSHOOT, MAX_HALVINGS = 0.9, 40
"""A step that reverses more than this share of a cost difference is halved, lest flow oscillate."""
