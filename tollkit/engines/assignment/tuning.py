"""The constants of traffic assignment. A network's *size* is its origins times its links."""

MAX_SIZE = 500_000_000
"""Each origin may take 12 bytes for each link and node, so more than this could exceed 6 GB."""
MAX_THREADS, SIZE_A_THREAD = 4, 50_000
"""Only the update of bushes is parallel, and a thread needs enough of it to repay the handover."""
MAX_COST = 1e250
"""A link time beyond this leaves too little room to multiply and add without overflow."""
MIN_LOAD = 1e-30
"""The floor on volume over capacity, which keeps the slope of a power below 1 finite."""
NEAR = 0.01
"""A way that misses the cheapest by this share is kept as a shortcut, for when costs change."""

PATIENCE = 200
"""Rounds without a new least gap that end a run. The gap does not fall in every round."""
ROUNDING_GAP, ROUNDING_PATIENCE = 1e-14, 3
"""Below this gap what is left is mostly rounding error, so far fewer such rounds end a run."""

MAX_SWEEPS, LEAST_GAIN = 200, 1e-4
"""After so many sweeps, or one that gains this share of the first, the bushes are due an update."""
FINEST_GAIN, BUDGET = 1e-14, 6.0
"""Sweeps go on to this finer share while they cost less than an update would: until they have
visited so many cells for each origin and node."""
FULL_SWEEP_PERIOD, IDLE_GAIN = 8, 0.01
"""To save work, a cycle that gains less than this share of the mean waits for a full sweep."""
LINEAR_SHARE = 0.01
"""Within this share of a link's volume its cost is taken as linear, which saves taking powers."""
MAX_OVERSHOOT, MAX_HALVINGS = 0.9, 40
"""A step that reverses more than this share of a cost difference is halved, lest flow oscillate."""
MAX_LEAP, LEAP_SHARE = 1e4, 0.05
"""A leap magnifies rounding errors, and trusts the slopes, so it has limits: in times the last
sweeps' moves, and as a share of a link's volume."""
