"""From a file, a stream or a frame to numbered rows of cells."""

import codecs
import csv
import hashlib
import io
import os
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from reltest._checks import brief
from reltest._files import as_path
from reltest.logs._options import LogError, LogOptions

MAX_BYTES = 200_000_000
MAX_ROWS = 2_000_000

Rows = Iterator[tuple[int, Sequence[Any]]]

_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
    (codecs.BOM_UTF8, "UTF-8"),
)
_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an old Excel workbook (.xls), or one with a password",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "a compressed file",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}
# Undecodable bytes come out of "surrogateescape" as U+DC80 to U+DCFF.
_WINDOWS = {0xDC00 + b: bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(128, 256)}


@dataclass(frozen=True)
class Layout:
    """One way to cut a source into cells: a separator, or a sheet of a workbook."""

    description: str
    rows: Callable[[], Rows]
    separator: str = ""
    sheet: str = ""


@dataclass(frozen=True)
class Source:
    """Something opened for reading, and the layouts that it might have."""

    name: str
    sha256: str
    layouts: list[Layout]
    path: str | None = None
    notes: list[str] = field(default_factory=list)


def too_many_rows() -> LogError:
    return LogError(f"there are more than {MAX_ROWS:,} rows, the most that can be read")


def open_source(source: Any, options: LogOptions) -> Source:
    """Open a path, a text or binary stream, or a pandas frame."""
    if hasattr(source, "itertuples") and hasattr(source, "columns"):
        return _frame(source)
    path, data = None, None
    if isinstance(source, str | os.PathLike):
        path = os.path.abspath(as_path(source, "source"))
        with open(source, "rb") as file:
            data = file.read(MAX_BYTES + 1) if os.path.getsize(path) <= MAX_BYTES else None
    elif callable(getattr(source, "read", None)):
        data = source.read(MAX_BYTES + 1)
    else:
        raise ValueError(
            f"source must be a file name, an open file or a pandas frame, got {brief(source)}"
        )
    if data is None or len(data) > MAX_BYTES:
        raise LogError(f"the file is larger than {MAX_BYTES // 10**6} MB, the most that is read")
    label = path or getattr(source, "name", None)
    name = os.path.basename(label) if isinstance(label, str) else "text"
    if isinstance(data, str):
        digest = hashlib.sha256(data.encode("utf-8", "replace")).hexdigest()
        return Source(name, digest, _text_layouts(data, "text"))
    digest = hashlib.sha256(data).hexdigest()
    if data.startswith(b"PK\x03\x04"):
        from reltest.logs._workbook import sheets

        return Source(name, digest, sheets(data, options.get("sheet")), path)
    for mark, kind in _FOREIGN.items():
        if data.startswith(mark):
            raise LogError(f"{name} is {kind}; save the table as XLSX or CSV")
    text, encoding, notes = _decode(data, options.get("encoding"))
    return Source(name, digest, _text_layouts(text, f"{encoding} text"), path, notes)


def _decode(data: bytes, given: str | None) -> tuple[str, str, list[str]]:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), given)
    head = data[:400]
    if encoding is None and head.count(0) > len(head) / 4:
        encoding = "UTF-16-BE" if head[::2].count(0) > head[1::2].count(0) else "UTF-16-LE"
    try:
        return data.decode(encoding or "UTF-8"), encoding or "UTF-8", []
    except UnicodeError:
        if encoding not in (None, "UTF-8"):
            raise LogError(f"the file is not {encoding} text", "encoding", "cp1251") from None
    # Digits, separators and English words are the same in every Windows code page, so a wrong
    # guess can garble a name but cannot change a time.
    note = (
        "The file is not Unicode, so accented letters were read as Western European (cp1252). "
        "If names look wrong, give the option encoding."
    )
    return data.decode("utf-8", "surrogateescape").translate(_WINDOWS), "Windows", [note]


def _text_layouts(text: str, kind: str) -> list[Layout]:
    if max(text.count("\n"), text.count("\r")) > MAX_ROWS + 1000:
        raise too_many_rows()
    text = text.lstrip("\ufeff").rstrip("\x1a")
    declared = re.match(r'"?sep=(.)"?\s', text, re.IGNORECASE)
    encoded = text.encode("utf-8", "replace")
    return [
        Layout(
            f"{kind} separated by {_SEPARATORS.get(separator, repr(separator))}",
            partial(_text_rows, encoded, separator),
            separator,
        )
        for separator in (declared[1] if declared and declared[1] not in '" ' else _SEPARATORS)
    ]


def _text_rows(encoded: bytes, separator: str) -> Rows:
    lines = io.TextIOWrapper(io.BytesIO(encoded), encoding="utf-8", newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    number = line = 0
    try:
        for number, row in enumerate(reader, 1):
            if reader.line_num > line + 1 and _swallows_rows(row, separator):
                raise LogError(
                    f'row {number}: a quotation mark (") is not closed, so the rows after it '
                    "would be read as part of one cell; remove it"
                )
            line = reader.line_num
            yield number, row
    except csv.Error:
        raise LogError(
            f'row {number + 1}: a cell is too long to read; look for an unclosed quotation mark (")'
        ) from None


def _swallows_rows(row: list[str], separator: str) -> bool:
    """Whether a cell of several lines holds what looks like a row of the table."""
    for cell in row:
        for line in cell.splitlines()[1:]:
            pieces = line.split(separator)
            if len(pieces) >= max(2, len(row) - 2) and any(
                re.fullmatch(r"\s*\d[\d\s.,:/T+-]*", piece) for piece in pieces
            ):
                return True
    return False


def _frame(frame: Any) -> Source:
    if len(frame) > MAX_ROWS:
        raise too_many_rows()
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)

    def rows() -> Rows:
        yield 1, [name[-1] if isinstance(name, tuple) else name for name in frame.columns]
        for start in range(0, len(frame), 10_000):
            part = frame.iloc[start : start + 10_000].astype(object)
            yield from enumerate(part.where(part.notna(), None).to_numpy().tolist(), start + 2)

    digest = hashlib.sha256(frame.to_csv(index=False, lineterminator="\n").encode(errors="replace"))
    return Source("data frame", digest.hexdigest(), [Layout("header counted as row 1", rows, ",")])
