"""Confidence bounds on a constant MTBF."""

import math

from scipy import special

from reltest import _checks
from reltest._bounds import Bounds, tails


def mtbf_bounds(
    total_time: float,
    failures: int,
    confidence: float = 0.9,
    sides: str = "lower",
    terminated: str = "time",
) -> Bounds:
    """Chi-square bounds on the MTBF after a test whose end was fixed beforehand.

    The failure rate is taken to be constant. After a sequential test use
    ``decision.mtbf_bounds()``, which allows for the stopping rule.

    Parameters
    ----------
    total_time : float
        Test time summed over all units.
    failures : int
        The number of failures in that time.
    confidence : float
        The confidence level, as a fraction.
    sides : {"lower", "upper", "two"}
        One bound, or an interval with equal chances beyond each end.
    terminated : {"time", "failure"}
        Whether the test stopped at a set time or at a set number of failures.

    Returns
    -------
    Bounds
        With no failures the estimate and the upper bound are infinite.

    Examples
    --------
    >>> round(rt.estimation.mtbf_bounds(1000, 2).lower, 1)
    187.9
    >>> both = rt.estimation.mtbf_bounds(1000, 2, sides="two")
    >>> round(both.lower, 1), both.estimate, round(both.upper, 1)
    (158.8, 500.0, 2814.0)
    """
    time = _checks.positive(total_time, "total_time")
    r = _checks.count(failures, "failures", most=10**12)
    confidence, sides, tail = tails(confidence, sides)
    terminated = _checks.one_of(terminated, "terminated", ("time", "failure"))
    if terminated == "failure" and r == 0:
        raise ValueError(
            "failures must be at least 1 for a test that stopped at a failure; "
            "with none, use terminated='time'"
        )
    lower, upper = 0.0, math.inf
    if sides != "upper":
        lower = time / float(special.gammainccinv(r + (terminated == "time"), tail))
    if sides != "lower" and r > 0:
        upper = time / float(special.gammaincinv(r, tail))
    estimate = time / r if r else math.inf
    method = f"chi-square, {terminated}-terminated"
    return Bounds(lower, upper, estimate, confidence, sides, method=method)
