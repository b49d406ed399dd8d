"""The constants that the pricing engines share. Each engine has a file for its own."""

CITY_CLIENTS, CITY_CELLS = 600, 60_000
"""With more paying clients, and more of them times toll arcs, no proof comes within a limit."""
SLOW_CELLS = 2000
"""Past this many clients times toll arcs, a search that cannot be compiled says that it is slow."""
RESERVE, POLL = 0.1, 0.03
"""Seconds that are always kept for verifying, and between two looks at the clock."""
HURRIED_JOIN, JOIN, JOIN_AT_EXIT = 0.1, 1.0, 10.0
"""Seconds to wait for a thread, which may be deep in a solver: when time is up, else, at exit."""
NEW_BEST, GAIN = 1e-10, 1e-7
"""Relative gains that count as better tolls and not rounding, and as progress of a search."""
TIE_DISCOUNT = 1e-9
"""Lowering all tolls by this share settles every tie in the leader's favour."""
CAP_ROOM = 1.02
"""A toll ranges a little past the most that anyone pays, so that a move can close its arc."""
NEGLIGIBLE, FLAT = -20, 1e-9
"""A piece with a lower log-density is never drawn. Over a flat one, the log-density falls less."""
TABLE_CLIENTS, TABLE_TOLL_ARCS = 100, 5000
"""A table of distances between toll arcs pays only for many clients, and at most takes 200 MB."""
EXACT_BREAKPOINTS, SAME_REVENUE = 2**50, 1e-13
"""Doubles tell quotients apart up to this size, and round their sums by about this share."""
