"""Showing a picture as one of the book's figures."""

import base64
import os
from html import escape
from pathlib import Path

from tollkit._util.files import write_atomically
from tollkit.book.display import anchor, check_id, publish
from tollkit.drawing import Picture
from tollkit.drawing.live import LiveFigure
from tollkit.formats.tabular.tables import csv_text

FOLDER_VARIABLE = "TOLLKIT_FIGURES"


def figure(
    name: str, picture: Picture, caption: str, alt: str, *, live: LiveFigure | None = None
) -> None:
    """Show `picture` under the id `name`, with a Markdown `caption`; the book gives it a number.

    When the environment variable ``TOLLKIT_FIGURES`` names a folder, the figure's files, and a
    plot's data, are written there.

    Parameters
    ----------
    name
        The figure's id, which names its files and its anchor: lower-case words or numbers, joined
        by dots or hyphens.
    picture
        What the page and the PDF show.
    caption
        The text under it.
    alt
        A description for a reader who cannot see it.
    live
        A figure that takes the picture's place on the screen, where scripts run.

    Raises
    ------
    InputError
        If the id has another form, or the files cannot be written.

    References
    ----------
    :doc:`/book/gallery`, :doc:`/book/architecture`

    Examples
    --------
    >>> from tollkit import drawing, instances
    >>> figure("two-roads", drawing.draw(instances.pigou()), "Pigou's example.", "Two links.")
    <Figure two-roads>
    Pigou's example.
    """
    check_id(name)
    if folder := os.environ.get(FOLDER_VARIABLE):
        for kind in ("svg", "pdf", "png"):
            picture.save(Path(folder, f"{name}.{kind}"))
        if rows := picture.data():
            points = (
                [series, *("" if x is None else float(f"{x:.10g}") for x in xs)]
                for series, *xs in rows
            )
            header = ["series", picture.axes.get_xlabel(), picture.axes.get_ylabel(), "value"]
            write_atomically(Path(folder, f"{name}.csv"), csv_text([header, *points]))
    image = base64.b64encode(picture.render(dpi=96)).decode()
    record = {"kind": "figure", "id": name, "caption": caption, "alt": alt}
    width = round(96 * picture.figure.get_figwidth())
    # JupyterLab gives a PNG no alt text, and shows HTML first. Exports to LaTeX need the PNG.
    html = f'<img alt="{escape(alt)}" src="data:image/png;base64,{image}">'
    still = {"image/png": image, "text/html": html, "text/plain": f"<Figure {name}>"}
    publish(still, record | {"width": width})
    if live is not None:
        bundle = {"text/html": live.html(after_still=True), "text/plain": repr(live)}
        publish(bundle, {"kind": "live", "id": name})
    target = f'<a id="{anchor("fig", name)}"></a>'
    publish(
        {"text/markdown": f"{target}**Figure `{name}`.** {caption}", "text/plain": caption},
        {"kind": "caption"},
    )
