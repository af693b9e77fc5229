"""The account of how a file was understood, which every reader's result carries."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from reltest._display import Summary, num, plural


def listed(items: Iterable[Any], show: Callable[[Any], str] = str) -> str:
    """The first few items with commas between them."""
    rest = iter(items)
    shown = ", ".join(map(show, islice(rest, 8)))
    more = sum(1 for _ in rest)
    return f"{shown} and {more:,} more" if more else shown


def listed_times(times: Iterable[float]) -> str:
    """The first few times."""
    return listed(times, lambda time: num(time, 8))


def rows_named(rows: Sequence[int]) -> str:
    """For instance "row 4" or "rows 4, 9"."""
    return f"row{'s' if len(rows) > 1 else ''} {listed(rows)}"


def counted(n: int, rows: Sequence[int]) -> str:
    """A count, with the rows that make it up."""
    return f"{n:,} ({rows_named(rows)})" if rows else f"{n:,}"


@dataclass(frozen=True, repr=False)
class Reading(Summary):
    """How a file was understood.

    Attributes
    ----------
    name, path : str
        The file's name, and its full path (None for a stream or a frame).
    sha256 : str
        The checksum of the file's bytes; for a frame, of its CSV text.
    layout : str
        The encoding and separator, or the sheet.
    rows : int
        The number of rows of data.
    columns : mapping
        The header of the column used in each role.
    ignored : tuple of str
        The headers of the other columns.
    notes, warnings : tuple of str
        Conventions that were applied, and things that the engineer should check.

    Examples
    --------
    >>> from io import StringIO
    >>> from reltest.logs import read_test_log
    >>> reading = read_test_log(StringIO("Total hours;Status;By\\n800;End;QA")).reading
    >>> reading.columns, reading.ignored
    ({'total': 'Total hours', 'event': 'Status'}, ('By',))
    """

    name: str
    path: str | None
    sha256: str
    layout: str
    rows: int
    columns: Mapping[str, str]
    ignored: tuple[str, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """The account as plain values for JSON, without the path."""
        return {key: value for key, value in vars(self).items() if key != "path"}

    def _title(self) -> str:
        return f"How {self.name} was read"

    def _facts(self) -> list[tuple[str, str]]:
        used = ", ".join(f"{role} = {header!r}" for role, header in self.columns.items())
        facts = [("file", f"{self.layout}; {plural(self.rows, 'row')} of data"), ("columns", used)]
        return facts + ([("not used", listed(map(repr, self.ignored)))] if self.ignored else [])

    def _notes(self) -> list[str]:
        return [*(f"Check: {warning}" for warning in self.warnings), *self.notes]


@dataclass(frozen=True, repr=False, eq=False)
class Read(Summary):
    """A reader's result, which shows its own facts after those of its `reading`."""

    reading: Reading

    def to_dict(self) -> dict[str, Any]:
        """What was read and the account of its reading, as plain values for JSON."""
        own = {k: v.tolist() if isinstance(v, np.ndarray) else v for k, v in vars(self).items()}
        del own["reading"]
        return own | self.reading.to_dict()

    def _found(self) -> list[tuple[str, str]]:
        raise NotImplementedError

    def _title(self) -> str:
        return self.reading._title()

    def _facts(self) -> list[tuple[str, str]]:
        return self.reading._facts() + self._found()

    def _notes(self) -> list[str]:
        return self.reading._notes()
