"""Whole commands on Berlin Center, beside a plain script and another checkout of tollkit.

The parts are `tolls`, `booths` and `price`, and `script`, which gives the search on the smaller
networks only as long as the script takes. They need ``tollkit data roads``. The other checkout
should be that of release 0.2.0, commit 3ab603a.
"""

import argparse
import json
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from itertools import product
from pathlib import Path

from benchmarks.flows import road_files, road_network
from benchmarks.make_cities import toll_links
from benchmarks.recording import Row, record, timed
from tollkit.cli.console import DEFAULT_TIME_LIMIT

HERE, CITY, BOOTHS, TOLL_LINKS = Path(__file__).parents[1], "berlin-center", 10, 500
LIMITS = {"this": (10, 15, 20, 40, 60, 300), "other": (60, 300)}
SMALLER = "SiouxFalls", "EMA", "friedrichshain-center", "Anaheim", "Winnipeg", "ChicagoSketch"
SCRIPT = """
import runpy, sys
from tollkit import formats
overused_links = runpy.run_path(sys.argv[1])["overused_links"]
print(overused_links(formats.read_network(*sys.argv[2:4]), int(sys.argv[4]), rough=True))
"""


def command(folder: Path, name: str, *options: object, network: str = CITY) -> tuple[Row, Row]:
    """Return what a command of the checkout in `folder` reports, and what it costs."""
    files = [file.resolve() for file in road_files(network)]
    output, cost = timed("-m", "tollkit", name, *files, *options, "--json", folder=folder)
    return json.loads(output), cost | {"version": version(folder)}


def version(folder: Path) -> str:
    code = "import tollkit; print(tollkit.__version__)"
    return timed("-c", code, folder=folder)[0].strip()


def script(folder: Path, network: str, booths: int) -> Row:
    files = [HERE / "benchmarks/toll_baselines.py", *(f.resolve() for f in road_files(network))]
    output, cost = timed("-c", SCRIPT, *files, booths, folder=folder)
    return {"method": "script", "version": version(folder), "total_time": float(output)} | cost


def search(folder: Path, network: str, booths: int, limit: float) -> Row:
    options = "--booths", booths, "--time-limit", limit
    found, cost = command(folder, "tolls", *options, network=network)
    keys = "total_time", "untolled_time", "bound"
    return {"method": "search", "limit": limit} | {key: round(found[key], 2) for key in keys} | cost


def tolls(checkouts: dict[str, Path]) -> Iterator[Row]:
    for which, folder in checkouts.items():
        yield script(folder, CITY, BOOTHS)
        yield from (search(folder, CITY, BOOTHS, limit) for limit in LIMITS[which])


def booths(checkouts: dict[str, Path]) -> Iterator[Row]:
    runs = [(checkouts["this"], 15), *((folder, 60) for folder in checkouts.values())]
    for folder, limit in runs:
        found, cost = command(folder, "booths", "--time-limit", limit)
        yield {"limit": limit, "booths": found["booths"], "bound": found["bound"]} | cost


def price(checkouts: dict[str, Path]) -> Iterator[Row]:
    network = road_network(CITY)
    ends = Counter((link.tail, link.head) for link in network.links)
    streets = [e for e in network.links if network.no_transit.isdisjoint((e.tail, e.head))]
    streets = [link for link in streets if ends[link.tail, link.head] == 1]
    rows = (f"{streets[e].tail},{streets[e].head}\n" for e in toll_links(streets, TOLL_LINKS, 1))
    with tempfile.TemporaryDirectory() as place:
        (file := Path(place, "links.csv")).write_text("tail,head\n" + "".join(sorted(rows)))
        runs = [(checkouts["this"], "uniform"), *((each, "auto") for each in checkouts.values())]
        for folder, method in runs:
            found, cost = command(folder, "price", "--links", file, "--method", method)
            answer = {key: round(found[key]) for key in ("revenue", "bound")}
            yield {"method": method, "limit": DEFAULT_TIME_LIMIT} | answer | cost


def against_script(checkouts: dict[str, Path]) -> Iterator[Row]:
    for network, k in product(SMALLER, (1, 3, 10, 30)):
        plain = script(checkouts["this"], network, k)
        ours = search(checkouts["this"], network, k, plain["seconds"])
        yield {"network": network, "booths": k, "script": round(plain["total_time"], 2)} | ours


PARTS = {"tolls": tolls, "booths": booths, "price": price, "script": against_script}


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.metropolis", description=__doc__)
    parser.add_argument("part", choices=PARTS)
    parser.add_argument("other", type=Path, help="the folder that holds the other package")
    args, rows = parser.parse_args(argv), []
    if not (args.other / "tollkit").is_dir():
        parser.error(f"{args.other} holds no package tollkit")
    for folder in (checkouts := {"this": HERE, "other": args.other}).values():
        timed("-m", "tollkit", "compile", folder=folder)
    for row in PARTS[args.part](checkouts):
        print(row, flush=True)
        rows.append(row)
    record(f"metropolis_{args.part}", rows, f"{parser.prog} {args.part} RELEASE_0.2.0")


if __name__ == "__main__":
    main(sys.argv[1:])
