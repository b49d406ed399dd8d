"""The tests of `make test-browser`. They read the site that `make book` has built."""

import shutil
import threading

import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.browser import pyodide_files
from benchmarks.browser.visit import ANY_ORIGIN, CHROMIUM_FLAGS, Visit
from benchmarks.recording import record
from serve import server
from tollbook import lite
from tollbook.paths import HTML, notebooks

CORE = ["consistent_tolls", "z_family", "sat_reductions", "all_service", "vertex_cover"]
CHAPTERS = [file.stem for file in notebooks()]

expect.set_options(timeout=60_000)  # A busy machine must not fail a test.


def pytest_addoption(parser):
    parser.addoption("--chapters", default="all", help="all, core, or names joined by commas")
    parser.addoption("--record", action="store_true", help="write benchmarks/results/browser.json")


def chosen(config):
    given = config.getoption("chapters")
    names = {"all": CHAPTERS, "core": CORE}.get(given, given.split(","))
    if unknown := sorted(set(names) - set(CHAPTERS)):
        raise pytest.UsageError(f"there is no chapter {', '.join(unknown)}")
    return names


def pytest_sessionstart(session):
    """Set up once, before any parallel worker starts."""
    if not hasattr(session.config, "workerinput"):
        chosen(session.config)
        try:
            lite.build()
            pyodide_files.folder()
        except RuntimeError as error:
            raise pytest.UsageError(str(error)) from None


def pytest_generate_tests(metafunc):
    if "chapter" in metafunc.fixturenames:
        metafunc.parametrize("chapter", chosen(metafunc.config))


def pytest_terminal_summary(terminalreporter, config):
    """List each chapter's seconds beside its limit. No test depends on them."""
    rows = {}
    for outcome in ("passed", "failed", "error"):
        for report in terminalreporter.getreports(outcome):
            if row := dict(report.user_properties):
                limit = 60 if row["chapter"] in CORE else 180
                rows[row["chapter"]] = row | {"limit": limit, "passed": outcome == "passed"}
    rows = [rows[name] for name in CHAPTERS if name in rows]
    for row in rows:
        late = ", too slow" * (row["seconds"] > row["limit"])
        cells = ", ".join(f"{index} ({time} s)" for index, time in row["slowest_cells"].items())
        line = f"{row['chapter']:23}{row['seconds']:6} s of {row['limit']}{late}; cells {cells}"
        terminalreporter.line(line)
    if config.getoption("record") and len(rows) < len(CHAPTERS):
        terminalreporter.line("Nothing was recorded: a record needs the time of every chapter.")
    elif config.getoption("record"):
        workers = f" -n {n}" if (n := config.getoption("numprocesses")) else ""
        record("browser", rows, f'make test-browser ARGS="--record{workers}"')


@pytest.fixture(scope="session")
def serving():
    """Serve a folder on this machine, and return its address."""
    servers = []

    def start(folder, **options):
        servers.append(started := server(folder, **options))
        threading.Thread(target=started.serve_forever, daemon=True).start()
        return f"http://127.0.0.1:{started.server_port}/"

    yield start
    for started in servers:
        started.shutdown()
        started.server_close()


@pytest.fixture(scope="session")
def site(serving):
    """The book's address, which has a path, as on GitHub Pages."""
    return f"{serving(HTML.parent)}{HTML.name}/"


@pytest.fixture(scope="session")
def mirror(serving):
    return serving(pyodide_files.folder(), header=ANY_ORIGIN)


@pytest.fixture(scope="session")
def browser():
    if not (program := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.fail("the browser tests need Chromium on the path", pytrace=False)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=CHROMIUM_FLAGS)


@pytest.fixture
def visit(browser, site, mirror):
    visit = Visit(browser, site, mirror)
    yield visit
    visit.context.close()
    assert visit.faults == [], "these requests would have left the machine"
