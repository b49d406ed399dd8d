"""What all benchmarks share: the machine's description, fresh processes, and the results folder."""

import io
import json
import multiprocessing
import os
import platform
import re
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tollkit._util.cores import available_cores
from tollkit._util.files import write_atomically
from tollkit._util.wording import count
from tollkit.formats.download import cache_folder

if TYPE_CHECKING:
    from tollkit.drawing import Picture

RESULTS = Path(__file__).parent / "results"
Row = dict[str, Any]


def public_data() -> Path:
    """Return the folder of public instances."""
    if not (folder := cache_folder()).is_dir():
        sys.exit("No public instances: run `tollkit data pricing roads`, or set TOLLKIT_DATA.")
    return folder


def machine() -> str:
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return (
        f"{named[1] if named else platform.machine()}, {count(available_cores(), 'core')}, "
        f"{platform.system()}, Python {platform.python_version()}, HiGHS {version('highspy')}"
    )


def _peak_bytes() -> int:
    if sys.platform == "win32":  # Windows has no module `resource`.
        import psutil

        return psutil.Process().memory_info().peak_wset
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else peak * 2**10


def _with_memory(job: Callable[..., Row], *arguments: Any) -> Row:
    return job(*arguments) | {"megabytes": round(_peak_bytes() / 2**20)}


def measured(job: Callable[..., Row], *arguments: Any) -> Row:
    """Return the row of `job`, run in a process of its own, with that process's peak memory."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        row = pool.submit(_with_memory, job, *arguments).result()
    print({key: value for key, value in row.items() if not isinstance(value, list)}, flush=True)
    return row


def timed(*command: object, folder: Path | None = None, **environment: str) -> tuple[str, Row]:
    """Run Python with these arguments; return its output, its seconds and its peak memory.

    In a `folder` that holds a package tollkit, Python imports that one.
    """
    start = time.monotonic()
    words, variables = [sys.executable, *map(str, command)], os.environ | environment
    with subprocess.Popen(
        words, stdout=subprocess.PIPE, text=True, env=variables, cwd=folder
    ) as child:
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"{' '.join(words)} failed")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return output, {"seconds": round(time.monotonic() - start, 1), "megabytes": round(megabytes)}


def record(name: str, rows: list[Row], command: str = "") -> None:
    """Replace the recorded results of a benchmark, one row a line."""
    head = {"command": command or f"python -m benchmarks.{name}", "machine": machine()}
    body = ",\n".join(json.dumps(row) for row in rows)
    write_atomically(RESULTS / f"{name}.json", f'{json.dumps(head)[:-1]}, "rows": [\n{body}\n]}}\n')


def record_picture(name: str, picture: "Picture") -> None:
    """Replace the files that `tollkit.book.recorded_picture` reads."""
    from tollkit.drawing.stored import PREVIEW, PREVIEW_DPI

    files = {kind: picture.render(kind) for kind in ("svg", "pdf")}
    files["png"] = _with_palette(picture.render())
    files[PREVIEW] = _with_palette(picture.render(dpi=PREVIEW_DPI))
    for ending, content in files.items():
        write_atomically(RESULTS / f"{name}.{ending}", content)


def _with_palette(png: bytes) -> bytes:
    """Return a PNG in 256 colours, which is far smaller. Pillow comes with Matplotlib."""
    from PIL import Image

    image, smaller = Image.open(io.BytesIO(png)), io.BytesIO()
    few = image.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE)
    few.save(smaller, "png", optimize=True, dpi=image.info["dpi"])
    return smaller.getvalue()
