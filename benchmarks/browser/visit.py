"""A reader's visit to the built site, in a browser from which no request leaves the machine."""

import re
from itertools import pairwise

import nbformat

from tollbook import lite

PATIENCE = 900
"""Seconds after which a run counts as hung."""

# Should a request escape the routes of a `Visit`, it finds no address.
CHROMIUM_FLAGS = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]

_PANEL = "window.jupyterapp?.shell.currentWidget"
_RUN = """(command) => {
    const session = jupyterapp.shell.currentWidget.sessionContext;
    const times = (window.times = [performance.now()]);
    session.session.kernel.anyMessage.connect((_, { msg }) => {
        if (msg.header.msg_type === "execute_reply") times.push(performance.now());
    });
    window.ended = false;
    session.ready
        .then(() => jupyterapp.commands.execute("notebook:clear-all-cell-outputs"))
        .then(() => jupyterapp.commands.execute(command))
        .finally(() => { window.ended = true });
}"""


class Visit:
    """One new browser profile. Pyodide's files come from the folder `pyodide`.

    Any other request beyond `site` is refused, and `faults` lists it.
    """

    def __init__(self, browser, site, pyodide, **options):
        self.site, self.faults, self._pyodide = site, [], pyodide
        self.context = browser.new_context(**options)
        self.context.set_default_timeout(120_000)
        origin = re.match(r"http://[^/]+/", site)[0]
        self.context.route(re.compile(rf"^(?!{re.escape(origin)})"), self._answer)
        self.page = self.context.new_page()

    def _answer(self, route):
        url = route.request.url
        files = {lite.PYODIDE + file.name: file for file in self._pyodide.iterdir()}
        if url in files:
            route.fulfill(path=files[url], headers={"Access-Control-Allow-Origin": "*"})
        else:
            self.faults.append(url)
            route.abort()

    def open(self, chapter):
        self.page.goto(self.site + lite.address(chapter))
        self.wait_for_notebook()

    def wait_for_notebook(self):
        """Wait until the notebook shows, and its kernel has been told to start."""
        self._until(f"{_PANEL}?.sessionContext?.session?.kernel")

    def _until(self, condition, seconds=120):
        self.page.wait_for_function(f"() => !!({condition})", polling=200, timeout=1000 * seconds)

    def command(self, name):
        """Do what an entry of Jupyter's menus does."""
        self.page.evaluate("async (name) => { await jupyterapp.commands.execute(name) }", name)

    def run(self, command="notebook:run-all-cells"):
        """Clear the outputs and run cells, up to the first error. Return the seconds of each.

        The first cell's include the wait for the kernel, if it is still starting.
        """
        self.page.evaluate(_RUN, command)
        self._until("window.ended", PATIENCE)
        return [(end - start) / 1000 for start, end in pairwise(self.page.evaluate("times"))]

    def notebook(self):
        """Return the notebook as it stands in the browser."""
        return nbformat.reads(self.page.evaluate(f"{_PANEL}.model.toString()"), 4)

    def cell(self, index):
        """Select a cell, scroll to it, and return its element."""
        self.page.evaluate(
            f"""async (index) => {{
                const notebook = {_PANEL}.content;
                notebook.activeCellIndex = index;
                await notebook.scrollToItem(index);
                notebook.widgets[index].node.dataset.cell = index;
            }}""",
            index,
        )
        return self.page.locator(f"[data-cell='{index}']")
