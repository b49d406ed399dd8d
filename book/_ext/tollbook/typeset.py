"""Turning a notebook's plain Markdown into MyST, so that notebooks need no directives."""

import ast
import copy
import re
from collections.abc import Mapping
from typing import Any

import nbformat

from tollbook.numbering import ANCHOR, LINK, chapter_numbers
from tollbook.paths import FIGURES
from tollbook.printing import indexed
from tollbook.running import Chapter
from tollkit.book.display import RECORD, anchor

_STATEMENT = re.compile(r"^> \*\*(?P<title>[^*]+?)\.?\*\*(?P<body>.*(?:\n>.*)*)", re.MULTILINE)
_SOLUTION = re.compile(r"<details>\s*<summary>(.*?)</summary>(.*?)</details>", re.DOTALL)
_CITATION = re.compile(r'<cite data-cite="([\w-]+)">.*?</cite>', re.DOTALL)
_RECORDING = ("figure(", "claim(", "table(")
_STYLES = dict.fromkeys(("Exercise", "Problem", "Try"), "exercise")
_STYLES |= {"Algorithm": "algorithm", "In": "brief"}
_VERDICTS = {
    "reproduced": "**Reproduced.**",
    "corrected": "**Needs a repair.** The paper has:",
    "not-reproducible": "**Not reproducible.** The paper has:",
}
# Their first authors and years are the same, so only all the names tell them apart.
_NAMESAKES = ("bui-", "guo-")
_TAGGED = re.compile(r"\$\$([^$]*?\\tag\{[^$]*)\$\$")
_CHAPTER_LINK = re.compile(r"\[[^\[\]]+\]\((?:\.\./notebooks/)?(\w+)\.ipynb\)")
_OURS = re.compile(r"(fig|claim|thm|prop|lem|cor|def|alg|example|question|ex|prob|eq)-")


def admonition(title: str, style: str, body: str, name: str = "") -> str:
    label = f"({name})=\n" if name else ""
    return f"{label}~~~~~{{admonition}} {title}\n:class: {style}\n\n{body.strip()}\n~~~~~"


def references(text: str, printed: bool = False) -> str:
    """Return `text` with links to anchors as Sphinx's references. Print gets numbers as well."""

    def reference(link: re.Match[str]) -> str:
        if not _OURS.match(link["id"]) or text.endswith("`", 0, link.start()):  # Or it is code.
            return link[0]
        number = f" ({{numref}}`{link['id']}`)" if printed and link["id"][:4] == "fig-" else ""
        return f"[{link['text']}](project:#{link['id']}){number}"

    def chapter(link: re.Match[str]) -> str:
        number = numbers.get(link[1])
        return link[0] if number is None else f"{link[0]} (ch.\N{NO-BREAK SPACE}{number})"

    numbers = chapter_numbers() if printed else {}
    return _CHAPTER_LINK.sub(chapter, LINK.sub(reference, text))


def prose(text: str, printed: bool = False) -> str:
    """Return MyST for a cell: quoted statements become boxes, and details fold."""

    def statement(match: re.Match[str]) -> str:
        style = _STYLES.get(match["title"].split()[0], "statement")
        return admonition(match["title"], style, re.sub(r"(?m)^> ?", "", match["body"]))

    text = _STATEMENT.sub(statement, text)
    text = _SOLUTION.sub(lambda match: admonition(match[1], "dropdown solution", match[2]), text)
    text = references(re.sub(ANCHOR, r"(\g<id>)=", text), printed)
    if printed:  # Sphinx's own wrapping is an environment in which LaTeX refuses a tag.
        plain = r"```{math}\n:nowrap:\n\\begin{equation*}\1\\end{equation*}\n```"
        text = _TAGGED.sub(plain, text)
    return _CITATION.sub(lambda c: f"{{cite:t{'s' * c[1].startswith(_NAMESAKES)}}}`{c[1]}`", text)


def downloads(name: str) -> str:
    """Return HTML links to a figure's files, from any page one folder deep."""
    kinds = [kind for kind in ("svg", "pdf", "png", "csv") if (FIGURES / f"{name}.{kind}").exists()]
    return " · ".join(f'<a href="../figures/{name}.{k}" download>{k.upper()}</a>' for k in kinds)


def figure_block(record: dict[str, Any]) -> str:
    options = {
        "name": anchor("fig", record["id"]),
        "alt": record["alt"],
        "width": f"{record['width']}px",
    }
    cite = f'<a href="../book/gallery.html#{anchor("cite", record["id"])}">cite</a>'
    links = f'<p class="downloads">{downloads(record["id"])} · {cite}</p>'
    lines = "".join(f":{key}: {value}\n" for key, value in options.items())
    image = f"/_build/figures/{record['id']}.*"
    return f"````{{figure}} {image}\n{lines}\n{references(record['caption'])}\n\n{links}\n````"


def claim_block(record: dict[str, Any]) -> str:
    """Return the one line of a check. Its evidence and controls stand in the ledger."""
    name = record["id"]
    verdict = _VERDICTS[record["status"]] if record["section"] else "**Checked.**"  # In no paper.
    line = f"{verdict} {record['statement']} "
    line += f"{{ref}}`{name} <{anchor('ledger', name)}>`"
    line += f", {{ref}}`erratum <{anchor('erratum', name)}>`" if record["corrections"] else ""
    label = f"({anchor('claim', name)})="
    return f"{label}\n::::{{container}} claim {record['status']}\n{line}\n::::"


def listing_block(record: dict[str, Any]) -> str:
    options = f":caption: From {' and '.join(record['files'])}\n:class: listing"
    return f"````{{code-block}} python\n{options}\n\n{record['code']}\n````"


def _fold(cell: Any, printed: bool) -> None:
    """Tag a code cell that is not worth reading at once: to fold on screen, or to drop in print."""
    cell.metadata.pop("jupyter", None)
    tags = cell.metadata.setdefault("tags", [])
    gone = "remove-input" if cell.outputs else "remove-cell"
    if "solution" in tags:
        screen, paper, prompt = "hide-cell", None, "Show the solution's code"
    elif cell.source.startswith("source("):
        screen, paper, prompt = gone, gone, ""
    elif "check" in tags:
        screen, paper, prompt = "hide-input", gone, "Show the check's code"
    elif "fold" in tags or (cell.source.startswith(_RECORDING) and not cell.outputs):
        screen, paper, prompt = "hide-input", gone, "Show code"
    elif all(isinstance(s, ast.Import | ast.ImportFrom) for s in ast.parse(cell.source).body):
        screen, paper, prompt = "hide-input", None, "Show the imports"
    else:
        return
    tags += filter(None, [paper if printed else screen])
    cell.metadata["mystnb"] = {"code_prompt_show": prompt}


def as_page(chapter: Chapter, printed: bool, claims: Mapping[str, Any]) -> str:
    """Return the notebook's JSON with each recorded output moved into a MyST cell of its own."""
    notebook, cells = copy.deepcopy(chapter.notebook), []
    if printed:
        written = [cell for cell in notebook.cells if cell.cell_type == "markdown"]
        texts = indexed(chapter.name, [cell.source for cell in written])
        for cell, text in zip(written, texts, strict=True):
            cell.source = text
    for cell in notebook.cells:
        cells.append(cell)
        if cell.cell_type == "markdown":
            cell.source = prose(cell.source, printed)
            continue
        records = [output for output in cell.outputs if RECORD in output.get("metadata", {})]
        cell.outputs = [output for output in cell.outputs if output not in records]
        _fold(cell, printed)
        for output in records:
            record = output.metadata[RECORD]
            if record["kind"] == "figure":
                cells.append(nbformat.v4.new_markdown_cell(figure_block(record)))
            elif record["kind"] == "claim":
                cells.append(nbformat.v4.new_markdown_cell(claim_block(claims[record["id"]])))
            elif record["kind"] == "listing":
                cells.append(nbformat.v4.new_markdown_cell(listing_block(record)))
            elif record["kind"] == "table":
                cells.append(nbformat.v4.new_markdown_cell(output.data["text/markdown"]))
    notebook.cells = cells
    return str(nbformat.writes(notebook))
