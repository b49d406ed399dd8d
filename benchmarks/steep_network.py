"""A hard case for assignment: Winnipeg, with a fifth of its links constant and powers up to 17."""

import random
from pathlib import Path

from benchmarks.flows import road_files, road_network
from tollkit import congestion

NAME = "Steep Winnipeg"
CONSTANT_SHARE, POWERS = 0.2, (2, 17)
LEAST_CAPACITY, LEAST_DELAY = 100, 0.15


def write_steep(folder: Path) -> list[Path]:
    """Write the links in TNTP, and return that file with Winnipeg's trips.

    A link's capacity is its volume in Winnipeg's equilibrium, so that its steep part matters.
    """
    network, rng, (net, trips) = road_network("Winnipeg"), random.Random(0), road_files("Winnipeg")
    flow, links = congestion.equilibrium(network), network.links
    flat = [e for e, link in enumerate(links) if len(link.latency.terms) < 2]
    constant = set(rng.sample(flat, round(CONSTANT_SHARE * len(links))))
    lines = [net.read_text().partition("<END OF METADATA>")[0] + "<END OF METADATA>"]
    for e, link in enumerate(links):
        free, capacity = link.latency(0), max(round(flow.volumes[e]), LEAST_CAPACITY)
        b, power = round(max(flow.times[e] / free - 1, LEAST_DELAY), 3), rng.uniform(*POWERS)
        shape = (0, 0) if e in constant else (b, round(power, 2))
        columns = link.tail, link.head, capacity, free, free, *shape, 0, 0, 1, ";"
        lines.append("\t".join(map(str, columns)))
    (file := folder / "steep_net.tntp").write_text("\n".join(lines) + "\n")
    return [file, trips]
