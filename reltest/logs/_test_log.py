"""The log of a test of one MTBF: its failures and its total time."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from reltest import _checks
from reltest._checks import Array
from reltest._display import num
from reltest._style import COLORS, axes, literal
from reltest.logs import _columns, _words
from reltest.logs._clock import FAILURES, History, Spells
from reltest.logs._dates import read_seconds
from reltest.logs._grid import Grid, read_grid
from reltest.logs._numbers import read_times, tidy
from reltest.logs._options import FORMS, LogError, LogOptions
from reltest.logs._reading import Read, counted, listed, listed_times, rows_named

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FORMS = {
    "total": "times are already summed over all units",
    "units": "each unit's hours on the test's clock, summed here",
    "meters": "each unit's meter, counted from its first start",
    "calendar": "dated rows; a failure stops a unit until its next start",
}
_DATE_ROLES = ("timestamp", "time_of_day", "zone")


@dataclass(frozen=True, repr=False, eq=False)
class TestLog(Read):
    """A log as a plan needs it. Showing it tells how the file was understood.

    Attributes
    ----------
    failure_times : ndarray
        The total test time at each relevant failure, in order.
    total_time : float
        The total test time in the log.
    form : str
        "total", "units", "meters" or "calendar".
    time_unit : str or None
        The unit of the times, if the file gives one.
    units : tuple of str
        The names of the units, where their times were summed.
    failure_rows, excluded_rows : tuple of int
        The row of each of `failure_times`, and the rows of failures marked as not relevant.
    reading : Reading
        The columns used, the checksum, and any warnings.

    Examples
    --------
    >>> from io import StringIO
    >>> log = read_test_log(StringIO("total_hours,event\\n130,failure\\n800,end"))
    >>> rt.standard_plan("III-D", theta1=100).decide(log.failure_times, log.total_time).time
    579.0
    """

    __test__ = False  # pytest would take the name for a class of tests

    failure_times: Array
    total_time: float
    form: str
    time_unit: str | None
    units: tuple[str, ...]
    failure_rows: tuple[int, ...]
    excluded_rows: tuple[int, ...]

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the count of relevant failures against total test time."""
        ax, r = axes(ax), self.failure_times.size
        times = np.concatenate([[0], self.failure_times, [self.total_time]])
        ax.step(times, np.minimum(np.arange(r + 2), r), "-", where="post", color=COLORS.path)
        ax.set_xlabel("Total test time" + (f" ({self.time_unit})" if self.time_unit else ""))
        ax.set(ylabel="Failures", title=literal(self.reading.name))
        ax.locator_params(axis="y", integer=True)
        return ax

    def _found(self) -> list[tuple[str, str]]:
        failures = f"{self.failure_times.size:,}"
        if self.failure_times.size:
            failures += f", at total time {listed_times(self.failure_times)}"
        return [
            ("form", f"{self.form}: {_FORMS[self.form]}"),
            *(
                [("units on test", f"{len(self.units):,}: {listed(self.units)}")]
                if self.units
                else []
            ),
            ("total time", f"{num(self.total_time, 8)} {self.time_unit or '(unit not stated)'}"),
            ("failures counted", failures),
            ("left out as not relevant", counted(len(self.excluded_rows), self.excluded_rows)),
        ]


def read_test_log(
    source: Any, *, form: str | None = None, **options: Unpack[LogOptions]
) -> TestLog:
    """Read a log of failures and running time, and sum the time over all units.

    Parameters
    ----------
    source : path, open file or pandas frame
        A CSV, TSV or XLSX table with an event column and a column of times or dates.
    form : {"total", "units", "meters", "calendar"}, optional
        What the times are, where the headers leave it open: already summed over all units;
        each unit's hours on one test clock; each unit's own meter; or dates.
    **options
        See `LogOptions`.

    Raises
    ------
    LogError
        If the file cannot be read without guessing. It names the row, or the option to give.

    Examples
    --------
    >>> from io import StringIO
    >>> rows = "unit,hours,event\\nA,50,failure\\nA,330,end\\nB,100,end"
    >>> log = read_test_log(StringIO(rows))
    >>> log.failure_times, log.total_time
    (array([100.]), 430.0)
    """
    form = None if form is None else _checks.one_of(form, "form", FORMS)
    grid = read_grid(
        source, _words.EVENT_LOG, (("time", "total", "timestamp"), ("event",)), options
    )
    _columns.settle_time_columns(grid)
    _columns.refuse_counts(grid)
    events = _columns.read_events(grid)
    stated, (form, role) = form is not None, _choose_form(grid, events, form)
    grid.drop(*{"total", "time"} - {role}, *(() if form == "calendar" else _DATE_ROLES))
    if form == "calendar":
        unit: str | None = grid.options.get("time_unit") or "hours"
        times, scale = read_seconds(grid, role), _words.SECONDS[str(unit)]
    else:
        (times, unit), scale = read_times(grid, role), 1
    if unit in _words.SECONDS and unit != "hours" and "time_unit" not in grid.options:
        grid.warnings.append(
            f"times are in {unit}, so the plan's must be too. To turn them into hours, give the "
            "option time_unit (--time-unit hours)."
        )
    failed = np.array([i for i, event in enumerate(events) if event == "failure"], dtype=np.intp)
    names: list[str] = []
    if form == "total":
        _check_totals(grid, role, times, events)
        if role == "time" and not stated:
            _doubt_one_clock(grid, times, events)
        totals = np.append(times[failed], times.max())
    else:
        totals, names = _sum_over_units(grid, form, stated, times, events)
        totals = tidy(totals / scale)
    order = np.argsort(totals[:-1], kind="stable")
    failure_times = totals[:-1][order]
    failure_times.flags.writeable = False
    return TestLog(
        grid.reading(),
        failure_times,
        float(totals.max()),
        form,
        unit,
        tuple(names),
        tuple(grid.rows[i] for i in failed[order].tolist()),
        tuple(row for row, event in zip(grid.rows, events, strict=True) if event == "irrelevant"),
    )


def _choose_form(grid: Grid, events: list[str], form: str | None) -> tuple[str, str]:
    """The form of the log, and the role of the column that holds its times."""
    hours = [role for role in ("total", "time") if role in grid]
    hours.sort(
        key=lambda role: (not grid.told(role), form in ("units", "meters") and role != "time")
    )
    if form is None and "timestamp" in grid:
        if not hours or (grid.told("timestamp") and not grid.told(hours[0])):
            form = "calendar"
        elif "start" in events and hours == ["time"] and not grid.told("time"):
            raise LogError(
                f"the time could be taken from {grid.name('time')!r} or {grid.name('timestamp')!r}",
                "form",
                "units or --form calendar",
            )
    if form == "calendar" and "timestamp" not in grid and "time" in grid:
        grid.places["timestamp"], grid.cells["timestamp"] = grid.places["time"], grid.cells["time"]
    if form == "calendar" and "timestamp" in grid:
        return form, "timestamp"
    if form == "calendar" or not hours:
        role = "timestamp" if form == "calendar" else "time"
        raise LogError(f"the {form} form needs a {role} column", "columns", f"{role}=HEADER")
    role = hours[0]
    if form is None and role == "total" and "unit" in grid and "time" not in grid:
        pairs = zip(grid.cells["unit"], events, strict=True)
        if len({_words.plain(unit) for unit, event in pairs if event not in FAILURES}) > 1:
            raise LogError(
                f"{grid.name('total')!r} could be the time summed over all units, or each "
                "unit's own total",
                "form",
                "total or --form units",
            )
    by_unit = role == "time" and ("unit" in grid or "start" in events)
    return form or ("units" if by_unit else "total"), role


def _check_totals(grid: Grid, role: str, times: Array, events: list[str]) -> None:
    kinds = np.array(events)
    ends = np.flatnonzero(kinds == "end")
    if ends.size and "unit" not in grid:
        first = ends[times[ends].argmin()]
        for index in [*np.flatnonzero(times > times[first]), *ends[ends != first]][:1]:
            raise grid.error(
                int(index),
                role,
                f"comes though the test ended in row {grid.rows[first]}. If these are the times "
                "of separate units, add a unit column, or call it unit",
            )
    if np.isin(kinds[times == times.max()], FAILURES).all():
        grid.warnings.append(
            "there is no end row, so the log stops at its last failure. If the test has run on, "
            "add a row with the total time so far and the event end."
        )
    if kinds[times.argmin()] == "start" and times.min() > 0:
        grid.warnings.append(
            f"the first start is at {num(times.min(), 8)}, but total time is counted from 0."
        )
    grid.drop("unit")


def _doubt_one_clock(grid: Grid, times: Array, events: list[str]) -> None:
    """Plain "hours" with no unit column are a total, unless the units' column went unrecognised."""
    last = [i for i in np.flatnonzero(times == times.max()).tolist() if events[i] not in FAILURES]
    if len(last) > 1:
        problem = "closes the log a second time, as if for another unit, but no column names units"
        raise grid.error(last[1], "time", problem, "columns", "unit=HEADER")
    remarks = r"(?i)note|comment|remark|descr|cause|date|time"
    if any(not re.search(remarks, name) for name in grid.reading().ignored):
        grid.warnings.append(
            f"no unit column was recognised, so {grid.name('time')!r} was read as the time summed "
            "over all units. If it is each unit's own, give the option columns "
            "(--column unit=HEADER)."
        )


def _sum_over_units(
    grid: Grid, form: str, stated: bool, times: Array, events: list[str]
) -> tuple[Array, list[str]]:
    """The total time at each relevant failure and at the log's end, and the units' names."""
    units, names = [0] * len(events), ["the unit"]
    if "unit" in grid:
        units, names = _columns.read_names(grid, "unit")
        for place, name in enumerate(names):
            if _words.plain(name) in ("all", "all units", "both", "each", "every", "rest", "*"):
                raise grid.error(
                    units.index(place), "unit", "is not one unit; give each its own row"
                )
    starts = np.array([event == "start" for event in events])
    origin, earliest = np.full((2, len(names)), np.inf)
    np.minimum.at(origin, np.array(units)[starts], times[starts])
    np.minimum.at(earliest, units, times)
    origin[origin > earliest] = 0
    if form == "meters":
        times = tidy(times - origin[units])
    elif form == "units" and not stated and 0 < origin.min() < origin.max():
        raise LogError(
            "no unit starts at 0, so the times could be one clock that units join at different "
            "moments, or each unit's own meter",
            "form",
            "units or --form meters",
        )
    spells = History(times.tolist(), events, grid.rows, form == "calendar").spells(units, names)
    _warn(grid, form, spells)
    failed = [i for i, event in enumerate(events) if event == "failure"]
    twice = Counter((units[i], times[i]) for i in failed)
    if repeated := [grid.rows[i] for i in failed if twice[units[i], times[i]] > 1]:
        grid.warnings.append(
            f"one unit fails more than once at one time ({rows_named(repeated)}). Each was counted."
        )
    return spells.total_at(np.append(times[failed], times.max())), names if "unit" in grid else []


def _warn(grid: Grid, form: str, spells: Spells) -> None:
    running = "the log's last timestamp" if form == "calendar" else "that row"
    for rows, warning in (
        (
            spells.left_at_failure,
            "a unit's last row is a failure ({}), so it was taken off test there. If it ran on, "
            "add its end row. Units that never failed need an end row too.",
        ),
        (spells.left_running, f"a unit is left running ({{}}); its time is counted to {running}."),
        (
            spells.stopped_while_down,
            "a unit is stopped while still down after a failure ({}), so it gained no time in "
            "between. If it was repaired, add a start row.",
        ),
    ):
        if rows:
            grid.warnings.append(warning.format(rows_named(sorted(rows))))
    if spells.joined_late and form == "units":
        grid.warnings.append(
            f"a first start after 0 ({rows_named(sorted(spells.joined_late))}) was read as a unit "
            "joining late. If it is the reading on the unit's own meter, give the form meters."
        )
