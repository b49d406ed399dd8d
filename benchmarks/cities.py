"""The whole command `tollkit price` on cities: real ones beside a baseline, and synthetic ones."""

import argparse
import json
import sys
import tempfile
from pathlib import Path

from benchmarks.make_cities import TOLL_ARCS, write_city, write_grid
from benchmarks.recording import Row, measured, public_data, record, timed
from tollkit import formats, pricing

ZONES = 250, 500, 1000
SECONDS_A_MILLION = 300


def price(file: Path, method: str, limit: float) -> Row:
    options = "--json", "--method", method, "--time-limit", limit
    output, cost = timed("-m", "tollkit", "price", file, *options)
    answer = {key: round(json.loads(output)[key]) for key in ("revenue", "bound")}
    print(
        row := {"city": file.stem, "method": method, "limit": limit, **answer, **cost}, flush=True
    )
    return row


def evaluate(file: Path, tolls: Path) -> Row:
    answer = pricing.respond(formats.read_instance(file), json.loads(tolls.read_text())["tolls"])
    return {"revenue": round(answer.revenue)}


def baseline(file: Path, folder: Path, limit: float = 120) -> Row:
    _, cost = timed("-m", "benchmarks.coordinate_ascent", file, limit, folder / "tolls.json")
    revenue = measured(evaluate, file, folder / "tolls.json")["revenue"]
    return {"city": file.stem, "method": "baseline", "limit": limit, "revenue": revenue, **cost}


def first_runs(folder: Path) -> list[Row]:
    """Time a newcomer's commands, each with nothing compiled."""
    roads, rows = public_data() / "roads", []
    size = "--rows", 4, "--columns", 6, "--clients", 8
    timed("-m", "tollkit", "generate", "grid", *size, "-o", folder / "toy.json")
    nine = roads / "NineNode_net.tntp", roads / "NineNode_trips.tntp"
    for task, words, key in [
        ("price, 4 by 6 grid with 8 clients", ["price", folder / "toy.json"], "revenue"),
        ("flows, 18 links", ["flows", *nine], "total_time"),
        ("booths, 18 links", ["booths", *nine], "booths"),
        (
            "price, g30-01",
            ["price", roads.parent / "pricing/g30-01.json", "--time-limit", 10],
            "revenue",
        ),
    ]:
        cache = tempfile.mkdtemp(dir=folder)
        output, cost = timed("-m", "tollkit", *words, "--json", NUMBA_CACHE_DIR=cache)
        rows.append({"task": task, "answer": round(json.loads(output)[key], 2), **cost})
        print(rows[-1], flush=True)
    return rows


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.cities", description=__doc__)
    parser.add_argument("part", choices=["cities", "baseline", "growth", "first_runs"])
    args, rows = parser.parse_args(argv), []
    timed("-m", "tollkit", "compile")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for city in TOLL_ARCS if args.part in ("cities", "baseline") else ():
            measured(write_city, file := folder / f"{city}.json", city)
            runs = ("uniform", 60), ("auto", 15), ("auto", 60)
            rows += [price(file, *run) for run in runs] if args.part == "cities" else []
            rows += [baseline(file, folder)] if args.part == "baseline" else []
        for zones in ZONES if args.part == "growth" else ():
            size = measured(write_grid, file := folder / f"{zones} zones.json", zones)
            rows.append(size | price(file, "auto", SECONDS_A_MILLION * size["clients"] / 1e6))
        rows += first_runs(folder) if args.part == "first_runs" else []
    record(args.part, rows, f"{parser.prog} {args.part}")


if __name__ == "__main__":
    main(sys.argv[1:])
