"""The options that settle what a file leaves open, and the error that names them."""

from collections.abc import Mapping
from typing import Any, TypedDict, cast
from zoneinfo import ZoneInfo

from reltest import _checks
from reltest.logs import _words

FORMS = ("total", "units", "meters", "calendar")
DATE_ORDERS = ("dmy", "mdy", "ymd")
DECIMALS = ("point", "comma")
EVENTS = ("failure", "irrelevant", "start", "stop", "end", "running")
_FLAGS = {"columns": "--column", "events": "--event"}


class LogOptions(TypedDict, total=False):
    """Keyword options of every reader. Most files need none; a refusal names the one to give.

    Attributes
    ----------
    sheet : str or int
        The sheet of a workbook: its name, or its position counting from 1.
    encoding : str
        The encoding of a text file that is neither Unicode nor Western European, such as "gbk".
    decimal : {"point", "comma"}
        The decimal mark, which says whether 1,200 is 1200 or 1.2.
    date_order : {"dmy", "mdy", "ymd"}
        The order of day, month and year in a date such as 03/04/2026.
    time_zone : str
        The zone of timestamps that carry none, such as "Europe/London", so that changes of the
        clocks are allowed for.
    time_unit : {"seconds", "minutes", "hours", "days", "weeks"}
        The unit to convert to. Without it numbers keep their unit, and dates become hours.
    columns : mapping
        The header of the column for a role, such as ``{"time": "Rig clock"}``. None for a header
        leaves the role unfilled.
    events : mapping
        What a word or code means, such as ``{"2": "failure"}``. The meanings are "failure",
        "irrelevant", "start", "stop", "end" and "running".

    Examples
    --------
    >>> from io import StringIO
    >>> from reltest.logs import read_test_log
    >>> text = "Rig clock;event\\n1,200;trip\\n2,500;end"
    >>> options = LogOptions(decimal="point", columns={"time": "Rig clock"})
    >>> read_test_log(StringIO(text), events={"trip": "failure"}, **options).total_time
    2500.0
    """

    sheet: str | int | None
    encoding: str | None
    decimal: str | None
    date_order: str | None
    time_zone: str | None
    time_unit: str | None
    columns: Mapping[str, str | None] | None
    events: Mapping[Any, str] | None


class LogError(ValueError):
    """A file that cannot be read without guessing.

    Attributes
    ----------
    problem : str
        What is wrong, with the row where there is one.
    option : str or None
        The option that settles it, where one does.

    Examples
    --------
    >>> from io import StringIO
    >>> from reltest.logs import read_test_log
    >>> try:
    ...     read_test_log(StringIO("total_hours;event\\n1,200;end"))
    ... except LogError as error:
    ...     print(error.option)
    decimal
    """

    def __init__(self, problem: str, option: str | None = None, example: str = "") -> None:
        self.problem, self.option = problem, option
        if option is not None:
            flag = _FLAGS.get(option, "--" + option.replace("_", "-"))
            problem += f". The option {option} settles it ({flag} {example})"
        super().__init__(problem)


def checked(options: Mapping[str, Any]) -> LogOptions:
    """The options that were given, each in its one spelling."""
    for key in options.keys() - LogOptions.__annotations__.keys():
        known = ", ".join(LogOptions.__annotations__)
        raise ValueError(f"{key} is not an option of this reader; the shared options are {known}")
    given = {key: value for key, value in options.items() if value is not None}
    if not isinstance(given.get("sheet", ""), str):
        given["sheet"] = _checks.count(given["sheet"], "sheet", 1)
    if "decimal" in given:
        mark = {".": "point", ",": "comma"}.get(str(given["decimal"]), given["decimal"])
        given["decimal"] = _checks.one_of(mark, "decimal", DECIMALS)
    for key, choices in (("date_order", DATE_ORDERS), ("time_unit", tuple(_words.SECONDS))):
        if key in given:
            given[key] = _checks.one_of(given[key], key, choices)
    for key, example, attempt in (
        ("encoding", "cp1251", "".encode),
        ("time_zone", "Europe/London", ZoneInfo),
    ):
        if key in given:
            try:
                attempt(given[key])
            except (LookupError, ValueError, TypeError, OSError):
                shown = _checks.brief(given[key])
                raise ValueError(f"{key} must be a name such as {example!r}, got {shown}") from None
    for key in _FLAGS.keys() & given.keys():
        if not isinstance(given[key], Mapping):
            raise ValueError(f"{key} must be a dictionary, got {_checks.brief(given[key])}")
    given["events"] = {
        _words.plain(word): _checks.one_of(meaning, "each meaning in events", EVENTS)
        for word, meaning in given.get("events", {}).items()
    }
    return cast(LogOptions, given)
