"""The wheels that the site serves: tollkit, and what it needs beyond Pyodide's own packages."""

import contextlib
import hashlib
import io
import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path
from typing import Any

from hatchling.build import build_wheel
from packaging.requirements import Requirement

from tollbook.paths import DOWNLOADS, ROOT

# The kernel needs comm. Pyodide's NetworkX is older than the book's, and would bring setuptools.
_PURE = ("comm", "et-xmlfile", "networkx", "openpyxl", "pulp")
_FROM_PYODIDE = ["matplotlib", "numpy", "scipy"]
# The pins for this Python hold PuLP 3. PuLP 4 has a compiled core.
_PYTHON = "3.11"
_UNUSED = re.compile(r"/tests/|^pulp/solverdir/")


def download(name: str, version: str) -> Path:
    """Return a pure-Python wheel, which pip fetches once and does not install."""
    file = DOWNLOADS / f"{name.replace('-', '_')}-{version}-py3-none-any.whl"
    if not file.exists():
        DOWNLOADS.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=DOWNLOADS) as folder:
            command = [sys.executable, "-m", "pip", "download", f"{name}=={version}", "--no-deps"]
            command += ["--only-binary=:all:", f"--python-version={_PYTHON}", f"--dest={folder}"]
            done = subprocess.run(command, capture_output=True, text=True)
            if done.returncode:
                raise RuntimeError(f"pip could not download {name} {version}:\n{done.stderr}")
            next(Path(folder).iterdir()).replace(file)
    return file


def write(folder: Path) -> dict[str, dict[str, Any]]:
    """Write the wheels, and return their entries for Pyodide's lock file."""
    folder.mkdir()
    entries = {name: _add(download(name, _pinned(name)), folder, []) for name in _PURE}
    with tempfile.TemporaryDirectory() as built, contextlib.chdir(ROOT):
        entries["tollkit"] = _add(Path(built, build_wheel(built)), folder, _FROM_PYODIDE)
    return entries


def _pinned(name: str) -> str:
    lines = (ROOT / "requirements.txt").read_text("utf-8").splitlines()
    python = {"python_version": _PYTHON, "python_full_version": f"{_PYTHON}.0"}
    pins = (Requirement(line) for line in lines if line.startswith(f"{name}=="))
    (pin,) = (pin for pin in pins if pin.marker is None or pin.marker.evaluate(python))
    return str(pin.specifier).removeprefix("==")


def _add(wheel: Path, folder: Path, depends: list[str]) -> dict[str, Any]:
    """Copy a wheel without its tests and executables, under a name that no cache can confuse."""
    content = io.BytesIO()
    with zipfile.ZipFile(wheel) as whole, zipfile.ZipFile(content, "w") as lean:
        for member in whole.infolist():
            if not _UNUSED.search(member.filename):
                lean.writestr(member, whole.read(member))
    digest = hashlib.sha256(content.getvalue()).hexdigest()
    name, version, tags = wheel.name.split("-", 2)
    file = folder / f"{name}-{version}-0{digest[:8]}-{tags}"
    file.write_bytes(content.getvalue())
    return {
        "name": name.replace("_", "-"),
        "version": version,
        "file_name": file.name,
        "sha256": digest,
        "imports": [name],
        "depends": depends,
        "package_type": "package",
        "install_dir": "site",
    }
