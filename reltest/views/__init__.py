"""What people look at: the parts of a chapter, reports and exported tables."""

from reltest._display import Table
from reltest._style import COLORS
from reltest.views.explorer import choice, explore, slider
from reltest.views.export import export_table
from reltest.views.report import write_report
from reltest.views.teaching import answer, confirm, figure, show

__all__ = [
    "COLORS",
    "Table",
    "answer",
    "choice",
    "confirm",
    "explore",
    "export_table",
    "figure",
    "show",
    "slider",
    "write_report",
]
