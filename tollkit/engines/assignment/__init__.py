"""Traffic assignment by bushes, after Algorithm B of Dial (2006).

Each origin's traffic lives on a bush, an acyclic set of links. A round updates every bush, and then
shifts flow from costly segments to cheap ones by Newton steps. Dial's bushes span the network, and
he pairs their longest and shortest paths. Here a bush holds only the links in use, and shortcuts
from a search for shortest paths. The pairs of segments are the cycles that its links close with a
spanning tree, which are listed once in a round and swept many times.

`solve` has the public functions. `driver` holds an assignment in progress and runs the rounds,
whose two halves are the kernels in `bushes` and `flow_shifts`. Those use `shortest_paths` and
`link_costs`. `tuning` has the constants.
"""

# That package re-exports this one, so it must be the first to load.
import tollkit.congestion  # noqa: F401
