"""Columns of words: events, relevance and names. Also the choice of a log's clock."""

from typing import Any

from reltest._checks import Array
from reltest.logs import _dates, _words
from reltest.logs._grid import Grid
from reltest.logs._numbers import read_counts
from reltest.logs._options import LogError
from reltest.logs._reading import listed
from reltest.logs._words import clean, plain


def _vocabulary(grid: Grid, words: set[str]) -> dict[str, str]:
    """What each word of the event column means. Codes take their sense from the header."""
    told = dict(grid.options.get("events") or {})
    codes = words - {""}
    if len(codes) == 2 and all(word.lstrip("-").isdigit() for word in codes):
        # Of two status codes, the one that is not said to be the failure is the survivor.
        for one, other in (sorted(codes), sorted(codes, reverse=True)):
            if told.get(one) in ("failure", "end"):
                told.setdefault(other, "end" if told[one] == "failure" else "failure")
    key = _words.header(grid.name("event"))[0]
    answers = {word: _words.ANSWERS[word] for word in codes - told.keys() if word in _words.ANSWERS}
    # Beside T, F is false. Alone it is a failure, unless the header asks a question.
    lone = not answers.keys() - {"f", "x"}
    if lone and not (_words.QUESTION.fullmatch(key) and codes == {"f"}):
        answers = {}
    numeric = sorted(word for word in codes - told.keys() if word.lstrip("-").isdigit())
    legend = "=" in grid.name("event") and not _usual_legend(grid.name("event"))
    if set(numeric) - {"0", "1"} or (answers and (lone or legend or _words.UNSURE.fullmatch(key))):
        raise LogError(
            f"the column {grid.name('event')!r} holds the codes {listed(sorted(codes))}, and "
            "programs differ on which of them means a failure",
            "events",
            f"{max(numeric or answers)}=failure",
        )
    failed = "no" if _words.INVERTED.fullmatch(key) else "yes"
    coded = {word: "failure" if answer == failed else "end" for word, answer in answers.items()}
    if coded:
        senses = ", ".join(f"{word} as {coded[word]}" for word in sorted(coded))
        grid.notes.append(f"In the column {grid.name('event')!r}, read {senses}.")
    return _words.EVENTS | coded | told


def _usual_legend(header: str) -> bool:
    """Whether a header such as "Status (1 = failed)" spells out the usual coding."""
    text = plain(header)
    return "1 fail" in text or "0 susp" in text or "0 cens" in text


def read_events(grid: Grid) -> list[str]:
    """What happened in each row. A failure marked as not relevant is "irrelevant"."""
    if "event" in grid:
        meanings = _vocabulary(grid, {plain(cell) for cell in set(grid.cells["event"])})

        usual = "failed or suspended" if "entry" in grid.roles else "failure, start, stop or end"

        def meaning(cell: Any, index: int) -> str:
            word = plain(cell)
            if word not in meanings or "?" in clean(cell) != word:
                raise grid.error(
                    index,
                    "event",
                    f"is not a known event; write {usual}",
                    "events",
                    f'"{word[:30]}=failure"',
                )
            return meanings[word]

        events: list[str] = grid.translate("event", meaning)
    else:
        events = ["failure"] * len(grid.rows)
        grid.notes.append("There is no event column, so every row is a failure.")
    if "relevant" in grid:
        _mark_irrelevant(grid, events)
    return events


def _mark_irrelevant(grid: Grid, events: list[str]) -> None:
    inverted = bool(_words.INVERTED.fullmatch(_words.header(grid.name("relevant"))[0]))
    unmarked = []
    for index, word in enumerate(grid.translate("relevant", lambda cell, _: plain(cell))):
        if events[index] != "failure":
            continue
        if not word:
            unmarked.append(grid.rows[index])
        elif word not in _words.RELEVANCE:
            raise grid.error(
                index, "relevant", "does not say if the failure counts; write yes or no"
            )
        elif (_words.RELEVANCE[word] == "no") != (inverted and word in _words.ANSWERS):
            events[index] = "irrelevant"
    if unmarked and not inverted:
        grid.warnings.append(
            f"a failure with nothing under {grid.name('relevant')!r} was counted "
            f"(row {listed(unmarked)})."
        )


def read_names(grid: Grid, role: str) -> tuple[list[int], list[str]]:
    """Each row's place in a list of names, and that list. Letter case makes no difference."""
    places: dict[str, int] = {}
    names: list[str] = []

    def place(cell: Any, index: int) -> int:
        name = clean(cell)
        if not name:
            raise grid.error(index, role, "")
        # Text in an unknown code page has no reliable upper and lower case.
        key = name if grid.source.notes and not name.isascii() else name.casefold()
        if key not in places:
            places[key] = len(names)
            names.append(name)
        return places[key]

    return grid.translate(role, place), names


def refuse_counts(grid: Grid) -> None:
    """A log of events has one row for each; a count above 1 would be passed over unseen."""
    if "count" in grid:
        grid.cells["count"] = [cell if clean(cell) else 1 for cell in grid.cells["count"]]
        counts: Array = read_counts(grid, "count")
        if (counts != 1).any():
            problem = "is not 1; give each event its own row, or have the column ignored"
            raise grid.error(int((counts != 1).argmax()), "count", problem, "columns", "count=")
        grid.drop("count")


def settle_time_columns(grid: Grid) -> None:
    """Decide by its cells whether a column called "time" holds dates, times of day or hours."""
    if "time" in grid:
        filled = [cell for cell in grid.cells["time"][:1000] if clean(cell)]
        if "timestamp" not in grid and filled and _dates.is_date(filled[0]):
            grid.places["timestamp"] = grid.places["time"]
            grid.cells["timestamp"] = grid.cells["time"]
            grid.drop("time")
        elif "timestamp" in grid and grid.places.get("time_of_day") == grid.places["time"]:
            wall = bool(filled) and all(map(_dates.is_time_of_day, filled))
            grid.drop("time" if wall else "time_of_day")
    if "timestamp" not in grid or grid.places.get("time_of_day") == grid.places["timestamp"]:
        grid.drop("time_of_day")
    if "timestamp" not in grid:
        grid.drop("zone")
