"""What the PDF does differently: it has an index, one bibliography, and no API reference."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

from sphinx import addnodes

from tollbook.paths import ROOT

# LaTeX gives the references a chapter of their own, wherever the list is asked for.
_WEB_ONLY = ("book/api", "book/bibliography")
_LAST_PAGE = "book/architecture"
_LINK_TO_WEB = re.compile(r"\[([^\[\]]+)\]\((?:\.\./book/)?(?:api[\w/]*|bibliography)\.md[^)]*\)")
_ENTRY = re.compile(r"^\[(?P<terms>[^\]]+)\]\(.*?(?P<home>\w+)\.\w+[#)].*(?=\n: )", re.MULTILINE)
_BLOCK = re.compile(
    r"(?:\A|(?<=\n\n))(?:<a id=.*\n\n)?(?:[A-Za-z]|- |1\. |> \*\*(?!In brief)).*(?:\n.+)*"
)


@cache
def _homes() -> dict[str, str]:
    """Return the page that defines each term of the glossary."""
    entries = _ENTRY.finditer((ROOT / "book" / "glossary.md").read_text(encoding="utf-8"))
    return {t[0].upper() + t[1:]: e["home"] for e in entries for t in e["terms"].split(", ")}


def _entries(terms: Iterable[str]) -> str:
    return "".join(f"```{{index}} {term}\n```\n\n" for term in terms)


def indexed(chapter: str, cells: Sequence[str]) -> list[str]:
    """Return a chapter's prose, with entries for the index before its paragraphs and boxes.

    A term of the glossary gets one where it first stands in italics, as a definition does. If its
    own chapter never has it so, the first mention there gets one.
    """
    whole, patterns = "\n".join(cells), {}
    for term, home in _homes().items():
        word = re.escape(term.partition(" (")[0]) + "s?"
        if "(" in term and home != chapter:  # Elsewhere the word may have another sense.
            continue
        if re.search(italic := rf"(?i)(?<![*\w])\*{word}\*", whole):
            patterns[term] = italic
        elif home == chapter:
            patterns[term] = rf"(?i)\b{word}\b"

    def mark(block: re.Match[str]) -> str:
        found = [term for term, pattern in patterns.items() if re.search(pattern, block[0])]
        for term in found:
            del patterns[term]
        return _entries(found) + block[0]

    return [_BLOCK.sub(mark, _LINK_TO_WEB.sub(r"\1", text)) for text in cells]


def page(name: str, text: str) -> str:
    """Return the printed form of a page that is no chapter."""
    if name.startswith(_WEB_ONLY):
        return text.partition("\n")[0]
    ending = "\n```{bibliography}\n:all:\n```\n" if name == _LAST_PAGE else ""
    return _LINK_TO_WEB.sub(r"\1", text) + ending


def drop_web_pages(app: Any, tree: Any) -> None:
    """Take the pages that only the web has out of the tables of contents."""
    for toc in tree.findall(addnodes.toctree) if app.builder.format == "latex" else ():
        toc["includefiles"] = [f for f in toc["includefiles"] if not f.startswith(_WEB_ONLY)]
