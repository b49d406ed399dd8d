"""Equilibrium on the public road networks, from nothing and from an earlier flow."""

from pathlib import Path
from statistics import median

from benchmarks.recording import Row, measured, public_data, record
from tollkit import congestion, formats, instances
from tollkit._util.cores import available_cores

# Beckmann objectives from Transportation Networks for Research.
PUBLISHED = {
    "SiouxFalls": 4231335.287107,
    "Winnipeg": 827911.494630,
    "ChicagoSketch": 17313018.738748,
}
# The weights under which those objectives hold.
WEIGHTS = {"ChicagoSketch": {"toll_weight": 0.02, "distance_weight": 0.04}}
RUNS = range(5)


def road_files(name: str) -> list[Path]:
    return [public_data() / "roads" / f"{name}_{kind}.tntp" for kind in ("net", "trips")]


def road_network(name: str) -> congestion.Network:
    if name == "NineNode":
        return instances.nine_node()
    return formats.read_network(*road_files(name), **WEIGHTS.get(name, {}))


def with_tollkit(name: str, gap: float) -> Row:
    network = road_network(name)
    congestion.equilibrium(instances.random_town(0))  # Loads the compiled code outside the timing.
    flow = congestion.equilibrium(network, gap=gap)
    return {
        "network": name,
        "code": "tollkit",
        "cores": available_cores(),
        "links": len(network.links),
        "goal": gap,
        "gap": flow.relative_gap,
        "seconds": round(flow.seconds, 2),
        "objective": flow.beckmann,
        "published": PUBLISHED[name],
    }


def warm_start(name: str, gap: float) -> Row:
    """Toll the busiest link by a tenth of its time, and start from the untolled equilibrium."""
    network = road_network(name)
    start = congestion.equilibrium(network, gap=gap)
    tolls = [0.0] * len(network.links)
    link = max(range(len(tolls)), key=lambda e: start.volumes[e] * start.times[e])
    tolls[link] = start.times[link] / 10
    cold, warm = (
        median(congestion.equilibrium(network, gap=gap, tolls=tolls, start=s).seconds for _ in RUNS)
        for s in (None, start)
    )
    return {"network": name, "cold": round(cold, 3), "warm": round(warm, 3)}


if __name__ == "__main__":
    congestion.equilibrium(instances.random_town(0))
    record("flows", [measured(with_tollkit, name, 1e-12) for name in PUBLISHED])
    record(
        "warm_starts",
        [measured(warm_start, name, 1e-10) for name in [*list(PUBLISHED)[1:], "berlin-center"]],
        "python -m benchmarks.flows",
    )
