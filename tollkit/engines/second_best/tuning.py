"""The constants of the search for second-best tolls.

The *delay* is the time that tolls could save at best, and a *level* is a limit on booths. A move
draws at random from a tuple, so a value that stands twice is twice as likely. The search is
chaotic: a change to any value changes what a seed finds, and with it the book's figures.
"""

# Accuracy
START_GAP, TRUSTED_GAP, FINEST_GAP = 1e-12, 1e-11, 1e-14
"""Relative gaps: of the start, of a record without a stand-in, and the limit of rounding."""
DESCENT_GAP, GAP_EXPONENT = 3e-5, 1.5
"""A descent's gap, in delays. It shrinks with the smoothing, by which its error gets divided."""
LEAST_RECORD = 1e-12
"""The share by which a time must beat the record, so that rounding does not replace tolls."""
TIE_FACTORS, CONFIRMED = (1, 1 - 1e-6, 1 + 1e-6), 1e-7
"""Tolls that tie constant links are scaled by each in turn, until the time is confirmed so well."""
OVERRUN, GRACE = 1.05, 1.0
"""The first answer, and the checks of a curve, may last this share of the limit plus seconds."""

# The stand-in
STAND_IN_SIZE, LARGE_SIZE = 10_000, 200_000
"""Origins times links from which it pays: in choosing booths, and in setting given ones' tolls."""
TRUST = 6
"""The natural tolls by which a descent may raise a doubled toll. Far off, the stand-in misleads."""
WORTH_CONFIRMING = 1e-4
"""The share of the delay left that tolls must promise to remove, to earn a true equilibrium."""
ROUGH_GAP, ROUGH_ERROR = 1e-5, 1e-3
"""That equilibrium's gap, in delays left, and the error in delays that its time may then have."""

# Effort
PATIENCE, TIMED_PATIENCE, BASE_PATIENCE, LEAST_PROGRESS = 5, 400, 20, 1e-5
"""A search ends after so many moves for each level, plus the base, that gain no such share of the
delay. With a time limit the user has said how long to wait, so it is far more patient."""
MAX_THREADS = 4
"""Each thread of a timed search keeps two assignments of its own in memory."""
SPARE_LEVELS = 2
"""Levels kept above the highest asked for, from which an exchange can come down."""
FLAT_LEVEL_ODDS, LEVEL_OFFSETS = 4, (-1, 0, 0, 0, 1)
"""A level no better than the last is likely searched too little. Its neighbours feed it too."""
RESTART_PERIOD = 20
"""Moves for each level between fresh thinnings, which reach booths that exchanges do not."""

# Tolls that induce the optimum
FIRST_BEST_SIZE, FIRST_BEST_TIME_SHARE, LEAST_SECONDS = 60_000, 0.15, 1e-3
"""Their linear programs are slow, so they get only small networks and a share of the time."""
FIRST_BEST_MOVES, TIMED_FIRST_BEST_MOVES, TRIAL_MOVES, NEAR_BOOTHS = 20, 400, 10, 3
"""Moves to drop booths. They end after the trial if the excess is above the level and not near."""

# Descent
COARSE_SMOOTHINGS, FINE_SMOOTHINGS = (3.0, 1.0, 0.3, 0.1, 0.03, 0.01), (3e-3, 3e-4, 3e-5)
"""Coarse ones lead past local minima. Fine ones need accurate equilibria, and cost more."""
PROMISING = 0.003
"""The share of the delay by which tolls may miss the best, and still be worth refining."""
PROBE_STEPS, BRIEF_STEPS, USUAL_STEPS, LONG_STEPS = 2, 4, 6, 8
"""Steps of L-BFGS within a move: few, since most sets of booths are soon given up."""
OPENING_STEPS, FINAL_STEPS, COLD_STEPS = 10, 12, 15
"""More steps, for the first descent on all links, for an exchange's last, and before thinning."""
MEMORY, LEAST_CURVATURE = 12, 1e-8
"""The pairs that L-BFGS keeps. One with less curvature could make its step point uphill."""
LEAST_DESCENT, MAX_REACH = 1e-3, 0.5
"""The gain, in delays, worth another step, and the first step's cap, in natural tolls."""
TRIALS, LEAST_HOPE = 7, 0.1
"""Each trial of a line search costs two equilibria, so it ends when it can gain too little."""
EASED_SLOPE, GROWTH, LEAST_SHRINK, BLIND_SHRINK = 0.9, 4, 0.1, 0.3
"""A step grows until Wolfe's curvature test holds, and shrinks by a parabola if there is one."""

# Ranking links
LEAST_GAIN, LEAST_DIVERSION = 1e-3, 0.03
"""Shares added to a link's estimated gain and a booth's diverted traffic, so that none is zero."""
MARGINAL_SHARES = 1.0, 0.5, 0.25
"""The shares of the marginal-cost tolls that the first answer tries."""
GUESS_SMOOTHING, RANKING_GAP = 1.0, 1e-5
"""A ranking needs only a smooth gradient, or rough volumes."""

# Thinning out
OPENING_SHARE, RESTART_SHARE, FIRST_BEST_SHARE = 0.25, 0.15, 0.1
"""The share of booths to close in a round. The opening is quickest, to have an answer early."""
THINNING_SMOOTHINGS, THINNED_SMOOTHING = (1.0, 0.3, 0.1), 0.03
"""Coarse while booths are closed, and finer once the tolls could set a record."""
FIRST_PENALTY, PENALTY_OFFSET = 0.05, 0.1
"""The penalty on all booths, in delays. The offset, in median tolls, keeps its slope finite."""
FORCED_SHARE_DIVISOR, THINNING_NOISE = 3, 0.2
"""A third of the share closes whatever the penalty does. Noise makes each thinning differ."""

# Exchanging and perturbing
EXCHANGE_SMOOTHINGS, SHARPENINGS = (3.0, 1.0, 0.3, 0.1), (5, 25)
"""An exchange starts coarse, and divides its smoothing by each factor while it can still win."""
SOURCE_OFFSETS, CLOSED, SPARE = (-2, -1, 0, 0, 0, 1, 2), (0, 1, 1, 2, 3), (0, 1, 2, 4)
"""The level to start from, the booths to close, and those opened to spare, as pairs may help."""
CLOSING_NOISES, OPENING_NOISES, TRIMMING_NOISE = (0.5, 3), (0.3, 1, 2), 0.3
"""Log-normal noise on the rankings, without which the same exchange would be tried for ever."""
RESET_SHARES, RESET_TOLLS = (0, 0.03, 0.1, 0.3), (0, 0, 1, 3)
"""To leave a local minimum, this share of the tolls is set to such multiples of natural ones."""
SMOOTHING_NOISE, PERTURBED_STEPS = 0.4, (15, 40)
"""The descent that follows is varied too, so that it does not retrace the last."""

# One shared toll
FIRST_CORDON_TOLL, DOUBLINGS, GRID = 1 / 8, 40, 8
"""The toll's scale is unknown, so it doubles from this share of a natural one, under a grid."""
VALLEYS, ZOOMS = 4, 24
"""The grid may misjudge which valley is deepest, so several are halved, to 6e-8 of their width."""
