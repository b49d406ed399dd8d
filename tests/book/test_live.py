"""The live figures in a browser: however they are moved, they show what tollkit computes."""

import json
import re
from fractions import Fraction
from functools import cache, partial

import networkx as nx
import pytest

from tollkit import InputError, congestion, instances, pricing, reductions
from tollkit.book import recorded
from tollkit.drawing import style
from tollkit.drawing.live import live_landscape
from tollkit.pricing import Arc, Client, Instance

GAME = instances.hoesel_example_1()
TOWN = Instance(
    [
        Arc("Nord", "Écluse", 2),
        Arc("Sud", "Écluse", 3.5),
        Arc("Écluse", "Marché", 1, toll=True),
        Arc("Marché", "Port", 1, toll=True),
        Arc("Nord", "Marché", 8),
        Arc("Sud", "Port", 12),
        Arc("Marché", "Port", 4),
    ],
    [Client("Nord", "Marché", 30), Client("Nord", "Port", 10), Client("Sud", "Port", 20)],
)
TWO_TOLLS = pricing.valid_path(instances.roch_figure_2())
PATH = nx.path_graph([1, 2, 3])
playable = cache(live_landscape)
optimum = cache(lambda instance: pricing.solve(instance).revenue)

# Each of these functions takes the controls' values, and returns what must be shown: numbers by
# their names and, under "heavy" or "green", the arcs so drawn in the largest network.


def taken(response):
    return sorted({arc for path in response.paths for arc in path})


@cache
def landscape(instance, *tolls):
    response = pricing.respond(instance, tolls)
    return {"Revenue": response.revenue, "Optimum": optimum(instance), "heavy": taken(response)}


def polygon(*tolls):
    path = TWO_TOLLS
    broken = path.violated(tolls)
    return {
        "T₁ + T₂": sum(tolls),
        "Violated": len(broken),
        "Dijkstra": f"the client {'stays' if path.stays_shortest(tolls) else 'leaves'}",
        "heavy": sorted({*path.arcs, *(a for r in broken for a in path.detour(r.i, r.j))}),
    }


def explore(step):
    def steps(priced):
        rounds = [sum(priced.tolls[: rule.j - 1]) for rule in dict.fromkeys(priced.tight)]
        yield from ((priced.path, revenue) for revenue in (0, *rounds, priced.revenue))
        for child in pricing.toll_partition(priced) if len(priced.chain) > 1 else ():
            yield priced.path, priced.revenue
            yield from steps(pricing.max_revenue(child))

    start = pricing.valid_path(instances.roch_figure_11())
    best = pricing.descendant_tree(start).best
    past = [*steps(pricing.max_revenue(start)), (best.path, best.revenue)][: int(step)]
    path, revenue = past[-1]
    most = max(earned for _, earned in past)
    return {
        "Bound": path.bound,
        "Revenue": revenue,
        "Best so far": most,
        "heavy": sorted(path.arcs),
    }


def z_family(k):
    network = instances.z_network(int(k))
    earned, ratio = pricing.explore_descendants(network).revenue, pricing.alpha(int(k))
    return {"LP": network.lp_bound, "APP": earned, "LP / APP": ratio, "α(k)": ratio}


def sat(*values):
    formula, assignment = instances.roch_formula(), dict(enumerate(values, 1))
    reduction = reductions.sat_to_maxtoll(formula)
    if formula.satisfied_by(assignment):
        response = pricing.respond(reduction.instance, reduction.tolls(assignment))
        return {"Revenue": response.revenue, "Target": reduction.target, "heavy": taken(response)}
    false = sum(not reductions.Formula([c]).satisfied_by(assignment) for c in formula.clauses)
    return {"Revenue": reduction.target - false, "Target": reduction.target}


def uniform(toll):
    river = instances.random_river(seed=288, bridges=4, clients=8)
    stay = [c.demand for c, most in zip(river.clients, river.margins, strict=True) if toll <= most]
    return {
        "Demand that stays": sum(stay),
        "Revenue": pricing.respond(river, [toll] * 4).revenue,
        "UNI": max(pricing.uniform_revenues(river).values()),
        "OPT": optimum(river),
    }


def river_gadget(*picked):
    reduction = reductions.independent_set_to_river(PATH, 2)
    tolls = [4 if high else 1 for high in picked]
    response = pricing.respond(reduction.instance, tolls)
    lost = [path for path, ok in zip(response.paths, response.served, strict=True) if not ok]
    assert len(lost) == sum(picked[u - 1] and picked[v - 1] for u, v in PATH.edges)
    return {
        "Tolls": ", ".join(map(str, tolls)),
        "Revenue": response.revenue,
        "Target": reduction.target,
        "Served": f"{5 - len(lost)} of 5",
        "heavy": taken(response),
        "green": sorted(arc for path in lost for arc in path),
    }


def cover(*picked):
    reduction = reductions.vertex_cover_to_mintb(PATH, 1)
    shown = {"Booths": 3 + sum(picked), "Target": reduction.target, "Used routes cost": 3}
    try:
        tolls = reduction.tolls({v for v in PATH if picked[v - 1]})
    except InputError:
        return shown | {"Cheapest route": Fraction(5, 2)}
    booths = [link for link, toll in enumerate(tolls) if toll]
    return shown | {"Cheapest route": 3, "heavy": booths, "green": []}


def braess(toll):
    network, middle = instances.braess(), max(1 - 2 * toll, 0)
    outer = Fraction(1 - middle, 2)
    flow = congestion.given_flow(network, [1 - outer, outer, middle, outer, 1 - outer])
    assert congestion.induces(network, flow, [0, 0, toll, 0, 0])
    return {"Volume on ab": middle, "Total time": flow.total_time, "Optimum": Fraction(3, 2)}


def town(k):
    network, rows = instances.random_town(seed=2), recorded("town")["rows"]
    worst, time = rows[0]["total_time"], rows[int(k)]["total_time"]
    share = (worst - time) / (worst - congestion.system_optimum(network).total_time)
    return {"Total time": time, "Delay removed, %": round(100 * share)}


def rising(step, first):
    arcs = [Arc(*ends, toll=True) for ends in ("AB", "BC", "CD", "DE", "EF")]
    arcs += [Arc("A", "B", 3), Arc("A", "D", 12), Arc("C", "F", 24), Arc("E", "F", 6)]
    road, frozen, paths = Instance(arcs, [Client(*ends) for ends in ("AB", "AD", "CF")]), {}, []
    for k in range(int(step) // 2):
        tolls = [frozen.get(a, first * 2**k) for a in road.toll_arcs]
        paths.append(pricing.respond(road, tolls).paths[k])
        frozen |= {a: tolls[a] for a in paths[-1] if a in road.toll_arcs}
    shown = paths if step == 7 else [] if step % 2 else paths[-1:]
    return {
        "Price": first * 2 ** min((step - 1) // 2, 2),
        "Frozen arcs": len(frozen),
        "Paid so far": sum(frozen.get(a, 0) for path in paths for a in path),
        "heavy": sorted({a for path in shown for a in path}),
        "green": sorted(frozen),
    }


def diamond(*booths):
    graph = nx.DiGraph(["au", "aw", "ub", "uv", "wu", "vb"])
    reduction = reductions.length_bounded_cut_to_mintb(graph, "a", "b", 4)
    roads = nx.DiGraph()
    for e, link in enumerate(reduction.instance.links):
        toll = 4 * (e < len(booths) and booths[e])
        roads.add_edge(link.tail, link.head, weight=reduction.flow.times[e] + toll)
        roads.edges[link.tail, link.head].setdefault("drawn", len(roads.edges) - 1)
    cost, route = nx.single_source_dijkstra(roads, "s", "t")
    drawn = sorted(roads.edges[ends]["drawn"] for ends in nx.utils.pairwise(route))
    shown = {"Booths": sum(booths), "Fewest": 2, "Used routes cost": 20, "Cheapest route": cost}
    return shown | {"green": drawn if cost < 20 else []}


FIGURES = {
    ("book/index.html", "game-landscape"): partial(landscape, GAME),
    ("notebooks/pricing_game.html", "game-landscape"): partial(landscape, GAME),
    ("notebooks/consistent_tolls.html", "consistent-polygon"): polygon,
    ("notebooks/approximation.html", "approx-tree"): explore,
    ("notebooks/z_family.html", "z-seven"): z_family,
    ("notebooks/sat_reductions.html", "sat-tolls"): sat,
    ("notebooks/uniform_toll.html", "uniform-staircase"): uniform,
    ("notebooks/all_service.html", "all-service-tolls"): river_gadget,
    ("notebooks/selfish_routing.html", "selfish-braess"): braess,
    ("notebooks/vertex_cover.html", "cover-tolls"): cover,
    ("notebooks/second_best.html", "second-town-booths"): town,
    ("notebooks/rising_tolls.html", "rising-run"): rising,
    ("notebooks/booth_hardness.html", "booths-diamond"): diamond,
    ("notebooks/your_own_network.html", "own-landscape"): partial(landscape, TOWN),
}

READ = """(root) => {
    const all = (selector, within = root) => [...within.querySelectorAll(selector)];
    const arcs = all("svg").map((svg) => all("[data-arc]", svg));
    arcs.sort((a, b) => b.length - a.length);
    return {
        values: all("input").map((input) => input.ariaValueText ?? input.checked),
        printed: all(".slider b").map((b) => b.textContent),
        numbers: all("[aria-live] .numbers > span").map((span) => span.textContent.split(": ")),
        arcs: arcs[0].map(({ dataset, parentElement: look }) =>
            [+dataset.arc, +look.getAttribute("stroke-width"), look.getAttribute("stroke")]),
    };
}"""
SWEEP = f"""(root) => {{
    const inputs = [...root.querySelectorAll("input")];
    const visit = ([input, ...rest]) => {{
        if (!input) {{
            inputs[0].dispatchEvent(new Event("input", {{ bubbles: true }}));
            return [({READ})(root)];
        }}
        return [...Array(+(input.max || 1) + 1).keys()].flatMap((n) => {{
            input[input.max ? "value" : "checked"] = n;
            return visit(rest);
        }});
    }};
    root.style.display = "none"; // Laying out the page for every state would be slow.
    return JSON.stringify(visit(inputs));
}}"""
BOX = """(element) => {
    element.scrollIntoView({ block: "center", behavior: "instant" });
    return element.getBoundingClientRect().toJSON();
}"""


SMALLEST_LABEL = """root => Math.min(...[...root.querySelectorAll("svg text")].map(
    text => parseFloat(getComputedStyle(text).fontSize) * text.ownerSVGElement.getScreenCTM().a))"""


def verify(reading, expected):
    """Compare what a figure shows with what is expected, and return its controls' values."""
    assert reading["printed"] == [v for v in reading["values"] if isinstance(v, str)]
    values = [Fraction(v) if isinstance(v, str) else v for v in reading["values"]]
    shown = dict(reading["numbers"])
    shown["heavy"] = sorted(a for a, width, _ in reading["arcs"] if width > 2.5)
    shown["green"] = sorted(a for a, _, color in reading["arcs"] if color == style.MARKED)
    wanted = expected(*values)
    assert set(dict(reading["numbers"])) <= set(wanted)
    for name, value in wanted.items():
        if isinstance(value, str | list):
            assert shown[name] == value, (name, values)
        else:
            assert float(Fraction(shown[name])) == pytest.approx(value, rel=1e-5), (name, values)
    return values


class Reader:
    """Operates one figure, and verifies it after every move."""

    def __init__(self, page, root, expected):
        self.page, self.root, self.expected = page, root, cache(expected)
        self.session = page.context.new_cdp_session(page)

    def values(self):
        return verify(self.root.evaluate(READ), self.expected)

    def press(self, element, key):
        element.press(key)
        return self.values()

    def drag(self, hand, element, *shares):
        """Press at the first place on an element, move through the others, and let go."""
        box = element.evaluate(BOX)
        points = [
            (box["x"] + x * box["width"], box["bottom"] - y * box["height"]) for x, y in shares
        ]
        if hand == "mouse":
            self.page.mouse.move(*points[0])
            self.page.mouse.down()
            for point in points[1:]:
                self.page.mouse.move(*point)
            self.page.mouse.up()
        elif len(points) == 1:
            self.page.touchscreen.tap(*points[0])
        else:
            kinds = ["touchStart", *["touchMove"] * (len(points) - 1), "touchEnd"]
            for kind, touches in zip(kinds, [*([p] for p in points), []], strict=True):
                places = [{"x": x, "y": y} for x, y in touches]
                self.session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": places})
        return self.values()

    def click(self, hand, element):
        return self.drag(hand, element, (0.5, 0.5))

    def operate_sliders(self):
        for n, slider in enumerate(self.root.query_selector_all("[type=range]")):
            highest = self.drag("mouse", slider, (0.5, 0.5), (0.99, 0.5))[n]
            lowest = self.drag("touch", slider, (0.01, 0.5))[n]
            assert lowest < self.press(slider, "ArrowRight")[n] < highest

    def operate_buttons(self):
        for button in reversed(self.root.query_selector_all("button")):
            (at, *others), step = self.values(), {"Back": -1, "Next": 1}[button.text_content()]
            assert self.click("mouse", button) == [at + step, *others]
            assert self.click("touch", button) == [at + 2 * step, *others]
            assert self.press(button, "Enter") == [at + 3 * step, *others]

    def operate_switches(self):
        for n, switch in enumerate(self.root.query_selector_all("[type=checkbox]")):
            was = self.values()[n]
            assert self.press(switch, "Space")[n] != was
            assert self.click("mouse", switch)[n] == was
            assert self.click("touch", switch)[n] != was
            if (vertex := self.page.locator(f"[data-switch='{n}']")).count():
                assert self.click("mouse", vertex)[n] == was
                assert self.click("touch", vertex)[n] != was

    def operate_pads(self):
        """The point must come to rest under the hand, on each axis along which it moves."""
        for panel in self.root.query_selector_all(".panel:has(.pad)"):
            pad = panel.query_selector(".pad")
            across, up = json.loads(pad.get_attribute("data-axes"))
            for hand, (x, y) in (("mouse", (0.75, 0.25)), ("touch", (0.25, 0.75))):
                self.drag(hand, pad, (0.5, 0.5), (x, y))
                box, point = pad.bounding_box(), panel.query_selector(".handle").bounding_box()
                found_x = (point["x"] + point["width"] / 2 - box["x"]) / box["width"]
                found_y = 1 - (point["y"] + point["height"] / 2 - box["y"]) / box["height"]
                assert not across or found_x == pytest.approx(x, abs=0.04)
                assert not up or found_y == pytest.approx(y, abs=0.04)


def new_page(browser, **options):
    size = {"width": 390, "height": 800}
    page = browser.new_page(viewport=size, offline=True, reduced_motion="reduce", **options)
    # Typesetting a chapter's mathematics takes longer than all the rest.
    page.route(re.compile("mathjax", re.IGNORECASE), lambda route: route.fulfill(body=""))
    return page


@pytest.fixture(scope="module")
def phone(browser):
    return new_page(browser, has_touch=True)


@pytest.fixture
def page(phone):
    errors = []
    phone.on("pageerror", lambda error: errors.append(error))
    yield phone
    assert errors == []


def opened(page, figure, folder):
    figure.save(folder / "figure.html")
    page.goto((folder / "figure.html").as_uri())
    return page.query_selector(".tollkit-live")


@pytest.mark.parametrize(("address", "name"), FIGURES)
def test_every_control_and_every_state(book, page, address, name):
    page.goto((book / address).as_uri())
    root = page.query_selector(f"#fig-{name}")
    assert root.query_selector("img").is_hidden()
    assert root.evaluate(
        "root => [...root.querySelectorAll('input')].every(input => input.labels[0].innerText)"
    )
    assert root.evaluate(SMALLEST_LABEL) >= 11
    reader = Reader(page, root, FIGURES[address, name])
    reader.operate_sliders()
    reader.operate_buttons()
    reader.operate_switches()
    reader.operate_pads()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    readings = json.loads(root.evaluate(SWEEP))
    settings = {tuple(verify(reading, reader.expected)) for reading in readings}
    assert len(settings) == len(readings) >= 8


def test_the_list_of_figures_says_which_are_live(book):
    figures = json.loads((book / "figures.json").read_text("utf-8"))
    live = {(figure["page"], figure["id"]) for figure in figures if figure.get("live")}
    assert live == set(FIGURES) - {("book/index.html", "game-landscape")}


def test_no_page_gains_more_than_200_kb(book):
    for address, _ in FIGURES:
        html = (book / address).read_text("utf-8")
        added = re.findall(r'<div class="tollkit-live.*?</script></div>', html, re.DOTALL)
        assert 0 < len("".join(added).encode()) <= 200_000, address


def test_the_still_stands_without_scripts_and_in_print(book, browser, tmp_path):
    playable(GAME).save(tmp_path / "own.html")
    plain, printed = new_page(browser, java_script_enabled=False), new_page(browser)
    printed.emulate_media(media="print")
    for file, root in [
        (book / "book/index.html", "#fig-game-landscape"),
        (book / "notebooks/your_own_network.html", "#fig-own-landscape"),
        (tmp_path / "own.html", ".tollkit-live"),
    ]:
        for view in (plain, printed):
            view.goto(file.as_uri())
            assert view.locator(f"{root} img").first.bounding_box()["height"] > 80
            assert view.locator(f"{root} :is(input, svg, .prompt):visible").count() == 0


def test_labels_stay_text(page, tmp_path):
    s, v, t = "</script><b>s", "<!--<script>", "$x$ & '\"<img src=x>"
    arcs = [Arc(s, v, toll=True, name="<i>one</i>"), Arc(v, t, toll=True), Arc(s, t, 5)]
    root = opened(page, live_landscape(Instance(arcs, [Client(s, t, name="<u>we")])), tmp_path)
    assert f"<u>we takes {s} → {v} → {t}," in page.inner_text(".readout")
    assert {s, v, t} <= set(page.locator("svg text").all_text_contents())
    assert page.get_by_label("Toll T₁, <i>one</i>").count() == 1
    assert root.query_selector_all("i, u, img[src=x]") == []


def test_figures_on_one_page_are_independent(page):
    page.set_content(2 * playable(GAME)._repr_html_() + playable(TOWN)._repr_html_())
    roots = page.query_selector_all(".tollkit-live")
    first, second, third = (
        Reader(page, root, partial(landscape, instance))
        for root, instance in zip(roots, (GAME, GAME, TOWN), strict=True)
    )
    before = first.values(), third.values()
    assert second.press(roots[1].query_selector("input"), "End") != before[0]
    assert (first.values(), third.values()) == before
