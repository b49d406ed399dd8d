"""Second-best tolls on the public road networks: on given links, and against the booths.

The parts are `tollable`, the search on the links of a published test; `rivals`, the published
results and a baseline on the same links; `tollable_seeds`, the spread over seeds; `ten_booths`,
a comparison on Sioux Falls; and `curves`. They need ``tollkit data roads tollable``. The part
`town` needs no files: it finds the tolls for the chapter's generated town.
"""

import argparse
import sys
import time

from benchmarks.flows import road_files
from benchmarks.recording import Row, measured, public_data, record, record_picture
from benchmarks.toll_baselines import overused_links, plain_gradient
from tollkit import congestion, drawing, formats, instances
from tollkit.formats.build.rows_to_arcs import read_listed

# The test of Guo, Zhou, Wang, Yang and Fan (github.com/INFORMSJoC/2023.0144): its highest tolls.
CAPS = {"EMA": 0.5, "friedrichshain-center": 30, "Anaheim": 5, "Winnipeg": 5, "ChicagoSketch": 20}
# From their result files: the starting penalty, the method (None for the better of their two), the
# total time, and seconds on their hardware.
PUBLISHED = [
    ("EMA", 100, None, 28_175.5, 49),
    ("friedrichshain-center", 100, None, 728_564, 149),
    ("Anaheim", 100, None, 1_417_730, 405),
    ("Anaheim", 10, None, 1_398_350, 1039),
    ("Anaheim", 1, "PD", 1_396_350, 811),
    ("Anaheim", 1, "RPD", 1_396_300, 3623),
    ("Winnipeg", 100, None, 925_366, 2558),
    ("ChicagoSketch", 100, None, 18_349_400, 8504),
]
# The tolls, in hours, of a run by Guo, Li, Nie and Xie that is stored in
# github.com/junxie016/Open-TNM, as CBCP/Network/sf/SiouxFalls_bcpcc.lfp.
STORED_TOLLS = {
    (5, 6): 0.066025,
    (6, 5): 0.071679,
    (9, 10): 0.018673,
    (11, 12): 0.090638,
    (12, 11): 0.099456,
    (17, 16): 0.106038,
    (17, 19): 0.132531,
    (22, 15): 0.149284,
    (23, 14): 0.144795,
    (24, 13): 0.100797,
}
LIMITS = dict(zip(CAPS, [(1, 15), (1, 15), (2, 15), (10, 60), (60,)], strict=True))
CURVES = {"SiouxFalls": ("SiouxFalls_node.tntp", 32), "Anaheim": ("anaheim_nodes.geojson", 41)}
MAPPED, SEEDS = 10, range(3)


def given_links(name: str) -> tuple[congestion.Network, set[int]]:
    if not (listed := public_data() / "tollable" / f"{name}.csv").exists():
        sys.exit(f"{listed} is missing: run `tollkit data tollable`.")
    network = formats.read_network(*road_files(name))
    congestion.equilibrium(instances.random_town(0))  # Loads the compiled code outside the timing.
    return network, read_listed(listed, network.links, None)


def best_published(name: str) -> Row:
    runs = (run for run in PUBLISHED if run[0] == name)
    *_, total, seconds = min(runs, key=lambda run: run[3])
    return {"published": total, "published_seconds": seconds}


def solve(name: str, limit: float) -> Row:
    network, links = given_links(name)
    best = congestion.second_best_tolls(network, links, max_toll=CAPS[name], time_limit=limit)
    return {
        "network": name,
        "method": "tollkit",
        "tollable": len(links),
        **{key: round(getattr(best, key), 1) for key in ("total_time", "untolled_time", "bound")},
        "seconds": round(best.seconds, 1),
        "gap": float(congestion.relative_gap(network, best.flow, best.tolls)),
    } | best_published(name)


def baseline(name: str, limit: float) -> Row:
    network, links = given_links(name)
    start = time.monotonic()
    total = plain_gradient(network, links, CAPS[name], limit)
    return {
        "network": name,
        "method": "plain gradient",
        "total_time": round(total, 1),
        "seconds": round(time.monotonic() - start, 1),
    }


def rivals(limit: float = 60) -> list[Row]:
    keys = "network", "penalty", "variant", "total_time", "seconds"
    rows = [dict(zip(keys, run, strict=True), method="published") for run in PUBLISHED]
    return rows + [measured(baseline, name, limit) for name in CAPS if len(LIMITS[name]) > 1]


def spread(name: str, limit: float) -> Row:
    network, links = given_links(name)
    runs = (
        congestion.second_best_tolls(network, links, max_toll=CAPS[name], time_limit=limit, seed=s)
        for s in SEEDS
    )
    return {"network": name, "limit": limit, "total_times": [round(r.total_time, 1) for r in runs]}


def ten_booths(limit: float = 5) -> list[Row]:
    network, booths = formats.read_network(*road_files("SiouxFalls")), len(STORED_TOLLS)
    stored = [60 * STORED_TOLLS.get((link.tail, link.head), 0) for link in network.links]
    rows = [
        {"method": "overused links", "total_time": overused_links(network, booths)},
        {
            "method": "stored",
            "total_time": congestion.equilibrium(network, tolls=stored).total_time,
        },
    ]
    for seed in SEEDS:
        best = congestion.second_best_tolls(network, booths=booths, time_limit=limit, seed=seed)
        rows += [{"method": "tollkit", "total_time": best.total_time, "seed": seed, "limit": limit}]
    return [row | {"total_time": round(row["total_time"], 1)} for row in rows]


def curve(name: str) -> Row:
    nodes, booths = CURVES[name]
    network = formats.read_network(*road_files(name), nodes=public_data() / "roads" / nodes)
    results = congestion.booth_curve(network, booths, time_limit=120)
    maps = {"tolled": results[MAPPED]} | (
        {"untolled": results[0].flow} if name == "Anaheim" else {}
    )
    for kind, result in maps.items():
        start, picture = time.monotonic(), drawing.draw_map(network, result)
        picture.render()
        print(f"{name}: {kind} map in {time.monotonic() - start:.2f} s")
        record_picture(f"{name}-{kind}", picture)
    return {
        "network": name,
        "links": len(network.links),
        "untolled_time": round(results[0].untolled_time, 1),
        "bound": round(results[0].bound, 1),
        "total_times": [round(result.total_time, 1) for result in results],
        "mapped": MAPPED,
        "seconds": round(results[0].seconds, 1),
    }


def town(seed: int = 2, booths: int = 7) -> list[Row]:
    results = congestion.booth_curve(instances.random_town(seed), booths)
    return [
        {"tolls": [[e, best.tolls[e]] for e in best.links], "total_time": best.total_time}
        for best in results
    ]


PARTS = {
    "town": town,
    "tollable": lambda: [measured(solve, name, s) for name in LIMITS for s in LIMITS[name]],
    "rivals": rivals,
    "tollable_seeds": lambda: [
        measured(spread, name, LIMITS[name][0]) for name in list(LIMITS)[:3]
    ],
    "ten_booths": ten_booths,
    "curves": lambda: [measured(curve, name) for name in CURVES],
}


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.second_best", description=__doc__)
    parser.add_argument("part", choices=PARTS)
    parser.add_argument("--limit", type=float, help="seconds for each run of rivals or ten_booths")
    args = parser.parse_args(argv)
    if args.limit is not None and args.part not in ("rivals", "ten_booths"):
        parser.error(f"{args.part} has its own limits")
    rows = PARTS[args.part]() if args.limit is None else PARTS[args.part](args.limit)
    record(args.part, rows, " ".join([parser.prog, *argv]))


if __name__ == "__main__":
    main(sys.argv[1:])
