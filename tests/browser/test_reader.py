"""What a reader does: follows the link, and comes back to a new edition."""

import json
import re

import nbformat
from playwright.sync_api import expect

from benchmarks.browser.visit import ANY_ORIGIN
from tollbook import lite
from tollbook.paths import LITE, NOTEBOOKS, notebooks
from tollkit.book.display import RECORD

CHAPTER = "consistent_tolls"
CELLS = nbformat.read(NOTEBOOKS / f"{CHAPTER}.ipynb", 4).cells


def first_output(kind):
    """Return the index of the first cell that shows something of a kind, and its record."""
    return next(
        (index, record)
        for index, cell in enumerate(CELLS)
        for output in cell.get("outputs", ())
        if (record := output.get("metadata", {}).get(RECORD, {})).get("kind") == kind
    )


def hold_back_python(visit):
    """Keep the kernel from starting, which saves a test that needs none most of its time."""
    visit.context.route(f"{lite.PYODIDE}*", lambda route: route.abort())


def test_the_site_holds_the_notebooks_that_are_tested():
    served = {file.name: file.read_bytes() for file in (LITE / "files").iterdir()}
    assert served == {file.name: file.read_bytes() for file in notebooks()}
    assert list(LITE.rglob("*.map")) == []


def test_a_reader_follows_the_link_to_an_untrusted_notebook(visit):
    hold_back_python(visit)
    visit.page.goto(f"{visit.site}notebooks/{CHAPTER}.html")
    visit.page.get_by_role("link", name="Run in your browser").click()
    visit.wait_for_notebook()

    expect(visit.cell(first_output("table")[0]).locator("table")).to_be_visible()
    index, live = first_output("live")
    still = next(o.metadata[RECORD] for o in CELLS[index].outputs if "image/png" in o.data)
    assert still["id"] == live["id"]
    expect(visit.cell(index).get_by_alt_text(still["alt"])).to_be_visible()
    expect(visit.cell(index).get_by_text("To make it live, run the notebook")).to_be_visible()


def test_links_lead_to_other_chapters_and_to_the_manual(visit):
    hold_back_python(visit)
    visit.open("pricing_game")
    cells = visit.notebook().cells
    for target, page in {
        "../book/errata.md": f"{visit.site}book/errata.html",
        "consistent_tolls.ipynb": f"{visit.site}lite/notebooks/*path=consistent_tolls.ipynb*",
    }.items():
        link = re.compile(rf"\[([\w .]+)\]\({re.escape(target)}")
        index = next(i for i, cell in enumerate(cells) if link.search(cell.source))
        with visit.context.expect_page() as opened:
            name = link.search(cells[index].source)[1]
            visit.cell(index).get_by_role("link", name=name).first.click()
        opened.value.wait_for_url(page, wait_until="commit")


def test_a_new_edition_replaces_the_readers_copy_and_keeps_it(visit):
    hold_back_python(visit)
    visit.open(CHAPTER)
    index = next(i for i, cell in enumerate(CELLS) if cell.cell_type == "code")
    visit.retype(index, "mine = 1")
    visit.command("docmanager:save")
    said = []
    visit.page.on("dialog", lambda dialog: (said.append(dialog.message), dialog.accept()))
    visit.open(CHAPTER)
    assert visit.notebook().cells[index].source == "mine = 1"

    editions = json.loads((LITE / "editions.json").read_text()) | {f"{CHAPTER}.ipynb": "next"}
    visit.context.route("**/editions.json", lambda route: route.fulfill(json=editions))
    visit.open(CHAPTER)
    assert visit.notebook().cells[index].source == CELLS[index].source
    visit.open(said[-1].split()[-1].removesuffix(".ipynb."))
    assert visit.notebook().cells[index].source == "mine = 1"


def test_a_request_from_the_kernel_to_another_server_is_caught(visit, serving):
    other = serving(LITE, header=ANY_ORIGIN) + "editions.json"
    visit.open(CHAPTER)
    visit.page.wait_for_function("navigator.serviceWorker.controller")
    (kernel,) = visit.page.workers
    assert kernel.evaluate("(url) => fetch(url).then((r) => r.ok, () => false)", other) is False
    assert visit.faults == [other]
    visit.faults.clear()
