"""The equilibrium beside TAP-B, on the same one core and on the same two. It needs Linux.

TAP-B (github.com/spartalab/tap-b) is Algorithm B in C, and runs with its default settings. Build
it by ``make serial`` and, after ``make clean``, by ``make release``, and give both programs.

Both sides are timed from the network in memory to the last gap. TAP-B's own clock is recorded too,
which leaves out its first bushes and its calculations of the gap.
"""

import argparse
import math
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks.flows import WEIGHTS, road_files
from benchmarks.recording import Row, measured, record
from benchmarks.steep_network import NAME as STEEP
from benchmarks.steep_network import write_steep
from tollkit import congestion, formats, instances
from tollkit.congestion.flows import flow_from_origins

NETWORKS = "Anaheim", "Winnipeg", STEEP, "ChicagoSketch", "berlin-center"
GAP, ROUGH_GAP = 1e-10, 1e-3
SLOW = 10
"""Seconds past which TAP-B runs only once."""
FACTORS = {"toll_weight": "TOLL FACTOR", "distance_weight": "DISTANCE FACTOR"}


def files_of(name: str, folder: Path) -> list[Path]:
    return write_steep(folder) if name == STEEP else road_files(name)


def run_tap_b(program: Path, name: str, gap: float) -> Row:
    """Return TAP-B's seconds, by our clock and by its own, and its gap, objective and volumes."""
    with tempfile.TemporaryDirectory() as place:
        folder, (net, trips) = Path(place), files_of(name, Path(place))
        factors = "".join(f"<{FACTORS[key]}> {x}\n" for key, x in WEIGHTS.get(name, {}).items())
        (folder / "net").write_text(factors + net.read_text())
        (folder / "trips").write_text(trips.read_text())
        (folder / "settings").write_text(
            "<NETWORK FILE> net\n<TRIPS FILE> trips\n<FILE PATH> ./\n"
            f"<CONVERGENCE GAP> {gap}\n<NUMBER OF THREADS> {len(os.sched_getaffinity(0))}\n"
        )
        words = [program.resolve(), "settings"]
        with subprocess.Popen(words, cwd=folder, stdout=subprocess.PIPE, text=True) as child:
            # It flushes each line, so a line arrives when its step is reached.
            lines = [(time.perf_counter(), line) for line in child.stdout]
        starts = [when for when, line in lines if "Creating initial bushes" in line]
        rounds = [(when, line) for when, line in lines if line.startswith("Iteration")]
        if child.returncode or not starts or not rounds:
            sys.exit(f"{program} failed on {name}, or is not TAP-B")
        volumes = re.findall(r"\) (\S+)", (folder / "flows.txt").read_text())
    end, last = rounds[-1]
    reached, objective, seconds = map(float, re.findall(r"(?:gap|obj|time) (\S+),", last))
    return {
        "seconds": end - starts[0],
        "own_seconds": seconds,
        "gap": reached,
        "objective": objective,
        "volumes": list(map(float, volumes)),
    }


def require_same_gap(program: Path, name: str, network: congestion.Network) -> None:
    """Compare the gap that each side reports for a rough flow with one from shortest paths.

    A rough flow is needed, since TAP-B saves volumes to six decimals.
    """
    ours = congestion.equilibrium(network, gap=ROUGH_GAP)
    theirs = run_tap_b(program, name, ROUGH_GAP)
    # TAP-B divides the excess by the least cost, and tollkit by the cost paid.
    reported = [
        (ours, ours.relative_gap),
        (flow_from_origins(network, {}, theirs["volumes"]), theirs["gap"] / (1 + theirs["gap"])),
    ]
    for flow, gap in reported:
        if not math.isclose(found := congestion.relative_gap(network, flow), gap, rel_tol=1e-4):
            sys.exit(f"on {name} a gap of {found} is reported as {gap}")


def compare(program: Path, name: str, cores: int, runs: int) -> Row:
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:cores])
    with tempfile.TemporaryDirectory() as place:
        network = formats.read_network(*files_of(name, Path(place)), **WEIGHTS.get(name, {}))
    congestion.equilibrium(instances.random_town(0))  # Loads the compiled code outside the timing.
    ours, theirs = [], []
    for _ in range(runs):
        ours.append(congestion.equilibrium(network, gap=GAP))
        if not theirs or theirs[0]["seconds"] < SLOW:
            theirs.append(run_tap_b(program, name, GAP))
    difference = max(abs(run["objective"] / ours[0].beckmann - 1) for run in theirs)
    if difference > 10 * GAP or max(ours[0].relative_gap, *(run["gap"] for run in theirs)) > GAP:
        sys.exit(f"on {name} the two do not reach the same equilibrium")
    if cores == 1 and theirs[0]["seconds"] < SLOW:
        require_same_gap(program, name, network)
    return {
        "network": name,
        "cores": len(os.sched_getaffinity(0)),
        "goal": GAP,
        "tollkit": [round(flow.seconds, 3) for flow in ours],
        "tap_b": [round(run["seconds"], 3) for run in theirs],
        "tap_b_own_clock": median(run["own_seconds"] for run in theirs),
        "objective_difference": difference,
    }


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.tap_b", description=__doc__)
    parser.add_argument("serial", type=Path, help="TAP-B's serial build, for one core")
    parser.add_argument("parallel", type=Path, help="its parallel build, for two")
    parser.add_argument("--runs", type=int, default=3, help="runs of each side, taken in turn")
    parser.add_argument("--networks", nargs="+", default=NETWORKS, metavar="NAME")
    args = parser.parse_args(argv)
    builds = {1: args.serial, 2: args.parallel}
    for program in builds.values():
        if not program.is_file():
            parser.error(f"there is no program {program}")
    if args.runs < 1:
        parser.error("--runs must be 1 or more")
    rows = [
        measured(compare, program, name, cores, args.runs)
        for name in args.networks
        for cores, program in builds.items()
    ]
    options = f" --networks {' '.join(args.networks)}" * (tuple(args.networks) != NETWORKS)
    record("tap_b", rows, f"{parser.prog} SERIAL PARALLEL --runs {args.runs}{options}")


if __name__ == "__main__":
    main(sys.argv[1:])
