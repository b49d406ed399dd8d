"""``tollkit flows`` and ``tollkit booths``."""

import warnings
from functools import partial
from pathlib import Path
from typing import Any

from tollkit._util.clock import Clock
from tollkit._util.numeric import show
from tollkit._util.wording import count
from tollkit.cli.console import Progress, add_json, add_search_options, command
from tollkit.cli.inputs import add_network, columns_of, input_files, load_roads, load_tolls
from tollkit.cli.outputs import add_output, check_output, deliver, is_map, save_tolls
from tollkit.errors import InputError


def register(commands: Any) -> None:
    files = "SiouxFalls_net.tntp SiouxFalls_trips.tntp"
    parser = command(
        commands,
        "flows",
        flows,
        "Find the traffic equilibrium or the system optimum.",
        f"{files} --system",
        "link.csv demand.csv -o flows.csv --pair-times times.csv",
    )
    add_network(parser)
    parser.add_argument("--system", action="store_true", help="minimize the total travel time")
    parser.add_argument("--tolls", metavar="FILE", help="tolls that drivers add to their times")
    parser.add_argument(
        "--gap",
        type=float,
        default=1e-12,
        metavar="G",
        help="relative gap to reach (default: 1e-12)",
    )
    parser.add_argument("--time-limit", type=float, metavar="S", help="seconds (default: none)")
    add_output(parser, "save each link's ends, flow and time as .csv, .tntp or .geojson")
    parser.add_argument("--pair-times", metavar="FILE", help="save each pair's time as .csv")
    add_json(parser)

    parser = command(
        commands,
        "booths",
        booths,
        "Induce the system optimum with the fewest toll booths.",
        f"{files} --time-limit 30",
    )
    add_network(parser)
    parser.add_argument("--flow", metavar="FILE", help="induce the volumes in this flow file")
    parser.add_argument(
        "--method", default="auto", metavar="M", help="auto, series-parallel, milp or search"
    )
    add_search_options(parser)
    add_output(parser, "save the result as .json, its tolls as .csv, or its map as .geojson")
    add_json(parser)


def flows(args: Any) -> None:
    from tollkit import congestion, formats
    from tollkit.formats.results.flows import check_writable, write_flow, write_pair_times

    if args.system and args.tolls:
        raise InputError("tolls do not change the system optimum; give --system or --tolls")
    check_output(args.output, (".csv", ".tntp", ".geojson"), args.tolls, *input_files(args))
    check_output(args.pair_times, (".csv",), args.tolls, *input_files(args))
    outputs = [Path(file).resolve() for file in (args.output, args.pair_times) if file]
    if len(set(outputs)) < len(outputs):
        raise InputError(f"cannot write both the flows and the pairs' times to {args.output}")
    roads = load_roads(args)
    network = roads.network
    mapped = is_map(args.output, network)
    if args.output and not mapped:
        check_writable(args.output, network)
    tolls = load_tolls(args, network) if args.tolls else None
    assign: Any = partial(congestion.equilibrium, tolls=tolls)
    assign = congestion.system_optimum if args.system else assign
    with Progress() as line:
        flow = assign(
            network,
            gap=args.gap,
            time_limit=args.time_limit,
            progress=lambda gap: line.show(f"relative gap {gap:.1e}"),
        )
    if flow.relative_gap > args.gap:
        stop = f"stopped at a relative gap of {flow.relative_gap:.1e}"
        warnings.warn(f"{stop}; allow more with --time-limit or --gap", stacklevel=1)
    name = "system optimum" if args.system else "equilibrium"
    keys = ("total_time", "beckmann", "relative_gap", "seconds", "times")
    fields, takings = {key: getattr(flow, key) for key in keys} | {"flows": flow.volumes}, ""
    if tolls is not None:
        fields["revenue"] = sum(toll * x for toll, x in zip(tolls, flow.volumes, strict=True))
        name, takings = f"{name} under the tolls", f"revenue {show(fields['revenue'], 10)}, "
    comparison = ""
    if total := sum(roads.references.values()):
        off = sum(abs(flow.volumes[link] - x) for link, x in roads.references.items())
        fields["reference_difference"] = off / total
        comparison = (
            f"\nthe flows differ by {off / total:.1%} from the file's reference volumes, "
            f"on {count(len(roads.references), 'link')}"
        )

    def save() -> None:
        if mapped:
            formats.write_geojson(args.output, network, flow, tolls=tolls)
        elif args.output:
            write_flow(args.output, network, flow)
        if args.pair_times:
            write_pair_times(args.pair_times, network, flow, roads.zones, tolls)

    deliver(
        save,
        args.json,
        fields,
        f"{name}: total time {show(flow.total_time, 10)}, "
        f"Beckmann objective {show(flow.beckmann, 12)}\n"
        f"{takings}relative gap {flow.relative_gap:.1e}, in {flow.seconds:.1f} s{comparison}",
    )


def booths(args: Any) -> None:
    clock = Clock(args.time_limit)
    from tollkit import congestion
    from tollkit._util.distances import search_seconds
    from tollkit.engines.assignment.solve import assign_fully
    from tollkit.formats.results.flows import stated_flow

    check_output(args.output, (".json", ".csv", ".geojson"), *input_files(args))
    network = load_roads(args).network
    is_map(args.output, network)
    with Progress() as line:
        flow = stated_flow(network, args.flow, [args.file], args.encoding, columns_of(args, "flow"))
        if flow is None:
            # No tolls can be verified against a rough flow, so this step is never cut short.
            flow = assign_fully(
                network,
                marginal=True,
                gap=1e-14,
                progress=lambda gap: line.show(f"optimal flow: gap {gap:.1e}"),
            )
        clock.keep_back(search_seconds(network.graph, len(network.demands)))
        left = clock.remaining(0.98)
        best = congestion.fewest_booths(
            network,
            flow,
            args.method,
            time_limit=None if left is None else max(left, 0.5),
            solver=args.solver,
            seed=args.seed,
            progress=lambda booths, bound: line.show(f"{count(booths, 'booth')}, bound {bound}"),
        )
    gap = congestion.relative_gap(network, flow, best.tolls)
    keys = ("status", "booths", "bound", "method", "revenue", "tolls")
    fields = {key: getattr(best, key) for key in keys}
    lines = [
        f"{best.status}: {count(best.booths, 'booth')} on {count(len(network.links), 'link')}, "
        f"bound {best.bound}, in {clock.elapsed:.1f} s",
        f"under these tolls the flow has a relative gap of {float(gap):.1e}",
        *(f"  {network.links[link]}: {show(best.tolls[link])}" for link in best.links[:10]),
        *["--output or --json gives every toll"] * (best.booths > 10),
    ]
    fields |= {"flows": flow.volumes, "relative_gap": gap, "seconds": clock.elapsed}
    deliver(lambda: save_tolls(args.output, network, best), args.json, fields, "\n".join(lines))
