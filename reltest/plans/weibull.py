"""Tests of mean life when lives are Weibull with a known shape.

If a life t is Weibull with shape k, then t**k is exponential. So a clock that runs as each
unit's age to the power k sees a constant failure rate, and any `Plan` is exact on that clock.
"""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from reltest import _checks
from reltest._bounds import Bounds
from reltest._checks import Array
from reltest._display import Summary, num, plural
from reltest._roots import solve_increasing
from reltest.plans import _describe
from reltest.plans._unit_histories import REPAIRS, Histories, check_shape, check_units
from reltest.plans.decision import Decision
from reltest.plans.optimal import optimal_plan
from reltest.plans.plan import Plan

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_OLDEST = 1e9
_AXIS = "Total equivalent time"


@dataclass(frozen=True, repr=False)
class WeibullPlan(Summary):
    """A plan read on the clock that makes Weibull lives of a known shape exponential.

    A unit of age t has gathered the equivalent time ``theta1 * (t / eta1) ** shape``, where eta1
    is the Weibull scale whose mean life is theta1. The sum over all units takes the place of
    total test time. The risks are exact for any number of units, if `shape` and `repair` are
    right and every unit starts new.

    Parameters
    ----------
    plan : Plan
        The boundaries, in equivalent time. Its theta1 is the lower mean life.
    shape : float
        The Weibull shape, from 0.2 to 10. Above 1 the units wear out.
    repair : {"renew", "minimal", "none"}
        After a failure the unit is as good as new and its age returns to zero; or it is as bad
        as it was and its age runs on; or it leaves the test, which then needs at least
        ``plan.max_failures`` units. Mean life is always that to a new unit's first failure.

    Examples
    --------
    >>> plan = rt.plans.WeibullPlan(rt.standard_plan("III-D", theta1=1000), shape=2)
    >>> round(plan.theta0), round(plan.true_alpha, 3)
    (1414, 0.128)
    >>> plan.decide([[900], [], []], running_time=1800).verdict
    'accept'
    """

    plan: Plan
    shape: float
    _: KW_ONLY
    repair: str = "renew"

    def __post_init__(self) -> None:
        if _checks.instance(self.plan, "plan", Plan).theta1 is None:
            raise ValueError("plan must have a theta1, which becomes the lower mean life")
        self._check_age(self.plan.max_time, "the plan's max_time")
        repair = _checks.one_of(self.repair, "repair", REPAIRS)
        vars(self).update(shape=check_shape(self.shape), repair=repair)

    @property
    def theta1(self) -> float:
        """The lower (poor) mean life."""
        return self.plan.theta1 or math.nan

    @property
    def theta0(self) -> float | None:
        """The upper (good) mean life; None if `plan` has no theta0."""
        return self.plan.theta0 and self._mean_life(self.plan.theta0)

    @property
    def true_alpha(self) -> float | None:
        """The exact chance of rejecting at mean life theta0."""
        return self.plan.true_alpha

    @property
    def true_beta(self) -> float | None:
        """The exact chance of accepting at mean life theta1."""
        return self.plan.true_beta

    @property
    def _scale(self) -> float:
        return self.theta1 / math.gamma(1 + 1 / self.shape)

    def _mean_life(self, mtbf: float) -> float:
        return self.theta1 * math.pow(mtbf / self.theta1, 1 / self.shape)

    def _mtbf(self, mean_life: ArrayLike) -> Array:
        """The MTBF on the equivalent clock, held where every probability has long been 0 or 1."""
        power = self.shape * np.log(_checks.positive_array(mean_life, "mean_life") / self.theta1)
        mtbf = self.theta1 * np.exp(np.clip(power, -200, 200))
        return np.asarray(np.clip(mtbf, _checks.SMALLEST, _checks.LARGEST))

    def _equivalent(self, age: Array) -> Array:
        return np.asarray(self.theta1 * (age / self._scale) ** self.shape)

    def _check_age(self, oldest: float, name: str) -> None:
        if oldest > _OLDEST * self.theta1:
            raise ValueError(f"{name} is over {_OLDEST:g} times theta1; use one unit for both")

    def equivalent_time(self, age: ArrayLike) -> Any:
        """The equivalent time that one unit gathers in running from new to each age."""
        ages = _checks.non_negative_array(age, "age")
        self._check_age(ages.max(initial=0), "age")
        return _checks.like(self._equivalent(ages), ages)

    def accept_probability(self, mean_life: ArrayLike) -> Any:
        """The chance of acceptance at each true mean life."""
        return self.plan.accept_probability(self._mtbf(mean_life))

    def expected_failures(self, mean_life: ArrayLike) -> Any:
        """The expected number of failures at the verdict, at each true mean life."""
        return self.plan.expected_failures(self._mtbf(mean_life))

    def to_dict(self) -> dict[str, Any]:
        """Everything that defines the plan, as plain values for JSON."""
        return {"plan": self.plan.to_dict(), "shape": self.shape, "repair": self.repair}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> WeibullPlan:
        """The plan that `to_dict` described."""
        fields = _checks.record(data, "plan", cls)
        return cls(Plan.from_dict(fields.pop("plan")), **fields)

    def failure_free_time(self, units: int) -> float:
        """How long each of so many new units must run without a failure for the test to accept."""
        each = self.plan.accept_times[0] / check_units(units, self.plan, self.repair)
        return self._scale * math.pow(each / self.theta1, 1 / self.shape)

    def decide(
        self, failure_times: Iterable[ArrayLike], running_time: ArrayLike
    ) -> WeibullDecision:
        """Replay a test whose units started new together, and whose repairs took no test time.

        Parameters
        ----------
        failure_times : list of lists
            One list for each place on the test, empty if nothing failed there: the running time
            since the test began at each failure. These are not ages, and not total time.
        running_time : float or list of float
            How long the test has run; or one time for each place, if some were stopped early.
        """
        log = Histories.checked(failure_times, running_time, self.plan, self.repair)
        self._check_age(log.now, "running_time")

        def clock(time: float) -> float:
            return float(self._equivalent(log.ages(time)).sum())

        # No plan looks past its last failure, so later ones need no place on the clock.
        seen = log.failures[: self.plan.max_failures]
        decision = self.plan.decide([clock(time) for time in seen], clock(log.now))
        r, when, more = decision.failures, log.now, None

        def time_of_acceptance() -> float:
            goal = float(self.plan.accept_times[r])
            return solve_increasing(clock, goal, self.failure_free_time(log.units))

        if decision.verdict == "reject":
            when = float(seen[r - 1])
        elif decision.verdict == "accept" and decision.time < decision.total_time:
            when = min(time_of_acceptance(), log.now)
        elif decision.verdict == "continue" and log.running.any():
            more = max(time_of_acceptance() - log.now, 0.0)
        return WeibullDecision(decision.verdict, when, r, more, self, decision)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the decision chart, with equivalent time across."""
        ax = self.plan.plot(ax)
        ax.set(xlabel=_AXIS, title=self._title())
        return ax

    def _title(self) -> str:
        return f"Weibull test for shape {num(self.shape)}"

    def _facts(self) -> list[tuple[str, str]]:
        lives = f"theta1 = {num(self.theta1, 6)}"
        if self.theta0 is not None:
            lives = f"theta0 = {num(self.theta0, 6)}, {lives}"
        formula = f"{num(self.theta1, 6)} (age / {num(self._scale, 6)})^{num(self.shape)}"
        end = _describe.boundary(self.plan.max_time, up=True)
        return [
            ("mean lives", lives),
            *(fact for fact in self.plan._facts() if fact[0].endswith("risk")),
            ("a unit's equivalent time", formula),
            ("a failed unit", REPAIRS[self.repair]),
            (
                "ends at the latest by",
                f"equivalent time {end}, or failure {self.plan.max_failures}",
            ),
        ]

    def _notes(self) -> list[str]:
        return ["The risks hold only if the shape and the effect of repair are as stated."]


@dataclass(frozen=True, repr=False)
class WeibullDecision(Summary):
    """What `WeibullPlan.decide` made of a test.

    Attributes
    ----------
    verdict : str
        "accept", "reject" or "continue".
    running_time : float
        How long the test had run at the verdict; for "continue", so far.
    failures : int
        The failures up to then.
    time_to_accept : float or None
        The further running time without a failure that accepts. None if the test has ended or
        no unit is running.
    plan : WeibullPlan
        The plan that judged.

    Examples
    --------
    >>> plan = rt.plans.WeibullPlan(rt.standard_plan("III-D", theta1=1000), shape=2)
    >>> decision = plan.decide([[], [], []], running_time=1000)
    >>> decision.verdict, round(decision.time_to_accept)
    ('continue', 367)
    """

    verdict: str
    running_time: float
    failures: int
    time_to_accept: float | None
    plan: WeibullPlan
    _decision: Decision

    @property
    def equivalent_time(self) -> float:
        """The total equivalent time at `running_time`."""
        return self._decision.time

    def mean_life_bounds(self, confidence: float = 0.9, sides: str = "lower") -> Bounds:
        """Exact bounds on the mean life, as `Decision.mtbf_bounds` gives for an MTBF."""
        bounds = self._decision.mtbf_bounds(confidence, sides)
        return dataclasses.replace(
            bounds,
            quantity="Mean life",
            lower=self.plan._mean_life(bounds.lower),
            upper=self.plan._mean_life(bounds.upper),
            estimate=self.plan._mean_life(bounds.estimate),
            method=f"{bounds.method}, for Weibull shape {num(self.plan.shape)}",
        )

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the test's path on the decision chart, with equivalent time across."""
        ax = self._decision.plot(ax)
        ax.set(xlabel=_AXIS, title=self._title())
        return ax

    def _title(self) -> str:
        when = f"running time {num(self.running_time, 5)} with {plural(self.failures, 'failure')}"
        return f"{self.verdict.capitalize()} at {when}"

    def _facts(self) -> list[tuple[str, str]]:
        facts = [("plan", self.plan._title()), ("equivalent time", num(self.equivalent_time, 5))]
        if self.time_to_accept is not None:
            more = _describe.boundary(self.time_to_accept, up=True)
            facts.append(("to accept", f"{more} more running time without a failure"))
        return facts


def weibull_plan(
    theta0: float, theta1: float, alpha: float, beta: float, *, shape: float, repair: str = "renew"
) -> WeibullPlan:
    """The `optimal_plan`, in equivalent time, for two mean lives and a known Weibull shape.

    On the equivalent clock the discrimination ratio is ``(theta0 / theta1) ** shape``. To use
    another kind of plan with that ratio, pass it to `WeibullPlan`, which also explains `repair`.

    Examples
    --------
    >>> plan = rt.plans.weibull_plan(2000, 1000, 0.1, 0.1, shape=2)
    >>> plan.plan.theta0, plan.true_alpha <= 0.1, plan.true_beta <= 0.1
    (4000.0, True, True)
    """
    theta0, theta1, alpha, beta = _checks.requirement(theta0, theta1, alpha, beta)
    shape, repair = check_shape(shape), _checks.one_of(repair, "repair", REPAIRS)
    ratio = (theta0 / theta1) ** shape
    if ratio > 1e9:
        raise ValueError("(theta0 / theta1) ** shape can be at most 1e9; move theta0 nearer theta1")
    return WeibullPlan(optimal_plan(theta1 * ratio, theta1, alpha, beta), shape, repair=repair)
