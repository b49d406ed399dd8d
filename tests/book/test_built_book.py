"""The book as a reader gets it. These tests build it, or reuse a build that is up to date."""

import hashlib
import json
from pathlib import Path
from urllib.parse import unquote, urldefrag, urlparse
from urllib.request import url2pathname

import pytest
from playwright.sync_api import expect

from tollbook import gallery, ledger
from tollbook.paths import CITED, COVER, COVER_FIGURE, LOCK, notebooks

INSPECT = """async () => {
    await window.MathJax?.startup?.promise;
    const all = (selector) => [...document.querySelectorAll(selector)];
    const prose = document.querySelector("article")?.cloneNode(true);
    prose?.querySelectorAll("pre, code, .math, details.tollkit").forEach((node) => node.remove());
    return {
        ids: all("[id]").map((node) => node.id),
        links: all("a[href]").map((link) => link.href),
        faults: [
            ...all(".math:not(:has(mjx-container))").map((m) => m.textContent),
            ...all("mjx-merror").map((m) => m.textContent),
            ...all("article img").filter((i) => !i.naturalWidth || !i.alt).map((i) => i.src),
            ...(prose?.textContent.match(/\\$|```|~~~|\\{(admonition|figure|cite|ref)/g) ?? []),
            ...(document.documentElement.scrollWidth > innerWidth ? ["scrolls sideways"] : []),
        ],
    };
}"""


def test_the_ledger_is_complete(book):
    claims = json.loads((book / "claims.json").read_text("utf-8"))
    expected = [name for name in ledger.register() if not name.startswith(ledger.FURTHER)]
    assert [claim["id"] for claim in claims] == expected
    assert len(claims) == 69
    assert all(claim["evidence"] and (book / claim["page"]).exists() for claim in claims)
    assert all(claim["controls"] for claim in claims)


def test_every_anchor_of_a_release_still_resolves(book):
    cited = json.loads(CITED.read_text("utf-8"))
    for page, anchors in cited.items():
        html = (book / page).read_text("utf-8")
        assert [anchor for anchor in anchors if f'id="{anchor}"' not in html] == []


def test_a_moved_anchor_forwards_to_its_new_page(book, browser):
    page = browser.new_page(offline=True)
    page.goto((book / "notebooks/approximation.html").as_uri() + "#claim-roch-multicommodity")
    page.wait_for_url("**/descendants_variations.html#claim-roch-multicommodity")
    assert page.locator(":target").count() == 1


def test_each_chapter_links_to_its_notebook_in_the_browser(book):
    for file in notebooks():
        html = (book / "notebooks" / f"{file.stem}.html").read_text("utf-8")
        assert f'"../lite/notebooks/index.html?path={file.name}">Run in your browser<' in html


def test_from_a_file_that_link_says_how_to_serve_the_book(book, browser):
    page = browser.new_page(viewport={"width": 390, "height": 800}, offline=True)
    page.goto((book / "notebooks/z_family.html").as_uri())
    link, advice = (
        page.get_by_role("link", name="Run in your browser"),
        page.get_by_text("make serve"),
    )
    expect(link).to_be_in_viewport(ratio=1)
    expect(advice).to_be_hidden()
    link.click()
    expect(advice).to_be_in_viewport(ratio=1)


def test_each_numbered_result_stands_at_its_anchor(book):
    results = json.loads((book / "results.json").read_text("utf-8"))
    pages = {page: (book / page).read_text("utf-8") for page in {r["page"] for r in results}}
    for result in results:
        after = pages[result["page"]].partition(f'id="{result["id"]}"')[2]
        assert f"{result['kind'].capitalize()} {result['number']}" in after[:120], result
    assert len(results) > 250


def test_the_reference_links_to_the_source(book):
    link = "_modules/tollkit/pricing/descendants.html#max_revenue"
    assert link in (book / "book" / "api" / "pricing.html").read_text("utf-8")
    assert 'id="max_revenue"' in (book / link.partition("#")[0]).read_text("utf-8")


def test_figures_are_those_that_were_accepted(book):
    figures = json.loads((book / "figures.json").read_text("utf-8"))
    built, accepted = gallery.lock(figures), json.loads(LOCK.read_text())
    for path, digest in built["files"].items():
        assert hashlib.sha256((book / path).read_bytes()).hexdigest() == digest
    if built["environment"] != accepted["environment"]:
        pytest.skip(f"the figures were accepted on {accepted['environment']}")
    changed = {path for path, _ in built["files"].items() ^ accepted["files"].items()}
    assert sorted(changed) == [], "look at these figures, and run `make accept` if they are right"
    assert COVER.read_bytes() == (book / "figures" / f"{COVER_FIGURE}.svg").read_bytes()


def test_every_page_works_offline_on_a_phone(book, browser):
    faults, pages = [], {}
    page = browser.new_page(viewport={"width": 390, "height": 800}, offline=True)
    local = ("file:", "data:")
    page.on("request", lambda r: r.url.startswith(local) or faults.append((page.url, r.url)))
    page.on("console", lambda m: m.type == "error" and faults.append((page.url, m.text)))
    page.on("pageerror", lambda error: faults.append((page.url, str(error))))
    for file in sorted([*book.glob("book/**/*.html"), *book.glob("notebooks/*.html")]):
        page.goto(file.as_uri())
        pages[file] = page.evaluate(INSPECT)
        faults += [(file.name, fault) for fault in pages[file]["faults"]]
    page.goto((book / "search.html").as_uri() + "?q=hyperbola")
    page.wait_for_selector("#search-results a[href*=uniform_toll]")

    for file, found in pages.items():
        for link in {link for link in found["links"] if link.startswith("file:")}:
            address, fragment = urldefrag(link)
            target = Path(url2pathname(urlparse(address).path))
            lost = fragment and target in pages and unquote(fragment) not in pages[target]["ids"]
            if lost or not target.exists():
                faults.append((file.name, link))
    assert len(pages) > 25
    assert faults == []
