"""JupyterLite with the chapters and this checkout's tollkit, to run them in the browser."""

import hashlib
import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tollbook.lite import wheels
from tollbook.paths import LITE, ROOT, notebooks
from tollbook.running import inputs_digest

PYODIDE_VERSION = "0.27.7"
PYODIDE = f"https://cdn.jsdelivr.net/pyodide/v{PYODIDE_VERSION}/full/"

_HERE = Path(__file__).parent
_APPS = ("notebooks", "tree", "edit")  # A chapter, the list of files, and a reader's own CSV file.
# Named at the start, they download side by side. The kernel would fetch them one after another.
_KERNEL_NEEDS = ("micropip", "ssl", "sqlite3", "jedi", "ipython")
_START = "await import("
_CONFIG = {
    "appName": "Tolls in Networks",
    "appUrl": "./tree",
    "faviconUrl": "./tree/favicon.ico",
    "exposeAppInBrowser": True,
    "disabledExtensions": [
        "@jupyter-notebook/console-extension",
        "@jupyterlab/console-extension",
        "@jupyterlab/tooltip-extension:consoles",
    ],
}
_BUTTON = """
<p class="run"><a href="../{}">Run in your browser</a></p>
<p id="needs-a-server">This page was opened as a file, and a browser runs Python only for a page
that is served. Type <code>make serve</code> in the book's folder, and open the address that it
prints.</p>
<script>
if (location.protocol === "file:") document.querySelector(".run a").href = "#needs-a-server";
</script>"""


def address(chapter: str) -> str:
    """Return the address that opens a chapter, from the root of the site."""
    return f"{LITE.name}/notebooks/index.html?path={chapter}.ipynb"


def with_button(body: str, chapter: str) -> str:
    """Return the body of a chapter's page with the link that runs it, under the title."""
    return body.replace("</h1>", "</h1>" + _BUTTON.format(address(chapter)), 1)


def build() -> None:
    """Write the folder `LITE`, unless it was made from the same sources."""
    sources = [*notebooks(), *sorted(_HERE.glob("*.*")), ROOT / "requirements.txt"]
    key = _digest(b"".join([inputs_digest().encode(), *map(Path.read_bytes, sources)]))
    stamp = LITE / "sources.txt"
    if stamp.exists() and stamp.read_text() == key:
        return
    shutil.rmtree(LITE, ignore_errors=True)
    _write_apps()
    _write_kernel()
    _write_first_scripts()
    stamp.write_text(key)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _write_apps() -> None:
    command = [sys.executable, "-m", "jupyterlite_core", "build", f"--output-dir={LITE}"]
    command += ["--no-sourcemaps", "--no-unused-shared-packages", *(f"--apps={a}" for a in _APPS)]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "files").mkdir()
        for file in notebooks():
            shutil.copy2(file, Path(folder, "files"))
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(f"JupyterLite could not be built:\n{done.stdout}\n{done.stderr}")


def _write_kernel() -> None:
    """Have the kernel start from `kernel.js`, with the site's wheels already loaded."""
    packages = wheels.write(LITE / "wheels")
    shutil.copy(_HERE / "kernel.js", LITE)
    # The kernel resolves an option that ends in URL against the site, wherever that is served.
    options = {"indexURL": PYODIDE, "wheelsURL": "./wheels/", "wheels": packages}
    kernel = {
        "pyodideUrl": "./kernel.js",
        "loadPyodideOptions": options | {"packages": [*packages, *_KERNEL_NEEDS]},
    }
    file = LITE / "jupyter-lite.json"
    settings = json.loads(file.read_text("utf-8"))
    config = settings["jupyter-config-data"]
    config |= _CONFIG
    config["litePluginSettings"]["@jupyterlite/pyodide-kernel-extension:kernel"] |= kernel
    file.write_text(json.dumps(settings, indent=1), "utf-8")


def _write_first_scripts() -> None:
    """Have the page of a notebook run our scripts before Jupyter starts."""
    editions = {file.name: _digest(file.read_bytes()) for file in notebooks()}
    (LITE / "editions.json").write_text(json.dumps(editions, indent=1))
    page = LITE / "notebooks" / "index.html"
    before, after = page.read_text("utf-8").split(_START)
    for script in ("editions.js", "links.js", "outputs.js"):
        shutil.copy(_HERE / script, LITE)
        before += f'{_START}"../{script}").catch(console.error);\n'
    page.write_text(before + _START + after, "utf-8")
