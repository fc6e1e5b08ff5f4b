"""Tables and figures for a notebook."""

import html
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy
from numpy.typing import ArrayLike

# A longer table shows its first and last rows.
_SHOWN_ROWS = 20


def html_table(header: Sequence[str], rows: Sequence[Sequence[object]], shorten: bool = False) -> str:
    """Numbers keep ten digits, and errors two."""
    def cell(title: str, value: object) -> str:
        digits = 2 if "error" in title else 10
        return html.escape(f"{value:.{digits}g}" if isinstance(value, float) else "" if value is None else str(value))

    def line(tag: str, cells: Iterable[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{text}</{tag}>" for text in cells) + "</tr>"

    if shorten and len(rows) > _SHOWN_ROWS:
        rows = [*rows[:_SHOWN_ROWS // 2], ["…"] * len(header), *rows[-_SHOWN_ROWS // 2:]]
    body = "".join(line("td", map(cell, header, row)) for row in rows)
    return f"<table>{line('th', map(html.escape, header))}{body}</table>"


def draw(label: str, x: ArrayLike, curves: Mapping[str, ArrayLike]) -> Any:
    """A Matplotlib figure with one panel for each curve."""
    from matplotlib import pyplot

    columns = min(len(curves), 3)
    rows = -(-len(curves) // columns)
    figure = pyplot.figure(figsize=(4 * columns, 3 * rows), constrained_layout=True)
    for place, (name, values) in enumerate(curves.items(), start=1):
        panel = figure.add_subplot(rows, columns, place, xlabel=label, ylabel=name)
        panel.plot(numpy.asarray(x), numpy.asarray(values), marker=".")
    return figure
