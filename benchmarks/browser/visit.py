"""A reader's visit to the built site, in a browser from which no request leaves the machine."""

import re
from itertools import pairwise
from urllib.parse import urljoin

import nbformat

from benchmarks.browser import pyodide_files
from tollbook import lite

PATIENCE = 900
"""Seconds after which a run counts as hung."""

# Should a request escape the routes of a `Visit`, it finds no address.
CHROMIUM_FLAGS = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
ANY_ORIGIN = ("Access-Control-Allow-Origin", "*")

_PANEL = "window.jupyterapp?.shell.currentWidget"
_RUN = """() => {
    const session = jupyterapp.shell.currentWidget.sessionContext;
    const times = (window.times = [performance.now()]);
    session.session.kernel.anyMessage.connect((_, { msg }) => {
        if (msg.header.msg_type === "execute_reply") times.push(performance.now());
    });
    window.ended = false;
    session.ready
        .then(() => jupyterapp.commands.execute("notebook:clear-all-cell-outputs"))
        .then(() => jupyterapp.commands.execute("notebook:run-all-cells"))
        .finally(() => { window.ended = true });
}"""


class Visit:
    """One new browser profile, in which the local address `mirror` stands in for Pyodide's own.

    Any other request beyond the server of `site` is refused, and `faults` lists it.
    """

    def __init__(self, browser, site, mirror):
        self.site, self.faults, self._mirror = site, [], {}
        for file in pyodide_files.folder().iterdir():
            self._mirror[lite.PYODIDE + file.name] = mirror + file.name
        self.context = browser.new_context()
        self.context.set_default_timeout(120_000)
        ours = "|".join(re.escape(urljoin(address, "/")) for address in (site, mirror))
        self.context.route(re.compile(f"^(?!{ours})"), self._answer)
        self.page = self.context.new_page()

    def _answer(self, route):
        if (url := route.request.url) in self._mirror:
            route.fulfill(status=307, headers=dict([ANY_ORIGIN], Location=self._mirror[url]))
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

    def run(self):
        """Clear the outputs and run all cells, up to the first error. Return the seconds of each.

        The first cell's include the wait for the kernel, if it is still starting.
        """
        self.page.evaluate(_RUN)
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

    def retype(self, index, text):
        """Replace the code of a cell from the keyboard."""
        self.cell(index).locator(".cm-content").click()
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.insert_text(text)
