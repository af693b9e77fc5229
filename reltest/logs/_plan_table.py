"""A contract's decision table, as a Plan."""

import re
from typing import Any, Unpack

import numpy as np

from reltest import _checks
from reltest._checks import Array
from reltest._display import num
from reltest.logs import _words
from reltest.logs._grid import Grid, read_grid
from reltest.logs._numbers import read_counts, read_times, tidy
from reltest.logs._options import LogError, LogOptions
from reltest.plans import Plan

_FLAGS = {"table_unit": "--table-unit", "sheet": "--table-sheet", "decimal": "--table-decimal"}
_SCALES = ("time", "theta1", "theta0")
_NONE = re.compile(r"[-–—−]*|n ?a|none|not applicable|never|nil")
_ALWAYS = re.compile(r"always|any|any time|at any time|inf|∞|reject")
_THETA = re.compile(r"(?:theta|θ|\bm) ?([01])\b|(lower|upper) test mtbf")


def read_plan_table(
    source: Any,
    theta0: float | None = None,
    theta1: float | None = None,
    *,
    table_unit: str | None = None,
    alpha: float | None = None,
    beta: float | None = None,
    **options: Unpack[LogOptions],
) -> Plan:
    """Read a decision table, with one row for each number of failures from 0 up.

    A dash or a blank under "reject" means that the failure cannot reject. The last row may have
    no accept time; it is then the failure that always rejects. The plan's `provenance` tells how
    the file was understood.

    Parameters
    ----------
    source : path, open file or pandas frame
        A CSV, TSV or XLSX table whose headers hold the words failures, reject and accept.
    theta0, theta1 : float, optional
        The upper and lower test MTBF, at which the true risks are computed.
    table_unit : {"time", "theta1", "theta0"}, optional
        Whether the table is in total test time or in multiples of a test MTBF. It is needed only
        when the headers do not say and both readings give a plausible plan.
    alpha, beta : float, optional
        The nominal risks, to be shown beside the true ones.
    **options
        See `LogOptions`.

    Examples
    --------
    >>> from io import StringIO
    >>> rows = "failures,reject,accept (x theta1)\\n0,-,1.72\\n1,-,3.10\\n2,-,4.5\\n3,4.5,-"
    >>> plan = read_plan_table(StringIO(rows), theta0=200, theta1=100)
    >>> plan.accept_times, round(plan.true_beta, 3)
    (array([172., 310., 450.]), 0.299)
    """
    thetas = {
        name: _checks.positive(value, name)
        for name, value in (("theta1", theta1), ("theta0", theta0))
        if value is not None
    }
    scale = None if table_unit is None else _checks.one_of(table_unit, "table_unit", _SCALES)
    try:
        needs = (("failures",), ("accept",), ("reject",))
        grid = read_grid(source, _words.PLAN_TABLE, needs, options)
        accept, reject, unit = _staircases(grid)
        scale = scale or _stated_scale(grid, unit) or _plausible_scale(accept, thetas)
    except LogError as error:
        # A command's plain options are for its log, and those for its table start with --table.
        error.problem = f"in the plan's table, {error.problem}"
        where = _FLAGS.get(error.option or "", "in Python")
        mend = f". Mend the table, or give the option {error.option} ({where})"
        error.args = (error.problem + (mend if error.option else ""),)
        raise
    if scale != "time":
        if scale not in thetas:
            raise ValueError(f"{scale} must be given, as the table is in multiples of it")
        accept, reject = tidy(accept * thetas[scale]), tidy(reject * thetas[scale])
    reading = grid.reading()
    meaning = "total test time" + (f" in {unit}" if unit else "")
    if scale != "time":
        meaning = f"multiples of {scale} = {num(thetas[scale], 8)}"
    account = "; ".join(f"{label}: {fact}" for label, fact in reading._facts())
    provenance = (
        f"Read from {reading.name} ({account}). Times were read as {meaning}. "
        + "".join(f"{note} " for note in reading._notes())
        + f"SHA-256 of the table: {reading.sha256}."
    )
    name = f"Table from {reading.name}"
    return Plan(
        accept, reject, theta0, theta1, alpha=alpha, beta=beta, name=name, provenance=provenance
    )


def _staircases(grid: Grid) -> tuple[Array, Array, str | None]:
    grid.cells["failures"] = [
        re.sub(r"^(≥|>=) ?| ?(\+|or more|and over)$", "", _words.clean(cell))
        for cell in grid.cells["failures"]
    ]
    failures = read_counts(grid, "failures")
    order = np.argsort(failures, kind="stable")
    for r in np.flatnonzero(failures[order] != np.arange(order.size))[:1]:
        problem = f"stands where {r} should; the table needs one row for each count from 0 up"
        raise grid.error(int(order[r]), "failures", problem)
    last = int(order[-1])
    always = bool(_ALWAYS.fullmatch(_words.plain(grid.cells["reject"][last])))
    for role in ("accept", "reject"):
        grid.cells[role] = [
            0 if _NONE.fullmatch(_words.plain(cell)) else cell for cell in grid.cells[role]
        ]
    if always:
        grid.cells["reject"][last] = 0
    accept, unit = read_times(grid, "accept")
    reject, _ = read_times(grid, "reject", unit)
    if accept[last] == 0 and order.size > 1:
        order = order[:-1]
        if reject[last] and reject[last] < accept[order[-1]]:
            problem = (
                "is before the last accept time, so the table does not say what that failure "
                "means if it comes later. Is a row missing?"
            )
            raise grid.error(last, "reject", problem)
    else:
        grid.warnings.append(
            f"the table's last row has an accept time, so failure {order.size} always rejects."
        )
    for index in order[accept[order] == 0][:1]:
        raise LogError(f"row {grid.rows[index]} has no accept time; only the last row may lack one")
    for role, times in (("accept", accept), ("reject", reject)):
        for index in order[1:][np.diff(times[order]) < 0][:1]:
            raise LogError(
                f"row {grid.rows[index]}: the {role} time is missing or less than that for one "
                "failure fewer; look for a misprint"
            )
    for index in order[reject[order] > accept[order]][:1]:
        raise grid.error(int(index), "reject", "is after the accept time; are the two swapped?")
    return accept[order], reject[order], unit


def _stated_scale(grid: Grid, unit: str | None) -> str | None:
    """The scale that the headers give, or else the lines above them."""
    headers = _words.plain(f"{grid.name('accept')} {grid.name('reject')}")
    if found := _THETA.search(headers):
        if re.match(r" \d", headers[found.end() :]):
            return None  # "theta1 = 100" gives a value, and does not say that it is the scale
        return "theta0" if found[1] == "0" or found[2] == "upper" else "theta1"
    if unit is not None or "(total time)" in grid.name("accept"):
        return "time"
    above = re.search(rf"multiples? of (the )?({_THETA.pattern})", _words.plain(grid.preamble))
    return above and ("theta0" if above[3] == "0" or above[4] == "upper" else "theta1")


def _plausible_scale(accept: Array, thetas: dict[str, float]) -> str:
    """A test allows about one failure for each MTBF of its length, within a factor of ten."""
    theta = next(iter(thetas.values()), 1.0)
    per_failure = accept[-1] / accept.size
    fits = [
        scale
        for scale, size in (("time", per_failure / theta), ("theta1", per_failure))
        if 0.1 <= size <= 10
    ]
    if thetas and len(fits) == 1:
        return fits[0]
    if thetas.get("theta1") == 1 or not (thetas or fits):
        return "time"
    raise LogError(
        "the table does not say whether its times are total test time or multiples of theta1; "
        "add (hours) or (x theta1) to its headers",
        "table_unit",
    )
