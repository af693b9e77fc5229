"""Finding the table in a source: its header, the role of each column and its rows of data."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from reltest._checks import brief
from reltest.logs import _words
from reltest.logs._options import LogError, LogOptions, checked
from reltest.logs._reading import Reading, listed, rows_named
from reltest.logs._sources import Layout, Source, open_source
from reltest.logs._words import Roles, clean, plain

HEADER_ROWS = 100
_REPEATING = ("event", "relevant", "unit", "group", "count", "zone")
_TOTAL = re.compile(r"(grand )?(totals?|sum)")
# Columns that would change the result, were they the ones meant.
_TELLING = (
    ("relevant", "marks failures that do not count", r"relevan|chargeab|exclu|classif"),
    ("event", "tells which rows are failures", r"^(result|outcome|failed|censored|pass fail)$"),
    ("count", "tells how many items a row stands for", r"^(number|units|items)$"),
    ("entry", "holds the age at which watching began", r"^(?!.*date).*(entry|start|truncat)"),
)

# Each inner sequence lists roles of which a table must have at least one.
Needs = Sequence[Sequence[str]]


@dataclass
class Grid:
    """The cells of the columns that have a role, and what has been noticed about them."""

    source: Source
    layout: Layout
    options: LogOptions
    roles: Roles
    header: list[str]
    places: dict[str, int]
    preamble: str
    rows: list[int] = field(default_factory=list)
    cells: dict[str, list[Any]] = field(default_factory=dict)
    units: dict[str, str | None] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def __contains__(self, role: str) -> bool:
        return role in self.places

    def name(self, role: str) -> str:
        return self.header[self.places[role]]

    def told(self, role: str) -> bool:
        """Whether the user chose the column for this role."""
        return role in (self.options.get("columns") or {})

    def drop(self, *roles: str) -> None:
        for role in roles:
            self.places.pop(role, None)
            self.cells.pop(role, None)

    def error(self, index: int, role: str, problem: str, *option: str) -> LogError:
        """A refusal that names the row, the column and what the cell holds."""
        text = clean(self.cells[role][index])
        where = f"row {self.rows[index]}, column {self.name(role)!r}"
        if not text:
            return LogError(f"{where} is blank; fill it in, or delete the row")
        return LogError(f"{where}: {brief(text)} {problem}", *option)

    def translate(self, role: str, meaning: Callable[[Any, int], Any]) -> list[Any]:
        """Apply `meaning(cell, index)` once to each different cell of a column."""
        known: dict[Any, Any] = {}
        for index, cell in enumerate(self.cells[role]):
            if cell not in known:
                known[cell] = meaning(cell, index)
        return [known[cell] for cell in self.cells[role]]

    def reading(self) -> Reading:
        used = set(self.places.values())
        ignored = tuple(name for i, name in enumerate(self.header) if name and i not in used)
        doubtful = [
            f"the column {name!r} was not used. If it {job}, name it with the option columns "
            f"(--column {role}=HEADER)."
            for role, job, pattern in _TELLING
            for name in ignored
            if role in self.roles and not self.told(role) and re.search(pattern, plain(name))
        ]
        return Reading(
            name=self.source.name,
            path=self.source.path,
            sha256=self.source.sha256,
            layout=self.layout.description,
            rows=len(self.rows),
            columns={role: self.name(role) for role in self.places},
            ignored=ignored,
            notes=tuple(dict.fromkeys(self.source.notes + self.notes)),
            warnings=tuple(self.warnings + doubtful),
        )


@dataclass(frozen=True)
class _Header:
    """A row that might be the header, with the best columns for each role."""

    layout: Layout
    number: int
    names: list[str]
    matches: dict[str, list[int]]
    missing: list[Sequence[str]]
    preamble: str
    has_data: bool

    @property
    def merit(self) -> tuple[int, bool, int, int]:
        """Higher for a likelier header. A title has one cell, and a header usually more."""
        filled = min(2, sum(map(bool, self.names)))
        return -len(self.missing), self.has_data, len(self.matches), filled


def read_grid(source: Any, roles: Roles, needs: Needs, options: Mapping[str, Any]) -> Grid:
    """Open a source and collect the one table in it that has the columns needed."""
    settings = checked(options)
    chosen = settings.get("columns") or {}
    for role, name in chosen.items():
        if role not in roles or not isinstance(name, str | None):
            raise ValueError(
                f"columns must give a header for one of the roles {', '.join(roles)}; "
                f"got {brief(role)}: {brief(name)}"
            )
    opened = open_source(source, settings)
    needs = [*([role] for role, name in chosen.items() if name), *needs]
    header = _choose(opened, roles, needs, chosen)
    for role, places in header.matches.items():
        if len(places) > 1:
            names = " and ".join(repr(header.names[i]) for i in places[:2])
            raise LogError(
                f"row {header.number}: both {names} could be the {role} column",
                "columns",
                f'"{role}={header.names[places[0]]}"',
            )
    first = {role: places[0] for role, places in header.matches.items()}
    grid = Grid(opened, header.layout, settings, roles, header.names, first, header.preamble)
    grid.units = {role: _words.header(grid.name(role))[1] for role in first}
    _collect(grid, header.number)
    if not grid.rows:
        raise LogError(f"{opened.name} has a header in row {header.number} but no rows of data")
    return grid


def _fits(role: str, pattern: str, name: str, key: str, unit: str | None) -> bool:
    if not key or not re.fullmatch(pattern, key):
        return False
    if role == "time_of_day":
        return unit is None or ":" in name
    return role not in ("time", "total") or bool(unit or _words.TIME_NOUN.search(key))


def _match(
    names: list[str], roles: Roles, chosen: Mapping[str, str | None]
) -> dict[str, list[int]]:
    matches = {
        role: [i for i, name in enumerate(names) if name.casefold() == clean(wanted).casefold()]
        for role, wanted in chosen.items()
        if wanted
    }
    keys = {i: _words.header(name) for i, name in enumerate(names) if name}
    for role, patterns in roles.items():
        if role in chosen:
            continue
        # A column called "time" is a time of day only beside a date, which is settled later.
        taken = {i for r, places in matches.items() for i in places if r != "time" or r in chosen}
        if role != "time_of_day":
            taken.update(matches.get("time", ()))
        for pattern in patterns:
            found = [i for i in keys if i not in taken and _fits(role, pattern, names[i], *keys[i])]
            if found:
                # "Hours" beside "Time" is the elapsed time beside the time of day.
                with_unit = [i for i in found if keys[i][1]] if role == "time" else []
                matches[role] = with_unit or found
                break
    return {role: places for role, places in matches.items() if places}


def _best_row(
    layout: Layout, roles: Roles, needs: Needs, chosen: Mapping[str, str | None]
) -> _Header | None:
    top = []
    try:
        for number, row in islice(layout.rows(), HEADER_ROWS + 1):
            if any(names := [clean(cell) for cell in row[:1000]]):
                top.append((number, names))
    except LogError:
        # Quotation marks pair up differently under a wrong separator. Under the right one the
        # same error is met again when the rows are collected.
        if layout.sheet:
            raise
    best = None
    for position, (number, names) in enumerate(top[:HEADER_ROWS]):
        matches = _match(names, roles, chosen)
        missing = [need for need in needs if not matches.keys() & set(need)]
        preamble = " ".join(name for _, above in top[:position] for name in above)
        header = _Header(layout, number, names, matches, missing, preamble, position + 1 < len(top))
        if best is None or header.merit > best.merit:
            best = header
    return best


def _choose(source: Source, roles: Roles, needs: Needs, chosen: Mapping[str, Any]) -> _Header:
    found = [_best_row(layout, roles, needs, chosen) for layout in source.layouts]
    headers = [header for header in found if header is not None]
    if not headers:
        raise LogError(f"{source.name} is empty")
    sheets = [h.layout.sheet for h in headers if h.layout.sheet and h.has_data and not h.missing]
    if len(sheets) > 1:
        problem = f"more than one sheet could be meant: {listed(map(repr, sheets))}"
        raise LogError(problem, "sheet", f'"{sheets[0]}"')
    best = max(headers, key=lambda header: header.merit)
    if best.missing:
        role = best.missing[0][0]
        wanted = f"column {chosen[role]!r}" if chosen.get(role) else f"{role} column"
        has = listed(brief(name) for name in best.names if name)
        raise LogError(
            f"no {wanted} was found in {source.name}. The likeliest header is row {best.number}, "
            f"which has {has}. Add or rename the column",
            "columns",
            f"{role}=HEADER",
        )
    return best


def _collect(grid: Grid, header_row: int) -> None:
    """Keep every row below the header except those that plainly hold no record."""
    grid.cells = {role: [] for role in grid.places}
    columns = [(grid.cells[r].append, i, r in _REPEATING) for r, i in grid.places.items()]
    used = set(grid.places.values())
    lead = next((i for role, i in grid.places.items() if role not in _REPEATING), min(used))
    width = len(grid.header)
    shared: dict[Any, Any] = {}
    skipped: dict[str, list[int]] = {}
    last: Sequence[Any] = ()
    for number, row in grid.layout.rows():
        if number <= header_row:
            continue
        if len(row) < width:
            row = [*row, *[None] * (width - len(row))]
        elif len(row) > width and grid.layout.separator == ",":
            _check_commas(row, number, used, width)
        cell = row[lead]
        if cell is None or (isinstance(cell, str) and not cell[:1].isdigit()):
            kind = _furniture(grid, row, used)
            if kind is not None:
                skipped.setdefault(kind, []).append(number)
                continue
        grid.rows.append(number)
        last = row
        for append, place, repeats in columns:
            cell = row[place]
            if type(cell) is str:
                append(shared.setdefault(cell, cell) if repeats else cell)
            else:
                append(str(cell) if isinstance(cell, Collection) else cell)
    if _is_total(grid, last):
        skipped["a total"] = [grid.rows.pop()]
        for column in grid.cells.values():
            column.pop()
    skipped.pop("blank", None)
    grid.notes += [f"Passed over {rows_named(rows)}: {kind}." for kind, rows in skipped.items()]


def _check_commas(row: Sequence[str], number: int, used: set[int], width: int) -> None:
    if any(cell.strip() for cell in row[width:]) and any(
        row[i].strip().isdigit() and re.fullmatch(r"[\d.]+", row[i + 1]) for i in used
    ):
        raise LogError(
            f"row {number} has more cells than the header, as when a number holds a comma; "
            "write the number with a decimal point and no commas, or put it in quotation marks"
        )


def _furniture(grid: Grid, row: Sequence[Any], used: set[int]) -> str | None:
    """What a row is, if it is part of the table's dress and not a record."""
    if not any(row) and 0 not in row:
        return "blank"
    cells = [clean(row[i]) for i in used]
    if not any(cells):
        return "nothing in the columns used" if any(map(clean, row)) else "blank"
    if clean(row[0]).startswith(("# ", "```")) and not any(c[:1].isdigit() for c in cells):
        return "a comment"
    if all(
        cell.casefold() == grid.header[i].casefold() for i, cell in zip(used, cells, strict=True)
    ):
        return "the header again"
    if grid.rows:
        return None
    words = {role: clean(row[i]) for role, i in grid.places.items()}
    if all(
        re.fullmatch(r"[-–—:]*|[(\[].*[)\]]", word) or _words.header(word)[0] == "time"
        for word in words.values()
    ):
        grid.units.update({r: u for r, word in words.items() if (u := _words.header(word)[1])})
        grid.preamble += " " + " ".join(words.values())
        return "units of measure"
    return None


def _is_total(grid: Grid, row: Sequence[Any]) -> bool:
    label = next((plain(cell) for cell in row if clean(cell)), "")
    event = plain(row[grid.places["event"]]) if row and "event" in grid else ""
    return bool(_TOTAL.fullmatch(label)) and event in ("", label)
