"""The log of a comparison test: when the basic and the new equipment failed."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from reltest import _checks
from reltest._checks import Array
from reltest._style import axes, literal
from reltest.logs import _columns, _words
from reltest.logs._dates import read_seconds
from reltest.logs._grid import Grid, read_grid
from reltest.logs._numbers import read_times
from reltest.logs._options import LogError, LogOptions
from reltest.logs._reading import Read, counted, listed, rows_named

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False, eq=False)
class ComparisonLog(Read):
    """The relevant failures of two groups that ran side by side.

    Attributes
    ----------
    basic_times, new_times : ndarray
        The time of each group's failures on the clock that both share, in order. Where the log
        has no times, they are the failures' places in the file: 1, 2, 3 and so on.
    timed : bool
        Whether the log had times.
    time_unit : str or None
        The unit of the times, if the file gives one.
    labels : tuple of str
        What the file calls the basic and the new group.
    excluded_rows : tuple of int
        The rows of failures marked as not relevant.
    reading : Reading
        The columns used, the checksum, and any warnings.

    Examples
    --------
    >>> from io import StringIO
    >>> log = read_comparison_log(StringIO("group\\nbasic\\nnew\\nbasic"))
    >>> log.basic_times, log.new_times, log.timed
    (array([1., 3.]), array([2.]), False)
    """

    basic_times: Array
    new_times: Array
    timed: bool
    time_unit: str | None
    labels: tuple[str, str]
    excluded_rows: tuple[int, ...]

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw each group's count of failures against the shared clock."""
        ax = axes(ax)
        end = max([0.0, *self.basic_times[-1:], *self.new_times[-1:]])
        for label, times in zip(self.labels, (self.basic_times, self.new_times), strict=True):
            failures = np.minimum(np.arange(times.size + 2), times.size)
            ax.step([0, *times, end], failures, where="post", label=literal(label))
        clock = "Time" + (f" ({self.time_unit})" if self.time_unit else "")
        ax.set(xlabel=clock if self.timed else "Place in the log", ylabel="Failures")
        ax.locator_params(axis="y", integer=True)
        ax.legend()
        return ax

    def _found(self) -> list[tuple[str, str]]:
        clock = f"one shared clock ({self.time_unit or 'unit not stated'})"
        return [
            ("form", f"two groups, in the order of {clock if self.timed else 'the rows'}"),
            ("basic failures", f"{self.basic_times.size:,}, in the group {self.labels[0]!r}"),
            ("new failures", f"{self.new_times.size:,}, in the group {self.labels[1]!r}"),
            ("left out as not relevant", counted(len(self.excluded_rows), self.excluded_rows)),
        ]


def read_comparison_log(
    source: Any, *, basic: str | None = None, **options: Unpack[LogOptions]
) -> ComparisonLog:
    """Read the failures of the basic and the new equipment in a comparison test.

    Parameters
    ----------
    source : path, open file or pandas frame
        A CSV, TSV or XLSX table with a group column and, if wanted, a time or date, an event and
        a relevant column. Without an event column every row is a failure.
    basic : str, optional
        What the file calls the basic group, if not a word such as basic, old or baseline.
        The one other group is the new one.
    **options
        See `LogOptions`.

    Raises
    ------
    LogError
        If the file cannot be read without guessing. It names the row, or the option to give.

    Examples
    --------
    >>> from io import StringIO
    >>> rows = "hours,design\\n0.7,Mk 1\\n2.5,Mk 2\\n1.2,Mk 1"
    >>> read_comparison_log(StringIO(rows), basic="Mk 1").basic_times
    array([0.7, 1.2])
    """
    basic = None if basic is None else _words.clean(_checks.text(basic, "basic"))
    grid = read_grid(source, _words.COMPARISON_LOG, (("group",),), options)
    grid.drop("unit")
    _columns.settle_time_columns(grid)
    _columns.refuse_counts(grid)
    events = _columns.read_events(grid)
    times, unit = _read_clock(grid)
    failed = np.array([event == "failure" for event in events])
    if times is not None:
        _check_steady(grid, times, events)
    is_new, labels = _read_groups(grid, events, basic)
    clock = np.cumsum(failed, dtype=np.float64) if times is None else times
    return ComparisonLog(
        grid.reading(),
        np.sort(clock[failed & ~is_new]),
        np.sort(clock[failed & is_new]),
        times is not None,
        unit,
        labels,
        tuple(row for row, event in zip(grid.rows, events, strict=True) if event == "irrelevant"),
    )


def _read_clock(grid: Grid) -> tuple[Array | None, str | None]:
    # A date is shared by both groups for certain; hours might be each unit's own.
    if "timestamp" in grid and not grid.told("time") and not ("time" in grid and _dateless(grid)):
        grid.drop("time")
        unit = grid.options.get("time_unit") or "hours"
        grid.notes.append("Time is counted from the earliest timestamp.")
        return read_seconds(grid, "timestamp") / _words.SECONDS[unit], unit
    grid.drop("timestamp", "time_of_day", "zone")
    if "time" in grid:
        return read_times(grid, "time")
    if grid.reading().ignored:
        grid.warnings.append(
            "no column of times was recognised, so failures were taken in the order of the rows. "
            "To use one, give the option columns (--column time=HEADER)."
        )
    return None, None


def _dateless(grid: Grid) -> bool:
    """Whether the dates have no time of day, and so cannot put one day's failures in order."""
    texts = map(_words.clean, grid.cells["timestamp"][:1000])
    return "time_of_day" not in grid and all(":" not in t or " 00:00" in t for t in texts)


def _check_steady(grid: Grid, times: Array, events: list[str]) -> None:
    kinds = np.array(events)
    late = (kinds == "start") & (times > times.min())
    early = np.isin(kinds, ("stop", "end")) & (times < times.max())
    if rows := [grid.rows[i] for i in np.flatnonzero(late | early).tolist()]:
        grid.warnings.append(
            f"units start or stop during the test ({rows_named(rows)}). The plan's risks hold "
            "only while the ratio of basic to new units running stays as planned."
        )


def _read_groups(grid: Grid, events: list[str], basic: str | None) -> tuple[Any, tuple[str, str]]:
    """Which rows are of the new group, and the file's names for the two groups."""
    # A row that ends the whole test belongs to neither group.
    failing = [event in ("failure", "irrelevant") for event in events]
    cells = grid.cells["group"]
    shared = {cell for cell in set(cells) if _words.plain(cell) in ("", "all", "both")}
    grid.cells["group"] = [
        "\x01" if cell in shared and not fails else cell
        for cell, fails in zip(cells, failing, strict=True)
    ]
    places, names = _columns.read_names(grid, "group")
    named = [name for name in names if name != "\x01"]
    if basic is None:
        sides = {name: _words.GROUPS.get(_words.plain(name).split(" ")[0]) for name in named}
        for name in named:
            if sides[name] is None:
                problem = "is not known as the basic or the new group"
                raise grid.error(places.index(names.index(name)), "group", problem, "basic", "NAME")
    else:
        sides = {name: "basic" if name.casefold() == basic.casefold() else "new" for name in named}
        if "basic" not in sides.values():
            raise LogError(
                f"basic must be one of the log's groups ({listed(named)}), got {basic!r}"
            )
    labels = {side: name for name, side in sides.items()}
    if len(labels) < len(named):
        raise LogError(
            f"the column {grid.name('group')!r} must name one basic and one new group, "
            f"but it holds {listed(named, repr)}"
        )
    is_new = np.array([sides.get(name) == "new" for name in names])[places]
    return is_new, (labels.get("basic", "basic"), labels.get("new", "new"))
