"""Each chapter runs in the browser, and gives what the notebook has stored."""

import difflib
import re

import nbformat
import pytest
from playwright.sync_api import expect

from tollbook import lite
from tollbook.paths import NOTEBOOKS, ROOT
from tollkit.book.display import RECORD

RUNS = ROOT / "_build" / "browser"
# An edit follows its chapter's run, which saves starting a kernel for it. The inequalities of the
# paper's Figure 2 are T1 ≤ 11, T1 + T2 ≤ 4 and T2 ≤ 7.
EDITS = {
    "consistent_tolls": ("(3, 2), (0, 8)", "(12, 1)", "(12, 1) violate [T1 ≤ 11, T1 + T2 ≤ 4]")
}


def record_of(output):
    return output.get("metadata", {}).get(RECORD, {})


def printed(cell):
    """Return the lines of a cell's results. Drawings differ with the version of Matplotlib."""
    text = ""
    for output in cell.get("outputs", ()):
        if output.output_type == "stream":
            text += output.text
        elif output.output_type == "error":
            text += re.sub(r"\x1b\[[\d;]*m", "", "\n".join(output.traceback))
        else:
            drawn = record_of(output).get("kind") in ("figure", "live")
            kinds = ["text/plain"] if drawn else sorted(output.data.keys() - {"image/png"})
            text += "".join(f"{output.data[kind]}\n" for kind in kinds)
    return text.splitlines()


def differences(stored, run):
    for index, (old, new) in enumerate(zip(stored.cells, run.cells, strict=True)):
        if old.cell_type == "code" and new.execution_count is None:
            yield f"Cell {index} and those after it did not run."
            return
        if lines := list(difflib.unified_diff(printed(old), printed(new), lineterm="", n=1)):
            yield f"Cell {index} (- stored, + in the browser): {old.source.splitlines()[0]}"
            yield from lines[2:]


def assert_still_shows(cell, alt):
    image = cell.get_by_alt_text(alt, exact=True)
    expect(image).to_be_visible()
    assert image.evaluate("async (image) => (await image.decode(), image.naturalWidth)") > 50


def assert_live_responds(figure):
    expect(figure.locator(".view svg").first).to_be_visible()
    expect(figure.locator(".untrusted")).to_be_hidden()
    before, control = figure.locator(".view, .readout"), figure.locator("input").first
    states = {tuple(before.evaluate_all("(all) => all.map((e) => e.innerHTML)"))}
    for key in ("Home", "End", "Space"):
        control.press(key)
        states.add(tuple(before.evaluate_all("(all) => all.map((e) => e.innerHTML)")))
    assert len(states) > 1


def assert_figures_show(visit, run):
    figures = 0
    for index, cell in enumerate(run.cells):
        records = [record_of(output) for output in cell.get("outputs", ())]
        live = [record["id"] for record in records if record.get("kind") == "live"]
        for record in (record for record in records if record.get("kind") == "figure"):
            figures += 1
            if record["id"] in live:
                shown = visit.cell(index).locator(".after-still").nth(live.index(record["id"]))
                assert_live_responds(shown)
            else:
                assert_still_shows(visit.cell(index), record["alt"])
    assert figures


def assert_edit_changes_the_result(visit, run, old, new, result):
    (index,) = (index for index, cell in enumerate(run.cells) if old in cell.source)
    shown = visit.cell(index).locator(".jp-OutputArea")
    expect(shown).not_to_contain_text(result)
    visit.retype(index, run.cells[index].source.replace(old, new))
    visit.page.keyboard.press("Shift+Enter")
    expect(shown).to_contain_text(result)


def test_a_chapter_gives_its_stored_results(chapter, visit, browser, record_property):
    visit.open(chapter)
    seconds, run = visit.run(), visit.notebook()
    record_property("chapter", chapter)
    record_property("seconds", round(sum(seconds), 1))
    code = [index for index, cell in enumerate(run.cells) if cell.cell_type == "code"]
    slowest = sorted(zip(seconds, code, strict=False), reverse=True)[:5]
    record_property("slowest_cells", {str(index): round(time, 1) for time, index in slowest})
    record_property("browser", f"Chromium {browser.version}, Pyodide {lite.PYODIDE_VERSION}")
    RUNS.mkdir(exist_ok=True)
    nbformat.write(run, RUNS / f"{chapter}.ipynb")
    stored = nbformat.read(NOTEBOOKS / f"{chapter}.ipynb", 4)
    if report := "\n".join(differences(stored, run)):
        pytest.fail(report, pytrace=False)
    assert_figures_show(visit, run)
    if chapter in EDITS:
        assert_edit_changes_the_result(visit, run, *EDITS[chapter])
