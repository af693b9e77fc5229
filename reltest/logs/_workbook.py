"""Rows of an XLSX workbook."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from functools import partial
from itertools import islice
from typing import Any

import openpyxl
from openpyxl.utils.datetime import MAC_EPOCH

from reltest.logs._options import LogError
from reltest.logs._sources import MAX_ROWS, Layout, Rows, too_many_rows

MAX_UNPACKED = 500_000_000
MAX_COLUMNS = 256
# A cell formatted as a date, but fewer days than this from the epoch, holds an elapsed time.
_LONGEST_DURATION = timedelta(days=15_000)


@contextmanager
def _unpacking() -> Iterator[None]:
    """Damage can surface as nearly any exception of the zip, XML and workbook libraries."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no data
            yield
    except (LogError, MemoryError):
        raise
    except Exception as error:
        raise LogError(
            "the file is not an XLSX workbook, or is damaged; save it again as XLSX or CSV"
        ) from error


def sheets(data: bytes, wanted: str | int | None) -> list[Layout]:
    """The sheet asked for, or else every visible sheet."""
    with _unpacking():
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
        if size > MAX_UNPACKED:
            raise LogError(
                f"the workbook unpacks to {size // 10**6:,} MB, and the most that is read is "
                f"{MAX_UNPACKED // 10**6} MB; save the one sheet as CSV"
            )
        book = openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=True, keep_links=False
        )
    # Excel's 1900 calendar has a 29 February that never was, and openpyxl maps days 59 and 60 to
    # one date. Reading from the 1904 epoch keeps every elapsed time; `_cell` shifts dates back.
    epoch, book.epoch = book.epoch, MAC_EPOCH
    chosen = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    if wanted is not None:
        key = str(wanted).strip().casefold()
        named = [sheet for sheet in book.worksheets if sheet.title.strip().casefold() == key]
        placed = [sheet for i, sheet in enumerate(book.worksheets, 1) if str(i) == key]
        chosen = (named or placed) if isinstance(wanted, str) else placed
        if not chosen:
            raise LogError(f"sheet must be one of {book.sheetnames}, got {wanted!r}")
    return [
        Layout(f"workbook, sheet {sheet.title!r}", partial(_rows, sheet, epoch), sheet=sheet.title)
        for sheet in chosen
    ]


def _cell(value: datetime, epoch: datetime) -> datetime | timedelta:
    elapsed = value - MAC_EPOCH
    return elapsed if timedelta(days=-1500) < elapsed < _LONGEST_DURATION else epoch + elapsed


def _rows(sheet: Any, epoch: datetime) -> Rows:
    sheet.reset_dimensions()  # some programs declare a size that would cut the table short
    rows = enumerate(sheet.iter_rows(values_only=True), 1)
    while True:
        with _unpacking():
            batch = [
                (n, [_cell(v, epoch) if type(v) is datetime else v for v in row[:MAX_COLUMNS]])
                for n, row in islice(rows, 200)
            ]
        if not batch:
            return
        if batch[-1][0] > MAX_ROWS:
            raise too_many_rows()
        yield from batch
