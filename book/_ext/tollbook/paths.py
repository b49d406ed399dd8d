"""Where the book's sources and products are."""

import re
from pathlib import Path

from pooch import os_cache

ROOT = Path(__file__).resolve().parents[3]
NOTEBOOKS = ROOT / "notebooks"
RUNS = ROOT / "_build" / "runs"
LOCK = ROOT / "book" / "figures.lock.json"
CITED = ROOT / "book" / "cited_anchors.json"
COVER = ROOT / "book" / "_static" / "cover.svg"
COVER_FIGURE = "game-gap"
FIGURES = ROOT / "_build" / "figures"
HTML = ROOT / "_build" / "html"
LITE = HTML / "lite"
DOWNLOADS = os_cache("tollkit-book")


def notebooks() -> list[Path]:
    """Return the notebooks in the order of the table of contents."""
    names = re.findall(r"file: notebooks/(\w+)", (ROOT / "_toc.yml").read_text(encoding="utf-8"))
    return [NOTEBOOKS / f"{name}.ipynb" for name in names]
