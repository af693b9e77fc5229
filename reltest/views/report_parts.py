"""Pieces of HTML that the report and the workbench share. Every text is escaped here."""

from __future__ import annotations

import base64
import io
from collections.abc import Callable, Iterable
from html import escape
from typing import TYPE_CHECKING

from reltest import _style
from reltest._display import num, plural
from reltest._style import COLORS

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from reltest.logs import TestLog
    from reltest.plans import Decision

STYLE = f"""
.rt {{ font: 15px/1.5 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; color: #1a1a1a; }}
.rt h1 {{ font-size: 1.7em; line-height: 1.2; margin: 0 0 .2em; }}
.rt h2 {{ font-size: 1.15em; margin: 1.5em 0 .5em; padding-bottom: .2em;
  border-bottom: 1px solid #c8c8c8; break-after: avoid; }}
.rt p {{ margin: .5em 0; }}
.rt p, .rt td, .rt h1 {{ overflow-wrap: anywhere; }}
.rt table {{ border-collapse: collapse; font-variant-numeric: tabular-nums; margin: .4em 0; }}
.rt th, .rt td {{ padding: .15em .9em .15em 0; vertical-align: top; }}
.rt tr {{ break-inside: avoid; }}
.rt thead th {{ border-bottom: 1px solid #767676; font-weight: 600; vertical-align: bottom; }}
.rt .reltest td {{ border-bottom: 1px solid #e6e6e6; overflow-wrap: normal; }}
.rt .facts th {{ text-align: left; font-weight: 400; color: #555; width: 13em; }}
.rt .facts th::first-letter {{ text-transform: uppercase; }}
.rt .summed tr:last-child td {{ font: .8em/1.9 monospace; }}
.rt .quiet, .rt figcaption {{ color: #555; font-size: .9em; }}
.rt figure {{ margin: .8em 0; break-inside: avoid; }}
.rt img {{ max-width: 100%; height: auto; display: block; }}
.rt .box {{ border: 1px solid #c8c8c8; border-left: 8px solid {COLORS.neutral};
  padding: .5em 1em; margin: .8em 0; break-inside: avoid; }}
.rt .verdict strong {{ font-size: 1.35em; }}
.rt .accept {{ border-left-color: {COLORS.accept}; background: #eef6fb; }}
.rt .reject, .rt .problem {{ border-left-color: {COLORS.reject}; background: #fdf3ec; }}
.rt .check {{ border-left-color: #e69f00; background: #fff9e8; }}
"""


def paragraph(text: str, kind: str = "") -> str:
    return f'<p class="{kind}">{escape(text)}</p>' if kind else f"<p>{escape(text)}</p>"


def facts(pairs: Iterable[tuple[str, str]], kind: str = "") -> str:
    rows = (f'<tr><th scope="row">{escape(k)}</th><td>{escape(v)}</td></tr>' for k, v in pairs)
    return f'<table class="facts {kind}">{"".join(rows)}</table>'


def data_url(data: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{base64.b64encode(data).decode()}"


def chart(draw: Callable[[Axes], object], caption: str, size: tuple[float, float]) -> str:
    """A captioned vector picture. It is drawn without pyplot, so it leaves no figure open."""
    import matplotlib as mpl
    from matplotlib.figure import Figure

    picture = io.BytesIO()
    with mpl.rc_context(_style.settings() | {"svg.fonttype": "path", "svg.hashsalt": "reltest"}):
        figure = Figure(figsize=size, layout="constrained")
        ax = figure.add_subplot()
        draw(ax)
        ax.set_title("")  # a title may be a user's text, in a script that the font lacks
        figure.savefig(picture, format="svg", metadata={"Date": None, "Creator": None})
    source, text = data_url(picture.getvalue(), "image/svg+xml"), escape(caption)
    return f'<figure><img src="{source}" alt="{text}"><figcaption>{text}</figcaption></figure>'


def amount(value: float, log: TestLog, digits: int = 6) -> str:
    """A time with the log's unit."""
    return f"{num(value, digits)} {log.time_unit or ''}".strip()


def verdict(decision: Decision, log: TestLog) -> str:
    """The verdict in a box, followed by anything about the log that needs checking."""
    headline = (
        f"{decision.verdict.capitalize()} at {amount(decision.time, log)} "
        f"with {plural(decision.failures, 'failure')}"
    )
    lines = [f"{label.capitalize()}: {fact}." for label, fact in decision._facts()[1:]]
    if decision.verdict == "continue":
        lines.insert(0, "No boundary has been reached, so the test is not over.")
    return (
        f'<div class="box verdict {decision.verdict}" role="status">'
        f"<strong>{escape(headline)}</strong>"
        f"{''.join(map(paragraph, lines + decision._notes()))}</div>"
        + "".join(paragraph(f"Check the log: {w}", "box check") for w in log.reading.warnings)
    )


def path_chart(decision: Decision, log: TestLog) -> str:
    def draw(ax: Axes) -> None:
        decision.plot(ax)
        if log.time_unit:
            ax.set_xlabel(f"Total test time ({log.time_unit})")

    caption = "The test's path (black) steps up at each relevant failure, between the boundaries."
    return chart(draw, caption, (7.0, 3.2))


def reading(log: TestLog) -> str:
    """How the log was understood."""
    found = [("log", log.reading.name), *log._facts(), ("SHA-256", log.reading.sha256)]
    return facts(found, "summed") + "".join(paragraph(note, "quiet") for note in log.reading.notes)
