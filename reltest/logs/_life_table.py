"""A life table: one row for each item, or for each batch of like items."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np
from numpy.typing import NDArray

from reltest._checks import Array
from reltest._display import num
from reltest._style import COLORS, axes, literal
from reltest.logs import _columns, _words
from reltest.logs._grid import Grid, read_grid
from reltest.logs._numbers import read_counts, read_times
from reltest.logs._options import LogOptions
from reltest.logs._reading import Read, counted, listed

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_DRAWN = 200


@dataclass(frozen=True, repr=False, eq=False)
class LifeTable(Read):
    """Items' ages at failure or suspension, in the file's order.

    Attributes
    ----------
    times : ndarray
        The age at which each row's items failed or left observation.
    failed : ndarray of bool
        Whether they failed. A failure marked as not relevant is a suspension.
    entry : ndarray or None
        The age at which they came under observation; None without an entry column.
    counts : ndarray of int
        How many items each row stands for; all 1 without a count column.
    groups : ndarray of str or None
        Each row's group; None without a group column.
    time_unit : str or None
        The unit of the ages, if the file gives one.
    excluded_rows : tuple of int
        The rows of failures marked as not relevant.
    reading : Reading
        The columns used, the checksum, and any warnings.

    Examples
    --------
    >>> from io import StringIO
    >>> table = read_life_table(StringIO("hours,status,count\\n8,failed,1\\n50,suspended,9"))
    >>> table.counts, table.time_unit
    (array([1, 9]), 'hours')
    """

    times: Array
    failed: NDArray[np.bool_]
    entry: Array | None
    counts: NDArray[np.int64]
    groups: NDArray[Any] | None
    time_unit: str | None
    excluded_rows: tuple[int, ...]

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw each row as a line from entry to exit; of a long table, 200 evenly spaced rows."""
        ax = axes(ax)
        rows = np.unique(np.linspace(0, self.times.size - 1, _MOST_DRAWN).round().astype(int))
        entry = 0 if self.entry is None else self.entry[rows]
        ax.hlines(rows + 1, entry, self.times[rows], color=COLORS.neutral, linestyles="-")
        for chosen, marker, color, label in (
            (rows[self.failed[rows]], "X", COLORS.reject, "failed"),
            (rows[~self.failed[rows]], "o", COLORS.accept, "suspended"),
        ):
            ax.plot(self.times[chosen], chosen + 1, marker, color=color, label=label)
        ax.set_xlabel("Age" + (f" ({self.time_unit})" if self.time_unit else ""))
        ax.set(ylabel="Record", title=literal(self.reading.name))
        ax.locator_params(axis="y", integer=True)
        ax.legend()
        return ax

    def _found(self) -> list[tuple[str, str]]:
        items, failed = int(self.counts.sum()), int(self.counts[self.failed].sum())
        entry = np.zeros_like(self.times) if self.entry is None else self.entry
        total = num(float(self.counts @ (self.times - entry)), 8)
        facts = [
            ("form", "life table"),
            ("items", f"{items:,}: {failed:,} failed, {items - failed:,} suspended"),
            ("late entries", f"{int(self.counts[entry > 0].sum()):,}"),
            ("total time", f"{total} {self.time_unit or '(unit not stated)'}"),
        ]
        if self.excluded_rows:
            rows = self.excluded_rows
            facts.append(("not relevant, so suspended", counted(len(rows), rows)))
        if self.groups is not None:
            facts.append(("groups", listed(dict.fromkeys(self.groups.tolist()))))
        return facts


def read_life_table(source: Any, **options: Unpack[LogOptions]) -> LifeTable:
    """Read a table of ages at failure or suspension.

    Parameters
    ----------
    source : path, open file or pandas frame
        A CSV, TSV or XLSX table with a time and a status column, and if wanted an entry, a group
        and a count column.
    **options
        See `LogOptions`.

    Raises
    ------
    LogError
        If the file cannot be read without guessing. It names the row, or the option to give.

    Examples
    --------
    >>> from io import StringIO
    >>> table = read_life_table(StringIO("time,status\\n8,2\\n10,1"), events={2: "failure"})
    >>> table.times, table.failed
    (array([ 8., 10.]), array([ True, False]))
    """
    grid = read_grid(source, _words.LIFE_TABLE, (("time",), ("event",)), options)
    times, unit = read_times(grid, "time")
    events = _columns.read_events(grid)
    if "start" in events:
        problem = "belongs in a test log; a life table has one row an item, failed or suspended"
        raise grid.error(events.index("start"), "event", problem)
    entry = _read_entry(grid, times, unit) if "entry" in grid else None
    counts = read_counts(grid, "count") if "count" in grid else np.ones(times.size)
    groups = None
    if "group" in grid:
        places, names = _columns.read_names(grid, "group")
        groups = np.array(names, dtype=object)[places]
    return LifeTable(
        grid.reading(),
        times,
        np.array([event == "failure" for event in events]),
        entry,
        counts.astype(np.int64),
        groups,
        unit,
        tuple(row for row, event in zip(grid.rows, events, strict=True) if event == "irrelevant"),
    )


def _read_entry(grid: Grid, times: Array, unit: str | None) -> Array:
    cells = grid.cells["entry"]
    blank = {cell for cell in set(cells) if not _words.clean(cell)}
    if blank:
        zero = "0" if "" in blank else 0
        grid.cells["entry"] = [zero if cell in blank else cell for cell in cells]
        grid.notes.append("A blank entry was read as 0: the item was watched from new.")
    grid.units["entry"] = grid.units["entry"] or grid.units["time"]
    entry, _ = read_times(grid, "entry", unit)
    for index in np.flatnonzero(entry >= times)[:1]:
        problem = (
            f"is not before the time in that row ({num(times[index], 8)}). Both are ages of the "
            "item, and it must enter before it leaves"
        )
        raise grid.error(int(index), "entry", problem)
    if _words.header(grid.name("time"))[0] == "duration" and entry.any():
        grid.warnings.append("'duration' was read as the age at exit, not as the time since entry.")
    return entry
