"""Judging a log against a plan, and the bounds on the MTBF that allow for the plan."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from reltest import _checks
from reltest._bounds import Bounds, tails
from reltest._display import Summary, num, plural
from reltest._roots import solve_increasing
from reltest.plans import _plots
from reltest.plans._describe import boundary

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from reltest.plans.plan import Plan

# Times summed from a log carry round-off. Two that agree to twelve digits are the same time.
_TIE = 1 + 1e-12


@dataclass(frozen=True, repr=False)
class Decision(Summary):
    """What `Plan.decide` made of a log.

    Attributes
    ----------
    verdict : str
        "accept", "reject" or "continue".
    time : float
        The total test time of the verdict; for "continue", the time so far.
    failures : int
        The failures up to that time.
    plan : Plan
        The plan that judged the log.
    failure_times : tuple of float
        Every failure in the log, in order, with any that came after the verdict.
    total_time : float
        The total time in the log.

    Examples
    --------
    >>> decision = rt.standard_plan("III-D", theta1=100).decide([130, 410.5], total_time=600)
    >>> decision.verdict, decision.time_to_accept, decision.next_rejection
    ('continue', 118.0, (7, 624.0))
    """

    verdict: str
    time: float
    failures: int
    plan: Plan
    failure_times: tuple[float, ...]
    total_time: float

    @property
    def time_to_accept(self) -> float | None:
        """The further failure-free total time that accepts; None once the test has ended."""
        if self.verdict != "continue":
            return None
        return float(self.plan.accept_times[self.failures]) - self.time

    @property
    def next_rejection(self) -> tuple[int, float] | None:
        """The soonest way to reject, as (r, t) for failure r at or before total time t.

        None once the test has ended.
        """
        if self.verdict != "continue":
            return None
        for r in range(self.failures + 1, self.plan.max_failures):
            if _rejects(self.plan, r, self.time):
                return r, float(self.plan.reject_times[r])
        return self.plan.max_failures, self.plan.max_time

    def mtbf_bounds(self, confidence: float = 0.9, sides: str = "lower") -> Bounds:
        """Exact confidence bounds on the MTBF that allow for the plan's stopping rule.

        Outcomes are ordered from best to worst: acceptance with few failures, acceptance with
        many, late rejection, early rejection. The lower bound is the MTBF at which an outcome
        at least this good has probability 1 - `confidence`; the upper bound mirrors it.

        A test that is still running is treated as if it had been due to stop now. That is
        exact if the moment of looking was not chosen because of the failures seen.

        Parameters
        ----------
        confidence : float
            The confidence level, as a fraction.
        sides : {"lower", "upper", "two"}
            Which bounds to give. "two" leaves half of 1 - `confidence` in each tail.
        """
        confidence, sides, tail = tails(confidence, sides)

        def mtbf_at(level: float, failures: int) -> float:
            if failures < 0:
                return math.inf
            if self.time < _checks.SMALLEST:
                return 0.0
            chance = self.plan._engine.no_worse_than
            return solve_increasing(
                lambda mtbf: float(chance(self.time, failures, np.array([mtbf]))[0]),
                level,
                self.time / (failures + 1),
            )

        # A rejection ties with no other outcome, so "at least as good" is "not yet rejected".
        as_good = self.failures - (self.verdict == "reject")
        upper = math.inf if sides == "lower" else mtbf_at(1 - tail, self.failures - 1)
        return Bounds(
            lower=0.0 if sides == "upper" else mtbf_at(tail, as_good),
            upper=upper,
            estimate=self.time / self.failures if self.failures else math.inf,
            confidence=confidence,
            sides=sides,
            method="exact, allowing for the plan's stopping rule",
        )

    def to_dict(self) -> dict[str, Any]:
        """The verdict and what would end a running test, as plain values for JSON."""
        rejection = self.next_rejection
        return {
            "verdict": self.verdict,
            "time": self.time,
            "failures": self.failures,
            "time_to_accept": self.time_to_accept,
            "next_rejection": rejection and {"failure": rejection[0], "by_time": rejection[1]},
        }

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the test's path on the plan's decision chart."""
        return _plots.path(self, ax)

    def _title(self) -> str:
        when = f"total time {num(self.time, 6)} with {plural(self.failures, 'failure')}"
        return f"{self.verdict.capitalize()} at {when}"

    def _facts(self) -> list[tuple[str, str]]:
        facts = [("plan", self.plan._title())]
        if self.time_to_accept is not None and self.next_rejection is not None:
            r, by = self.next_rejection
            more = boundary(self.time_to_accept, up=True)
            goal = boundary(self.plan.accept_times[self.failures], up=True)
            extra = plural(r - self.failures, "more failure")
            facts += [
                ("to accept", f"{more} more total time without a failure, reaching {goal}"),
                (
                    "to reject",
                    f"{extra} by total time {boundary(by, up=False)}, unless accepted first",
                ),
            ]
        return facts

    def _notes(self) -> list[str]:
        later = len(self.failure_times) - self.failures
        if not later and self.total_time <= self.time * _TIE:
            return []
        more = f" and has {plural(later, 'more failure')}" if later else ""
        return [
            f"The log runs on to {num(self.total_time, 6)}{more}. "
            "What follows the first boundary reached does not change the verdict."
        ]


def _rejects(plan: Plan, r: int, time: float) -> bool:
    """Whether failure number r, at this total time, rejects."""
    return r == plan.max_failures or bool(0 < plan.reject_times[r] * _TIE >= time)


def replay(plan: Plan, failure_times: ArrayLike, total_time: float) -> Decision:
    """Walk through a log in order of time until it reaches a boundary."""
    times = np.sort(_checks.non_negative_array(failure_times, "failure_times", ndim=1)).tolist()
    total = _checks.non_negative(total_time, "total_time")
    if times and times[-1] > total * _TIE:
        raise ValueError(
            f"failure_times holds {times[-1]:g}, which is after total_time ({total:g}); "
            "both must be total test time, summed over all units"
        )

    def decided(verdict: str, time: float, failures: int) -> Decision:
        return Decision(verdict, float(time), failures, plan, tuple(times), total)

    for r, time in enumerate(times):
        if time > plan.accept_times[r] * _TIE:
            return decided("accept", plan.accept_times[r], r)
        if _rejects(plan, r + 1, time):
            return decided("reject", time, r + 1)
    if total * _TIE >= plan.accept_times[len(times)]:
        return decided("accept", plan.accept_times[len(times)], len(times))
    return decided("continue", total, len(times))
