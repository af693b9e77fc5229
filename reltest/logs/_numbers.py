"""Columns of numbers and of elapsed times."""

import math
import numbers
import re
from collections.abc import Sequence
from datetime import datetime, time, timedelta
from decimal import Decimal
from typing import Any

import numpy as np

from reltest._checks import LARGEST, Array
from reltest.logs._grid import Grid
from reltest.logs._options import LogError
from reltest.logs._words import SECONDS, UNITS, clean

EXCEL_EPOCH = datetime(1899, 12, 30)

_NUMERIC_ROLES = ("total", "time", "entry", "accept", "reject")
_SPELLINGS = {
    mark: re.compile(
        rf"[+-]?(?=[{point}]?\d)(\d*|[1-9]\d{{0,2}}([{group}]\d{{2,3}})*[{group}]\d{{3}})"
        rf"([{point}]\d*)?(e[+-]?\d+)?"
    )
    for mark, point, group in (("point", ".", ","), ("comma", ",", "."))
}
_SPACED = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
_QUANTITY = re.compile(r"([+-]?[\d.,]+(?:e[+-]?\d+)?) ?([a-z]*)\.?")
_CLOCK = re.compile(
    r"(?:(\d+) ?(?:days?|d),? )?(\d+):([0-5]?\d)(?::([0-5]?\d(?:[.,]\d+)?))?(?: ?h)?"
)
_PART = r"(?:(\d+(?:\.\d+)?) ?(?:{})[ ,]*)?"
_PARTS = re.compile(
    "p?"
    + _PART.format("days?|d")
    + "t?"
    + "".join(map(_PART.format, ("hours?|hrs?|h", "minutes?|mins?|m", "seconds?|secs?|s")))
)


def tidy(values: Array) -> Array:
    """Sums and quotients without their round-off, which could carry a time over a boundary."""
    return np.array([float(f"{value:.13g}") for value in values.tolist()])


def _text(cell: Any) -> str:
    return _SPACED.sub("", clean(cell).casefold().replace("−", "-"))


def _readings(digits: str) -> dict[str, float]:
    """The value under each decimal mark that can make sense of the digits."""
    spelt = {"point": digits.replace(",", ""), "comma": digits.replace(".", "").replace(",", ".")}
    return {mark: float(spelt[mark]) for mark in spelt if _SPELLINGS[mark].fullmatch(digits)}


def _decimal_mark(grid: Grid) -> str | None:
    """The mark that the file's own numbers show it to use, if they agree."""
    shown: set[str] = set()
    for role in grid.cells.keys() & _NUMERIC_ROLES:
        for cell in grid.cells[role]:
            if isinstance(cell, str) and (match := _QUANTITY.fullmatch(_text(cell))):
                readings = _readings(match[1])
                if len(readings) == 1:
                    shown.update(readings)
    return shown.pop() if len(shown) == 1 else None


class NumberReader:
    """Reads the cells of one column, looking at the whole file only when a cell needs it."""

    def __init__(self, grid: Grid, role: str) -> None:
        self.grid, self.role = grid, role
        self.given = grid.options.get("decimal")
        self.mark, self.looked = self.given, self.given is not None

    def value(self, digits: str, index: int) -> float:
        readings = _readings(digits)
        if self.given and self.given not in readings:
            raise self.grid.error(index, self.role, f"is not a number with a decimal {self.given}")
        if not readings:
            raise self.grid.error(index, self.role, "is not a number")
        if len(set(readings.values())) == 1:
            return readings.popitem()[1]
        if not self.looked:
            self.mark, self.looked = _decimal_mark(self.grid), True
        # Where commas separate the cells, a point is a decimal point.
        mark = self.mark or ("point" if self.grid.layout.separator == "," and "." in digits else "")
        if not mark:
            either = " or ".join(f"{value:.12g}" for value in readings.values())
            raise self.grid.error(
                index, self.role, f"could be {either}", "decimal", "point or --decimal comma"
            )
        if mark == "comma" or "," in digits:
            self.grid.notes.append(f"Numbers were read with a decimal {mark}.")
        return readings[mark]

    def quantity(self, index: int) -> tuple[float, str | None]:
        """A cell's number, and the unit that the cell itself gives it."""
        cell = self.grid.cells[self.role][index]
        if isinstance(cell, numbers.Real | Decimal) and not isinstance(cell, bool):
            return (float(cell) if abs(float(min(cell, 1e300))) < 1e300 else math.inf), None
        seconds = _elapsed(cell)
        if seconds is not None:
            return seconds, "elapsed"
        text = _text(cell)[:100]
        if (match := _QUANTITY.fullmatch(text)) and (not match[2] or match[2] in UNITS):
            return self.value(match[1], index), UNITS.get(match[2])
        parts = _CLOCK.fullmatch(text) or _PARTS.fullmatch(text)
        # A lone "5 m" could be minutes, months or metres.
        if parts and any(parts.groups()) and not re.fullmatch(r"p?[\d. ]+m", text):
            if parts.re is _CLOCK and parts[4] is None:
                self.grid.notes.append("Times such as 54:05 were read as hours and minutes.")
            amounts = [float((part or "0").replace(",", ".")) for part in parts.groups()]
            return float(np.dot(amounts, (86_400, 3600, 60, 1))), "elapsed"
        raise self.grid.error(index, self.role, "is not a number or an elapsed time")

    def simple(self) -> Array | None:
        """The whole column at once, where every cell is a bare number with one meaning."""
        cells = self.grid.cells[self.role]
        kinds = set(map(type, cells))
        if kinds == {str}:
            joined = "\n".join(cells)
            if "," in joined and "." not in joined and self.given != "point":
                if self.given is None and not re.search(r",(?!\d{3}(?!\d))", joined):
                    return None
                cells = [cell.replace(",", ".") for cell in cells]
            elif "." in joined and not self._plainly_points(joined):
                return None
            if re.search(r"[^0-9.,eE+\-\s]", joined):
                return None
        elif not kinds <= {int, float}:
            return None
        try:
            return np.array(cells, dtype=np.float64)
        except (ValueError, OverflowError):
            return None

    def _plainly_points(self, joined: str) -> bool:
        if self.given is not None:
            return self.given == "point"
        return self.grid.layout.separator == "," or bool(re.search(r"\.(?!\d{3}(?!\d))", joined))


def _elapsed(cell: Any) -> float | None:
    """The seconds in a duration, a time, or the date in 1900 that Excel makes of a long time."""
    if isinstance(cell, timedelta):
        return cell.total_seconds()
    if isinstance(cell, time):
        return 3600 * cell.hour + 60 * cell.minute + cell.second + cell.microsecond / 1e6
    if isinstance(cell, datetime) and cell.year < 1940:
        early = datetime(1899, 12, 31) <= cell.replace(tzinfo=None) < datetime(1900, 3, 1)
        return (cell.replace(tzinfo=None) - EXCEL_EPOCH).total_seconds() - 86_400 * early
    return None


def _convert(values: Array, unit: str | None, target: str | None) -> Array:
    if unit == target or unit is None:
        return values
    scales = SECONDS | {"elapsed": 1}
    if unit not in scales or target not in scales:
        raise LogError(f"times in {unit} cannot be turned into {target}; use one unit throughout")
    return values * scales[unit] / scales[target]


def read_times(grid: Grid, role: str, unit: str | None = None) -> tuple[Array, str | None]:
    """A column of times, none negative, and their unit if the file or the caller gives one."""
    reader = NumberReader(grid, role)
    own, values = grid.units[role], reader.simple()
    target = grid.options.get("time_unit") or unit or own
    marks: Sequence[str | None] = ()
    if values is None:
        amounts, marks = zip(*map(reader.quantity, range(len(grid.rows))), strict=True)
        values = np.array(amounts)
    for index in np.flatnonzero(~((values >= 0) & (values <= LARGEST)))[:1]:
        raise grid.error(int(index), role, "is not a time from 0 up")
    written = set(marks) - {None}
    if written:
        implied = (
            written.copy().pop() if len(written) == 1 and "elapsed" not in written else "hours"
        )
        own, target = own or implied, target or implied
        labels = np.array([mark or own for mark in marks])
        if values[[mark is None for mark in marks]].any() and written != {own}:
            grid.warnings.append(
                f"the column {grid.name(role)!r} mixes bare numbers with other ways of writing "
                f"a time. The bare numbers were read as {own}."
            )
        for label in set(labels.tolist()):
            values[labels == label] = _convert(values[labels == label], label, target)
    else:
        values = _convert(values, own, target)
    if own not in (None, target):
        grid.notes.append(f"The column {grid.name(role)!r} was turned from {own} into {target}.")
    return values + 0.0, target


def read_counts(grid: Grid, role: str) -> Array:
    """A column of whole numbers, none negative."""
    reader = NumberReader(grid, role)

    def whole(cell: Any, index: int) -> float:
        text = _text(cell)[:100]
        # Only one reading of "1,200" is a whole number, but "1,000" has two.
        readings = {value for value in _readings(text).values() if value.is_integer()}
        value = reader.value(text, index) if len(readings) > 1 else min(readings, default=-1.0)
        if isinstance(cell, float) or (grid.layout.separator == "," and "." in text):
            value = _readings(text).get("point", -1.0)
        if not (0 <= value <= 1e15 and value.is_integer()):
            raise grid.error(index, role, "is not a whole number from 0 up")
        return value

    return np.array(grid.translate(role, whole))
