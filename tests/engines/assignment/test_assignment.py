import pickle
import random
from dataclasses import replace

import numpy as np
import pytest

from tollkit import InputError, congestion, formats, instances
from tollkit.congestion import Latency, Link, Network, Trip
from tollkit.congestion.flows import flow_from_origins
from tollkit.engines.assignment.driver import Assignment


def test_the_heap_has_room_for_a_node_that_is_scanned_twice():
    cost = Latency.polynomial
    links = [Link("s", "hub", cost(1, 10)), Link("s", "v", cost(2)), Link("v", "hub", cost(1))]
    links += [Link("hub", "t", cost(5)), *(Link("hub", end, cost(100)) for end in range(500))]
    assert congestion.equilibrium(Network(links, [Trip("s", "t")])).total_time == pytest.approx(8)


def random_network(seed):
    """A ring with chords, zero times, constant links and fractional powers."""
    rng = random.Random(seed)
    ends = [(v, (v + 1) % 7) for v in range(7)] + [rng.choices(range(7), k=2) for _ in range(14)]
    links = [
        Link(
            u,
            v,
            Latency.bpr(
                rng.randint(0, 5),
                rng.randint(1, 9),
                rng.choice([0, 0.15, 1]),
                rng.choice([0, 0.5, 1, 2.7, 4]),
            ),
        )
        for u, v in ends
    ]
    return Network(links, [Trip(*rng.choices(range(7), k=2), rng.randint(0, 9)) for _ in range(8)])


@pytest.mark.parametrize("seed", range(60))
def test_plain_shortest_paths_confirm_both_flows(seed):
    network = random_network(seed)
    selfish, best = congestion.equilibrium(network), congestion.system_optimum(network)
    assert congestion.relative_gap(network, congestion.given_flow(network, selfish.volumes)) < 1e-11
    assert congestion.is_optimal(network, congestion.given_flow(network, best.volumes))
    assert best.total_time <= selfish.total_time * (1 + 1e-9)


def test_nine_node_totals():
    network = instances.nine_node()
    assert congestion.equilibrium(network).total_time == pytest.approx(2455.870, abs=1e-3)
    assert congestion.system_optimum(network).total_time == pytest.approx(2253.918, abs=1e-3)


@pytest.mark.parametrize(
    ("name", "weights", "objective"),
    [
        ("SiouxFalls", {}, 4231335.287107),
        ("Anaheim", {}, 1286032.171096),
        ("Winnipeg", {}, 827911.494630),
        ("ChicagoSketch", {"toll_weight": 0.02, "distance_weight": 0.04}, 17313018.738748),
    ],
)
def test_published_objectives(data, name, weights, objective):
    net, trips, known = (
        data / "roads" / f"{name}_{kind}.tntp" for kind in ("net", "trips", "flow")
    )
    network = formats.read_network(net, trips, **weights)
    flow = congestion.equilibrium(network)
    assert flow.relative_gap <= 1e-12
    assert flow.beckmann == pytest.approx(objective, rel=1e-10)
    pairs = zip(network.links, formats.read_volumes(known, network), strict=True)
    assert flow.times == pytest.approx([link.latency(x) for link, x in pairs], rel=1e-4)


@pytest.mark.parametrize("seed", range(30))
def test_tolls_and_any_start_give_the_equilibrium(seed):
    network, rng = random_network(seed), random.Random(seed)
    tolls = [rng.choice([0, 0, 1, 2.5]) for _ in network.links]
    trips = [Trip(t.origin, rng.choice([t.destination, 0]), t.demand + 1) for t in network.trips]
    # The start has other trips, and every origin also drives round the ring.
    start = congestion.system_optimum(replace(network, trips=trips))
    ring = {
        origin: dict.fromkeys(range(7), 1.0) | dict(row) for origin, row in start.by_origin.items()
    }
    for first in (None, start, replace(start, by_origin=ring)):
        flow = congestion.equilibrium(network, tolls=tolls, start=first)
        checked = congestion.given_flow(network, flow.volumes)
        assert congestion.relative_gap(network, checked, tolls) < 1e-11
        assert flow.total_time == pytest.approx(checked.total_time)


def test_a_warm_start_saves_rounds():
    town, cold, warm = instances.random_town(0, 8, 8, zones=30), [], []
    start, tolls = congestion.equilibrium(town), [1e-3] + [0] * (len(town.links) - 1)
    congestion.equilibrium(town, tolls=tolls, gap=1e-9, progress=cold.append)
    congestion.equilibrium(town, tolls=tolls, gap=1e-9, progress=warm.append, start=start)
    assert 2 * len(warm) < len(cold)


def test_the_number_of_threads_changes_no_digit():
    flows = []
    for threads in (1, 2, 3):
        traffic = Assignment(instances.random_town(1))
        traffic.threads = threads
        traffic.load()
        traffic.equilibrate(1e-12)
        flows.append(traffic.flow())
    assert flows[0] == flows[1] == flows[2]


def test_a_start_through_a_node_that_is_now_barred_loses_no_traffic():
    times = {"sm": 1, "ma": 1, "at": 1, "sa": 5, "st": 4}
    links = [Link(*ends, Latency.polynomial(time)) for ends, time in times.items()]
    start = congestion.equilibrium(network := Network(links, [Trip("s", "t")]))
    barred = congestion.equilibrium(replace(network, no_transit={"m"}), start=start)
    assert (start.volumes, barred.volumes) == ((1, 1, 1, 0, 0), (0, 0, 0, 0, 1))


def test_a_start_is_left_as_it_was_and_its_tolls_are_forgotten():
    town = instances.random_town(2)
    start = congestion.equilibrium(town, tolls=[e % 3 for e in range(len(town.links))])
    first = congestion.equilibrium(town, start=start)
    congestion.equilibrium(town, tolls=[e % 5 for e in range(len(town.links))], start=start)
    assert congestion.equilibrium(town, start=start) == first
    assert congestion.relative_gap(town, first) < 1e-11


def test_a_flow_pickles_without_its_assignment():
    flow = congestion.system_optimum(town := instances.random_town(2))
    copy = pickle.loads(pickle.dumps(flow))
    assert copy == flow and type(copy.by_origin) is dict
    assert congestion.relative_gap(town, congestion.equilibrium(town, start=copy)) < 1e-11


@pytest.mark.parametrize("seed", range(20))
def test_a_flow_s_parts_agree_with_the_latencies(seed):
    flow = congestion.system_optimum(network := random_network(seed))
    plain = flow_from_origins(network, flow.by_origin, flow.volumes)
    for key in ("times", "total_time", "beckmann"):
        assert getattr(flow, key) == pytest.approx(getattr(plain, key), rel=1e-12)
    sums = [sum(row.get(e, 0) for row in flow.by_origin.values()) for e in range(len(flow.times))]
    assert sums == pytest.approx(flow.volumes, abs=1e-12)


def test_a_start_on_an_unknown_link_is_refused():
    start = congestion.equilibrium(pigou := instances.pigou())
    with pytest.raises(InputError, match="a link that the network lacks"):
        congestion.equilibrium(pigou, start=replace(start, by_origin={"s": {7: 1.0}}))


def test_tolls_whose_sum_overflows_lose_no_traffic():
    links = [Link(*ends, Latency.polynomial(1, 1)) for ends in ("sm", "mt")]
    with np.errstate(all="ignore"):
        flow = congestion.equilibrium(Network(links, [Trip("s", "t")]), tolls=[1e308, 1e308])
    assert flow.volumes == (1, 1)
