"""Where a notebook is being run, and how its output gets there."""

import base64
import html
import io
import os
from typing import TYPE_CHECKING

from reltest._display import latex_text
from reltest._extras import require

if TYPE_CHECKING:
    from matplotlib.figure import Figure

VARIABLE = "RELTEST_FACE"


def face() -> str:
    """Return "live" under a reader's kernel; the book build sets "html" or "pdf"."""
    return os.environ.get(VARIABLE, "live")


def publish(bundle: dict[str, str]) -> None:
    """Send one output, given by MIME type, to the notebook."""
    require("IPython", "lab")
    from IPython.display import display

    display(bundle, raw=True)


def data_uri(content: bytes, kind: str) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"


def png(fig: "Figure") -> bytes:
    buffer = io.BytesIO()
    fig.savefig(buffer, format="png", dpi=160, facecolor="white")
    return buffer.getvalue()


def image_tag(uri: str, alt: str, fig: "Figure") -> str:
    """A picture on its own white card, which stays readable on a dark page."""
    width = round(100 * fig.get_figwidth())
    return (
        f'<img class="dark-light" src="{uri}" alt="{html.escape(alt)}" width="{width}" '
        'style="max-width:100%;height:auto;border-radius:4px">'
    )


def caption_tag(caption: str) -> str:
    style = "text-align:left;font-size:0.92em;max-width:50em;margin:0.4em 0"
    return f'<figcaption style="{style}">{html.escape(caption)}</figcaption>'


def publish_for_print(fig: "Figure | None", caption: str) -> None:
    """A picture, if there is one, and a caption, for the PDF."""
    if fig is not None:
        publish({"image/png": base64.b64encode(png(fig)).decode()})
    publish(
        {"text/latex": rf"\par\nopagebreak{{\small\itshape {latex_text(caption)}\par}}\medskip"}
    )
