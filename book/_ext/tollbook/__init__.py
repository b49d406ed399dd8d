"""The Sphinx extension that runs the notebooks and gathers what they record."""

import json
import shutil
from pathlib import Path
from typing import Any

from sphinx.errors import SphinxError
from sphinx.util import logging

from tollbook import (
    forwarding,
    gallery,
    ledger,
    lite,
    live,
    numbering,
    printing,
    provenance,
    results,
)
from tollbook.paths import FIGURES, notebooks
from tollbook.running import run_all
from tollbook.typeset import as_page, references
from tollkit.book.display import anchor


class Book:
    """The chapters of one build, and the Sphinx event handlers that use them."""

    def run(self, app: Any) -> None:
        try:
            chapters = run_all(notebooks(), logging.getLogger(__name__).info)
            self.figures = gallery.gather(chapters)
            self.live = live.gather(chapters)
            self.claims = ledger.gather(chapters, ledger.register())
            numbered = numbering.checked({chapter.name: chapter.notebook for chapter in chapters})
            pages = {result.id: result.page for result in numbered.values()}
            for kind, records in (("fig", self.figures), ("claim", self.claims)):
                pages |= {anchor(kind, record["id"]): record["page"] for record in records}
            self.moved = forwarding.notices(pages)
        except RuntimeError as error:
            raise SphinxError(str(error)) from None
        self.results = [result for result in numbered.values() if result.kind != "Equation"]
        self.chapters = {f"notebooks/{chapter.name}": chapter for chapter in chapters}
        shutil.rmtree(FIGURES, ignore_errors=True)
        FIGURES.mkdir(parents=True)
        for chapter in chapters:
            for file in chapter.folder.iterdir():
                if file.suffix != ".ipynb":
                    shutil.copy2(file, FIGURES)
        address = app.config.html_theme_options.get("repository_url", "")
        self.inserts = {
            "ledger": ledger.ledger_page(self.claims),
            "results": results.page(self.results, {c.name: c.title for c in chapters}),
            "mutants": ledger.mutation_score(),
            "errata": ledger.errata_page(self.claims),
            "gallery": gallery.page(self.figures, address, printed=app.builder.format == "latex"),
            "provenance": provenance.page(chapters),
        }

    def outdated(self, app: Any, env: Any, *_: Any) -> list[str]:
        """Return the pages to read again: all of them, once any notebook has run anew."""
        state = [app.builder.format, *(chapter.key for chapter in self.chapters.values())]
        state += self.inserts.values()
        changed, env.tollbook_state = getattr(env, "tollbook_state", None) != state, state
        return sorted(env.found_docs) if changed else []

    def read(self, app: Any, docname: str, source: list[str]) -> None:
        printed = app.builder.format == "latex"
        if docname in self.chapters:
            claims = {claim["id"]: claim for claim in self.claims}
            source[0] = as_page(self.chapters[docname], printed, claims)
        else:
            source[0] = references(
                printing.page(docname, source[0]) if printed else source[0], printed
            )
        for name, text in self.inserts.items():
            source[0] = source[0].replace(f"\n<!-- {name} -->\n", f"\n{text}\n")

    def enliven(self, app: Any, page: str, template: str, context: Any, tree: Any) -> None:
        if "body" in context:
            body = live.insert(context["body"], self.live)
            if page in self.chapters:
                body = lite.with_button(body, self.chapters[page].name)
            context["body"] = self.moved.get(f"{page}.html", "") + body

    def finish(self, app: Any, error: Exception | None) -> None:
        if error is None and app.builder.format == "html":
            shutil.rmtree(Path(app.outdir, "figures"), ignore_errors=True)
            shutil.copytree(FIGURES, Path(app.outdir, "figures"))
            claims = [c for c in self.claims if not c["id"].startswith(ledger.FURTHER)]
            boxes = [vars(r) | {"kind": r.kind.lower(), "page": r.page} for r in self.results]
            for name, records, keys in (
                ("results", boxes, ("id", "kind", "number", "title", "page")),
                ("claims", claims, ("id", "status", "evidence", "controls", "page")),
                ("figures", self.figures, ("id", "caption", "page", "files")),
            ):
                rows = [{key: record[key] for key in keys} for record in records]
                for row in rows:
                    if name == "figures" and row["id"] in self.live:
                        row["live"] = True
                text = json.dumps(rows, indent=1, ensure_ascii=False)
                Path(app.outdir, f"{name}.json").write_text(text + "\n", encoding="utf-8")
            lite.build()


def link_repository(app: Any, config: Any) -> None:
    """Offer the source and Binder only once the repository has an address."""
    options = config.html_theme_options
    known = bool(options.get("repository_url"))
    options["use_repository_button"] = known
    binder = {"binderhub_url": "https://mybinder.org", "notebook_interface": "jupyterlab"}
    options["launch_buttons"] = binder if known else {}


def plain_latex_class(app: Any, config: Any) -> None:
    """Undo Jupyter Book's choice of class, which needs Debian's largest package of TeX fonts."""
    config.latex_theme = "manual"


def drop_thebe(app: Any, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    """Remove the scripts that would fetch a live kernel from the network."""
    scripts = context["script_files"]
    scripts[:] = [s for s in scripts if "thebe" not in f"{s.filename}{s.attributes}".lower()]


def skip_private(app: Any, what: str, name: str, member: Any, skip: bool, options: Any) -> bool:
    """Keep out of the reference what serves only the algorithms."""
    return skip or ":meta private:" in (getattr(member, "__doc__", None) or "")


def setup(app: Any) -> dict[str, bool]:
    book = Book()
    app.connect("config-inited", link_repository)
    app.connect("config-inited", plain_latex_class, priority=700)
    app.connect("builder-inited", book.run)
    app.connect("env-get-outdated", book.outdated)
    app.connect("source-read", book.read)
    app.connect("doctree-read", printing.drop_web_pages)
    app.connect("html-page-context", book.enliven)
    app.connect("html-page-context", drop_thebe, priority=900)
    app.connect("autodoc-skip-member", skip_private)
    app.connect("build-finished", book.finish)
    return {"parallel_read_safe": False}
