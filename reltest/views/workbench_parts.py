"""Controls and wording that the workbench's steps share."""

from collections.abc import Callable, Iterable
from html import escape
from io import BytesIO
from typing import Any

import ipywidgets as widgets

from reltest._style import COLORS
from reltest.logs import LogError
from reltest.views import report_parts

MAX_UPLOAD = 50_000_000

STYLE = f"""<style>{report_parts.STYLE}
.rt.bench {{ max-width: 860px; margin: 1em auto 4em; width: 100%; }}
.bench .widget-html-content {{ line-height: 1.5; font-size: 15px; min-width: 0; }}
.bench .widget-label, .bench input, .bench select, .bench button, .bench label {{
  font-size: 14px !important; }}
.bench .field {{ flex-direction: column; height: auto; align-items: stretch;
  margin: 2px 14px 6px 2px; }}
.bench .field > .widget-label {{ width: auto; text-align: left; color: #555; }}
.bench .field > input, .bench .field > select {{ flex: none; width: 100%; height: 32px; }}
.bench .mod-active, .bench .mod-primary {{ background: {COLORS.accept} !important;
  color: #fff !important; }}
.bench a.download {{ display: inline-block; margin: .4em .6em .4em 0; padding: .4em 1em;
  border: 1px solid {COLORS.accept}; border-radius: 3px; color: {COLORS.accept}; }}
.bench a.download:first-child {{ background: {COLORS.accept}; color: #fff; }}
.bench a.download:focus-visible {{ outline: 2px solid #1a1a1a; outline-offset: 2px; }}
.bench summary {{ cursor: pointer; color: {COLORS.accept}; }}
.bench pre {{ background: #f4f4f4; padding: .5em .8em; margin: .4em 0; }}
</style>"""
WORKING = '<p class="quiet" role="status">Working…</p>'


def field(label: str, value: str = "", *, hint: str = "", width: int = 195) -> Any:
    """A text box under its label. It reports a change on Enter or on leaving it."""
    box = widgets.Text(value, description=label, placeholder=hint, continuous_update=False)
    box.layout.width = f"{width}px"
    return box.add_class("field")


def menu(label: str, options: Iterable[tuple[str, str | None]]) -> Any:
    box = widgets.Dropdown(options=list(options), description=label, layout={"width": "250px"})
    return box.add_class("field")


def uploader(label: str) -> Any:
    return widgets.FileUpload(description=label, button_style="primary", layout={"width": "240px"})


def row(*children: Any) -> Any:
    return widgets.HBox(children, layout={"flex_flow": "row wrap", "align_items": "flex-end"})


def watch(action: Callable[[], None], *controls: Any) -> None:
    for control in controls:
        control.observe(lambda _: action(), "value")


def set_visible(control: Any, visible: bool) -> None:
    control.layout.display = None if visible else "none"


def number(box: Any) -> float | None:
    """What is typed in a box; None if nothing is."""
    text = box.value.strip().removesuffix("%")
    try:
        return float(text) if text else None
    except ValueError:
        raise ValueError(
            f"{box.description} must be a number such as 1200 or 12.5, with no commas or letters; "
            f"it says {box.value!r}"
        ) from None


def uploaded(control: Any) -> BytesIO:
    """The file last chosen, as a named stream."""
    file = control.value[0]
    if file["size"] > MAX_UPLOAD:
        raise ValueError(
            f"the workbench takes files of up to {MAX_UPLOAD // 10**6} MB; "
            "judge a larger one with the command reltest decide"
        )
    stream = BytesIO(file["content"])
    stream.name = file["name"]
    return stream


def problem(error: ValueError, advice: str = "") -> str:
    """An error as a box on the page."""
    text = error.problem if isinstance(error, LogError) else str(error)
    if not text.startswith("theta"):
        text = text[:1].upper() + text[1:] if "." not in text.split(" ")[0] else text
    return f'<p class="box problem" role="alert">{escape(text.rstrip("."))}. {escape(advice)}</p>'


def download(label: str, name: str, data: bytes, media_type: str) -> str:
    address = report_parts.data_url(data, media_type)
    return f'<a class="download" download="{name}" href="{address}">{label}</a>'
