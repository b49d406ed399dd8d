"""Two plain ways to second-best tolls, against which the search is measured."""

import contextlib
import time
from collections.abc import Collection

import numpy as np
from scipy.optimize import minimize

from tollkit import congestion

STEP, GAP = 1e-4, 1e-11


def plain_gradient(
    network: congestion.Network, links: Collection[int], max_toll: float, seconds: float
) -> float:
    """Return the least total time that L-BFGS-B finds without smoothing, from no tolls.

    The Jacobian of volumes in tolls is symmetric, so the gradient is the change of volumes when
    all tolls move a little along the marginal costs. Each equilibrium starts from the last.
    """
    end, allowed = time.monotonic() + seconds, sorted(links)
    flow = congestion.equilibrium(network, gap=GAP)
    times = [flow.total_time]

    def total_time(chosen: np.ndarray) -> tuple[float, np.ndarray]:
        nonlocal flow
        if time.monotonic() > end:
            raise TimeoutError
        tolls = np.zeros(len(network.links))
        tolls[allowed] = chosen
        flow = congestion.equilibrium(network, gap=GAP, tolls=tolls.tolist(), start=flow)
        times.append(flow.total_time)
        pairs = zip(network.links, flow.volumes, strict=True)
        moved = tolls + STEP * np.array([link.latency.marginal(x) for link, x in pairs], float)
        near = congestion.equilibrium(network, gap=GAP, tolls=moved.tolist(), start=flow)
        return flow.total_time, np.subtract(near.volumes, flow.volumes)[allowed] / STEP

    start, limits = np.zeros(len(allowed)), [(0, max_toll)] * len(allowed)
    with contextlib.suppress(TimeoutError):
        minimize(total_time, start, (), "L-BFGS-B", True, bounds=limits, options={"ftol": 1e-13})
    return min(times)


def overused_links(network: congestion.Network, booths: int, rough: bool = False) -> float:
    """Return the least total time under scaled marginal-cost tolls on a few links.

    They are the links whose volume, beyond that of the optimal flow, does the most harm. With
    `rough`, the equilibria are only as accurate as the answer needs.
    """
    gap, best_gap = (1e-7, 1e-5) if rough else (1e-12, 1e-12)
    selfish = congestion.equilibrium(network, gap=gap)
    best = congestion.system_optimum(network, gap=best_gap)
    tolls = np.array(congestion.marginal_tolls(network, best), float)
    harm = tolls * np.subtract(selfish.volumes, best.volumes)
    tolls[np.argsort(-harm, kind="stable")[booths:]] = 0
    tried = (
        congestion.equilibrium(network, tolls=(share * tolls).tolist(), gap=gap, start=selfish)
        for share in (0.25, 0.5, 1)
    )
    return min(flow.total_time for flow in [selfish, *tried])
