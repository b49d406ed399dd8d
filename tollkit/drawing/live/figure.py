"""A live figure: every state computed in advance, and a script that shows the chosen one."""

import base64
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from html import escape
from importlib.resources import files
from itertools import product
from pathlib import Path
from typing import Any

from tollkit._util.files import write_atomically
from tollkit._util.numeric import show
from tollkit.drawing import style
from tollkit.drawing.live.controls import Slider, Switch
from tollkit.drawing.live.markup import Markup, Pad, Panel, Store, coordinates, joined
from tollkit.drawing.live.scenes import scene_of, scene_panels
from tollkit.drawing.picture import Picture
from tollkit.errors import InputError

_LEAST_FONT = 11
"""Pixels. A panel that would have to shrink its labels further scrolls sideways instead."""
_PIXELS = 4 / 3
_FONT = f"font-family='DejaVu Sans,Verdana,sans-serif' font-size='{style.FONT_SIZE:g}'"
_UNTRUSTED = (
    '<p class="untrusted"><em>This figure is still. To make it live, run the notebook, or choose '
    "Trust Notebook in the command palette.</em></p>"
)
"""The style hides this, so it shows only where Jupyter has removed both style and script."""
_PAGE = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>Tolls in a network</title>
<body style="font-family: system-ui, sans-serif; margin: 1rem auto; max-width: 60rem; width: 94%">
{}
</body>
</html>
"""


@dataclass(frozen=True)
class State:
    """What one setting of the controls shows: drawings, named numbers, and sentences of plain text.

    Attributes
    ----------
    panels
        Pictures of one network each, from `draw` or `restyled`, and panels of a `Plot`. Each place
        holds the same kind in every state.
    numbers
        The values to show under the controls, by name.
    notes
        Sentences to show under the numbers.
    good
        True if the reader has met the figure's goal, False if they have broken its rule, and
        otherwise None.

    References
    ----------
    :doc:`/book/architecture`

    Examples
    --------
    >>> from tollkit import drawing, instances
    >>> picture = drawing.draw(instances.hoesel_example_1(), [3, 3])
    >>> State([picture], {"Revenue": 6}, ["Both clients pay."]).numbers
    {'Revenue': 6}
    """

    panels: Sequence[Picture | Panel]
    numbers: Mapping[str, object]
    notes: Sequence[str] = ()
    good: bool | None = None


class LiveFigure:
    """A figure that responds to its reader. It shows itself in Jupyter, and `save` keeps it.

    `live_figure` and `live_landscape` make one.

    Parameters
    ----------
    data
        The controls and all states, as the page's script reads them.
    still
        The HTML of the first state, for where no script runs.

    References
    ----------
    :doc:`/book/architecture`, :doc:`/notebooks/your_own_network`

    Examples
    --------
    >>> from tollkit.drawing.live import Plot
    >>> plot = Plot("toll", "revenue", (4, 4))
    >>> def state(toll):
    ...     revenue = toll * (4 - toll)
    ...     return State([plot.panel(plot.handle((toll, revenue)))], {"Revenue": revenue})
    >>> live_figure("Move the toll.", [Slider("Toll", range(5), 1)], state).save("toll.html")
    >>> Path("toll.html").read_text("utf-8")[:15]
    '<!DOCTYPE html>'
    """

    def __init__(self, data: Mapping[str, Any], still: str):
        self._data, self._still = data, still

    def save(self, path: str | Path) -> None:
        """Write a web page that needs no other file. The name must end in .html.

        Parameters
        ----------
        path
            The file to write. It is replaced whole, or not at all.

        Raises
        ------
        InputError
            If the name has another ending, or the file cannot be written.
        """
        if Path(path).suffix.lower() not in (".html", ".htm"):
            raise InputError(f"a live figure is saved as .html, not as {Path(path).name}")
        write_atomically(path, _PAGE.format(self.html()))

    def html(self, after_still: bool = False) -> str:
        """Return the figure as an element of a web page, with its style and script.

        :meta private:

        Parameters
        ----------
        after_still
            Whether the page has a still picture beside it, which the figure then hides. Otherwise
            it brings its own.

        Returns
        -------
        str
            One ``div``, which needs no other file.
        """
        css, script = (
            files(__package__).joinpath(name).read_text("utf-8") for name in ("live.css", "live.js")
        )
        data = json.dumps(self._data, ensure_ascii=False, separators=(",", ":"))
        data = data.replace("</", r"<\/")  # Nothing inside a script may look like its end.
        kind, still = (" after-still", "") if after_still else ("", self._still)
        return (
            f'<div class="tollkit-live{kind} tex2jax_ignore mathjax_ignore">{still}{_UNTRUSTED}'
            f'<style>{css}</style><script type="application/json">{data}</script>'
            f"<script>{script}</script></div>"
        )

    def _repr_html_(self) -> str:
        return self.html()

    def __repr__(self) -> str:
        return f"<LiveFigure: {len(self._data['states'])} states>"


def live_figure(
    prompt: str,
    controls: Sequence[Slider | Switch],
    state: Callable[..., State],
    *,
    picker: int | None = None,
) -> LiveFigure:
    """Return the figure that shows ``state(*values)`` for every setting of the `controls`.

    Parameters
    ----------
    prompt
        Plain text that says what to try.
    controls
        The sliders and switches. Every combination of their values is computed and stored.
    state
        Takes one value for each control, and returns the `State` to show.
    picker
        The index of a panel in which a click on a node flips the switch that has the node's index.

    Returns
    -------
    LiveFigure
        The figure, which opens at the `start` of each control.

    Raises
    ------
    InputError
        If the states differ in their number of panels, or a picture is not the diagram of one
        network.

    References
    ----------
    :doc:`/book/architecture`

    Examples
    --------
    >>> from tollkit.drawing.live import Plot
    >>> plot = Plot("toll", "revenue", (4, 4))
    >>> def state(toll):
    ...     revenue = toll * (4 - toll)
    ...     return State([plot.panel(plot.handle((toll, revenue)))], {"Revenue": revenue})
    >>> live_figure("Find the best toll.", [Slider("Toll", range(5), 1)], state)
    <LiveFigure: 5 states>
    """
    settings = list(product(*(control.values for control in controls)))
    states = [state(*values) for values in settings]
    if len({len(each.panels) for each in states}) != 1:
        raise InputError("all states of a live figure must have the same number of panels")
    frames, columns = [], []
    for number, column in enumerate(zip(*(each.panels for each in states), strict=True)):
        if not isinstance(column[0], Panel):
            column = tuple(scene_panels([scene_of(p) for p in column], number == picker))
        width, height = (max(panel.box[side] for panel in column) for side in (2, 3))
        frames.append(_frame(column[0], width, height, controls))
        columns.append([_svg(panel, width, height) for panel in column])

    store = Store()
    shown = [(*svgs, _readout(each)) for *svgs, each in zip(*columns, states, strict=True)]
    data = {
        "shell": (
            f"<p class='prompt'><b>Try it.</b> {escape(prompt)}</p>"
            "<div class='sheet' role='img' aria-label='A drawing of what the readout describes'>"
            f"{''.join(frames)}</div><div class='controls'>"
            f"{''.join(control.html() for control in controls)}</div>"
            "<div class='readout' role='status' aria-live='polite' aria-atomic='true'></div>"
        ),
        "texts": [control.texts for control in controls],
        "states": [[store.add(piece) for piece in pieces] for pieces in shown],
        "parts": store.parts,
    }
    first = settings.index(tuple(control.start for control in controls))
    return LiveFigure(data, _still([column[first] for column in columns], states[first]))


def _frame(panel: Panel, width: float, height: float, controls: Sequence[Slider | Switch]) -> str:
    """Return the element that holds one panel of each state, and keeps its size."""
    most = f"min(100%,{width:.0f}px * var(--scale),{65 * width / height:.0f}vh)"
    least = width * _LEAST_FONT / style.FONT_SIZE + 1
    size = f"flex:{width:.0f} 1 {0.9 * width:.0f}px;max-width:{most};min-width:{least:.0f}px"
    pad = _pad(panel.pad, panel, controls) if panel.pad else ""
    return f"<div class='panel' style='{size}'><div class='view'></div>{pad}</div>"


def _pad(pad: Pad, panel: Panel, controls: Sequence[Slider | Switch]) -> str:
    """Return the area for dragging, with the share of each axis at which each value lies."""
    axes = [
        None
        if slider is None
        else [slider, [round(float(value) / top, 4) for value in controls[slider].values]]
        for slider, top in zip(pad.sliders, pad.tops, strict=True)
    ]
    (x, y, across, down), (left, top, width, height) = pad.box, panel.box
    shares = ((x - left) / width, (y - top) / height, across / width, down / height)
    sides = zip(("left", "top", "width", "height"), shares, strict=True)
    place = ";".join(f"{side}:{share:.2%}" for side, share in sides)
    return f"<div class='pad' style='{place}' data-axes='{json.dumps(axes)}'></div>"


def _svg(panel: Panel, width: float, height: float) -> Markup:
    left, top, across, down = panel.box
    box = coordinates([left - (width - across) / 2, top - (height - down) / 2, width, height])
    opening = (
        f"<svg xmlns='http://www.w3.org/2000/svg' viewBox='{box}' width='{_PIXELS * width:.0f}' "
        f"{_FONT} text-anchor='middle' stroke-linejoin='round' style='background:white'>"
    )
    return opening, panel.marks, "</svg>"


def _text(value: object) -> str:
    return escape(show(value) if isinstance(value, int | float | Fraction) else str(value))


def _readout(state: State) -> Markup:
    verdict = {None: "", True: "good", False: "bad"}[state.good]
    numbers = tuple(
        (f"<span><span>{escape(name)}:</span> <b>", f"{_text(value)}</b></span> ")
        for name, value in state.numbers.items()
    )
    notes = tuple(f"<p>{escape(note)}</p>" for note in state.notes)
    return f"<div class='{verdict}'><p class='numbers'>", numbers, "</p>", notes, "</div>"


def _still(svgs: Sequence[Markup], state: State) -> str:
    """Return the first state as images, which an untrusted notebook is allowed to show."""
    alt = escape(" ".join(state.notes))
    sources = (base64.b64encode(joined(svg).encode()).decode() for svg in svgs)
    return "".join(f'<img alt="{alt}" src="data:image/svg+xml;base64,{s}">' for s in sources)
