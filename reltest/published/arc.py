"""What the A.R.C. report prints, and its determinant for stepwise acceptance."""

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from reltest import _checks
from reltest._checks import Array
from reltest.plans import limiting_quality_plan, stepwise_plan
from reltest.published.ledger import Entry, Exhibit, Misprint

_CHAPTER = "05-stepwise-acceptance"
# The report does not number its tables. These are the three of Section 7, in order.
EXHIBITS = (
    Exhibit("Figure 1", "A test's path and the acceptance staircase", "reconstructed", _CHAPTER),
    Exhibit("Table 1", "The times of the steps", "recomputed", _CHAPTER),
    Exhibit("Table 2", "Acceptance at each step, at the required MTBF", "recomputed", _CHAPTER),
    Exhibit("Table 3", "The same at twice and three times that MTBF", "recomputed", _CHAPTER),
)

MISPRINTS = (
    Misprint(
        "Section 1",
        "rejected if c failures occur before time T",
        "rejected if c + 1 failures occur before time T",
        "The same sentence, and Eq 1, accept with c failures.",
    ),
)

_MOST_STEPS = 60
_TIMES = ("2.3", "3.9", "5.3", "6.7", "8.0", "9.3", "10.6")
# For each multiple of the required MTBF: its table, the chance of each step, and their total.
_CHANCES = (
    (1, "Table 2", "0.1003 0.0466 0.0316 0.0222 0.0180 0.0146 0.0120", "0.2453"),
    (2, "Table 3", "0.3166 0.1644 0.1102 0.0804 0.0615 0.0482 0.0384", "0.8197"),
    (3, "Table 3", "0.4646 0.2096 0.1189 0.0725 0.0460 0.0298 0.0195", "0.9609"),
)


def step_probabilities(times: ArrayLike, mtbf: float) -> Array:
    """The chance that a stepwise test accepts at each step, by the report's Eq 16.

    The determinant's terms cancel heavily, so it is expanded in exact fractions. It shares no
    code with `reltest.Plan`, and so is a check on ``accept_probability_by_failures``.

    Parameters
    ----------
    times : array_like
        The total times that accept with 0, 1, 2, ... failures: at most 60, and never falling.
    mtbf : float
        The true MTBF.

    Examples
    --------
    >>> from reltest.published.arc import step_probabilities
    >>> step_probabilities([2300, 3900, 5300], mtbf=1000).round(4).tolist()
    [0.1003, 0.0466, 0.0316]
    """
    steps, theta = _checks.positive_array(times, "times", ndim=1), _checks.positive(mtbf, "mtbf")
    if not 1 <= steps.size <= _MOST_STEPS:
        raise ValueError(
            f"times must have from 1 to {_MOST_STEPS} entries, got {steps.size:,}; "
            "for more, use Plan.accept_probability_by_failures"
        )
    if np.any(np.diff(steps) < 0):
        raise ValueError("times must not fall; list them in order of the failures allowed")
    means = (steps / theta).tolist()
    # Only ones lie below the diagonal, so each determinant expands along its last column into
    # the earlier ones. Row i of column r holds comb(r, i) * means[i] ** (r - i).
    minors = [Fraction(1)]
    for r in range(1, steps.size):
        terms = (math.comb(r, i) * (-Fraction(means[i])) ** (r - i) * minors[i] for i in range(r))
        minors.append(-sum(terms, Fraction(0)))
    logs = np.array([math.log(minor.numerator) - math.log(minor.denominator) for minor in minors])
    chances: Array = np.exp(logs - means - [math.lgamma(r + 1) for r in range(steps.size)])
    return chances


def _fixed_example() -> Iterator[Entry]:
    place, plan = "Section 3", limiting_quality_plan(1000, 0.1, allowed_failures=4)
    time, needed = plan.max_time, plan.mtbf_to_pass(0.9)
    upper, lower = 2 * time / 1000, 2 * time / needed
    three = "Given to three significant figures."
    yield Entry(place, "Upper 10% point of chi-square(10)", "15.9871", upper, "The last digit.")
    yield Entry(place, "Upper 90% point of chi-square(10)", "4.86518", lower)
    yield Entry(place, "Test time with c = 4 (h)", "7990", time, three, via=round(time, -1))
    yield Entry(place, "MTBF to pass / required MTBF", "3.29", needed / 1000)
    yield Entry(place, "The same, in the text", "3.3", needed / 1000)
    yield Entry(place, "MTBF to pass (h)", "3290", needed, three, via=round(needed, -1))


def entries() -> Iterator[Entry]:
    """Every result that the report prints, recomputed."""
    yield from _fixed_example()
    plan = stepwise_plan(1, 0.1, 6)
    for r, (printed, time) in enumerate(zip(_TIMES, plan.accept_times, strict=True)):
        note, right = ("Table 2 follows from the wrong value.", "10.5") if r == 6 else ("", None)
        yield Entry(
            "Table 1", f"Time of step {r} / required MTBF", printed, time, note, right=right
        )

    for mtbf, place, row, total in _CHANCES:
        if mtbf == 1:
            used, note = np.array(_TIMES, dtype=float), "Follows from the times as Table 1 has them"
        else:
            used, note = plan.accept_times.round(2), "Follows from the times to two decimals"
        exact, theirs = plan.accept_probability_by_failures(mtbf), step_probabilities(used, mtbf)
        at = f"at {mtbf} x the required MTBF"
        for r, printed in enumerate(row.split()):
            what = f"Acceptance at step {r}, {at}"
            yield Entry(place, what, printed, exact[r], f"{note}.", via=theirs[r])
        summed, note = theirs.round(4).sum(), f"{note}, summed after rounding."
        yield Entry(place, f"Acceptance {at}", total, exact.sum(), note, via=summed)
        if mtbf == 1:
            yield Entry("Section 7", "True consumer's risk", "24.5%", exact.sum(), note, via=summed)
