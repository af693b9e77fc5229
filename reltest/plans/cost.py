"""What a test costs with its wrong verdicts, and the test ratio at which that is least.

The model is that of Chapter V of Theall, "Sequential Reliability Tests Applied to Checkout
Equipment", which stops short of the minimum.
"""

from __future__ import annotations

import dataclasses
import math
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from reltest import _checks
from reltest._checks import Array
from reltest._display import Summary, num, percent
from reltest.plans import _planning_plots
from reltest.plans.facility import Facility, money
from reltest.plans.optimal import optimal_plan
from reltest.plans.plan import Plan

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The test ratios searched. Theall fitted his regression over the narrower range.
_RANGES = {"wald": (0.05, 0.9), "regression": (0.26, 0.72)}
_GRID = 401
_NEAR = 0.05


def regression_time(ratio: ArrayLike) -> Array:
    """Theall's Eq 11: the expected time at theta0, in multiples of it, for both risks at 10%."""
    return np.asarray(np.exp(7 * np.asarray(ratio, dtype=float) - 1.7))


def wald_time(ratio: Array, alpha: float, beta: float) -> Array:
    """Wald's approximation to the same, for any risks and for many test ratios at once."""
    evidence = (1 - alpha) * math.log((1 - alpha) / beta) - alpha * math.log((1 - beta) / alpha)
    return np.asarray(max(evidence, 0.0) / (1 / ratio - 1 + np.log(ratio)))


@dataclass(frozen=True)
class Stakes:
    """What a wrong verdict costs.

    Parameters
    ----------
    mission_time : float
        How long the equipment runs in one mission, in hours.
    lost_mission_cost : float
        The cost of one lost mission.
    missions : float
        The missions that all the accepted equipment will serve.
    loss_probability : float
        The chance that a failure of the equipment loses the mission.
    rejection_cost : float
        The cost of a rejection: rework, a second test and late delivery.

    Examples
    --------
    >>> stakes = rt.plans.Stakes(mission_time=10, lost_mission_cost=50_000, missions=200)
    >>> round(stakes.mission_loss(500))
    198013
    """

    _: KW_ONLY
    mission_time: float
    lost_mission_cost: float
    missions: float
    loss_probability: float = 1.0
    rejection_cost: float = 0.0

    def __post_init__(self) -> None:
        vars(self).update(
            mission_time=_checks.positive(self.mission_time, "mission_time"),
            lost_mission_cost=_checks.non_negative(self.lost_mission_cost, "lost_mission_cost"),
            missions=_checks.positive(self.missions, "missions"),
            loss_probability=_checks.share(self.loss_probability, "loss_probability"),
            rejection_cost=_checks.non_negative(self.rejection_cost, "rejection_cost"),
        )

    def mission_loss(self, mtbf: ArrayLike) -> Any:
        """The expected cost of all the missions lost by equipment of each MTBF."""
        theta = _checks.positive_array(mtbf, "mtbf")
        most = self.missions * self.lost_mission_cost * self.loss_probability
        return _checks.like(-most * np.expm1(-self.mission_time / theta), theta)


@dataclass(frozen=True, repr=False)
class PlanCost(Summary):
    """The three terms of a test's cost.

    Attributes
    ----------
    wrong_acceptance : float
        The consumer's risk times the missions lost by equipment of MTBF theta1.
    wrong_rejection : float
        The producer's risk times the cost of a rejection.
    testing : float
        The expected cost of the test itself.

    Examples
    --------
    >>> rt.plans.PlanCost(wrong_acceptance=40.0, wrong_rejection=10.0, testing=25.0).total
    75.0
    """

    wrong_acceptance: float
    wrong_rejection: float
    testing: float

    @property
    def total(self) -> float:
        """The sum of the three."""
        return self.wrong_acceptance + self.wrong_rejection + self.testing

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the three terms as bars."""
        return _planning_plots.cost_terms(self, ax)

    def _title(self) -> str:
        return f"Total cost {money(self.total)}"

    def _facts(self) -> list[tuple[str, str]]:
        return [
            ("risk of accepting poor equipment", money(self.wrong_acceptance)),
            ("risk of rejecting good equipment", money(self.wrong_rejection)),
            ("the test itself", money(self.testing)),
        ]


def plan_cost(
    plan: Plan, facility: Facility, stakes: Stakes, *, mtbf: float | None = None
) -> PlanCost:
    """The cost of a plan with both its wrong verdicts, from its true risks and expected time.

    Each wrong verdict is priced as if the MTBF that makes it wrong were certain. So the total
    is a score for comparing plans, and not a forecast of spending.

    Parameters
    ----------
    plan : Plan
        A plan in hours, with both theta0 and theta1.
    facility, stakes : Facility, Stakes
        The prices of testing and of wrong verdicts.
    mtbf : float, optional
        The true MTBF at which to price the test itself. The default is theta0.

    Examples
    --------
    >>> lab = rt.plans.Facility(4, running_cost=50)
    >>> stakes = rt.plans.Stakes(mission_time=1, lost_mission_cost=50_000, missions=200)
    >>> cost = rt.plans.plan_cost(rt.standard_plan("III-D", theta1=100), lab, stakes)
    >>> round(cost.wrong_acceptance), round(cost.testing)
    (12752, 12794)
    """
    alpha, beta = _checks.instance(plan, "plan", Plan).true_alpha, plan.true_beta
    _checks.instance(facility, "facility", Facility)
    _checks.instance(stakes, "stakes", Stakes)
    if alpha is None or beta is None or plan.theta0 is None or plan.theta1 is None:
        raise ValueError("plan must have both theta0 and theta1, at which its risks are priced")
    return PlanCost(
        beta * stakes.mission_loss(plan.theta1),
        alpha * stakes.rejection_cost,
        facility.expected_cost(
            plan, plan.theta0 if mtbf is None else _checks.positive(mtbf, "mtbf")
        ),
    )


@dataclass(frozen=True, repr=False)
class CostCurve(Summary):
    """The cost against the test ratio theta1/theta0, as `least_cost_ratio` returns it.

    Examples
    --------
    >>> lab = rt.plans.Facility(4, running_cost=50)
    >>> stakes = rt.plans.Stakes(mission_time=10, lost_mission_cost=50_000, missions=2000)
    >>> curve = rt.plans.least_cost_ratio(1000, 0.1, 0.1, lab, stakes)
    >>> round(curve.total(0.3) / curve.cost.total, 2)
    1.29
    """

    theta0: float
    alpha: float
    beta: float
    facility: Facility
    stakes: Stakes
    method: str

    def _terms(self, ratio: Array) -> tuple[Array, Array, Array]:
        regression = self.method == "regression"
        failures = regression_time(ratio) if regression else wald_time(ratio, self.alpha, self.beta)
        return (
            self.beta * np.asarray(self.stakes.mission_loss(self.theta0 * ratio)),
            np.full(ratio.shape, self.alpha * self.stakes.rejection_cost),
            self.facility._bill(self.theta0 * failures, failures),
        )

    @property
    def searched(self) -> tuple[float, float]:
        """The least and greatest test ratio considered."""
        return _RANGES[self.method]

    def total(self, ratio: ArrayLike) -> Any:
        """The total cost at each test ratio within `searched`."""
        x, (low, high) = _checks.array(ratio, "ratio"), self.searched
        if np.any((x < low - 1e-12) | (x > high + 1e-12)):
            raise ValueError(
                f"ratio is theta1/theta0, and must be from {low} to {high} "
                f"with method={self.method!r}"
            )
        return _checks.like(np.sum(self._terms(x), axis=0), x)

    @cached_property
    def ratio(self) -> float:
        """The test ratio theta1/theta0 of least cost."""
        # Fixed charges would only blunt the comparison. The curve can have two dips, so the
        # whole range is scanned before closing in.
        facility = dataclasses.replace(self.facility, setup_cost=0, unit_cost=0)
        varying, (low, high) = dataclasses.replace(self, facility=facility), self.searched
        for _ in range(3):
            grid = np.linspace(low, high, _GRID)
            accepting, _, testing = varying._terms(grid)
            best = int(np.argmin(accepting + testing))
            low, high = grid[max(best - 1, 0)], grid[min(best + 1, _GRID - 1)]
        return float(grid[best])

    @property
    def theta1(self) -> float:
        """The lower test MTBF of least cost."""
        return self.ratio * self.theta0

    @property
    def cost(self) -> PlanCost:
        """The three terms at `ratio`, by the approximation that `method` names."""
        return PlanCost(*map(float, self._terms(np.array(self.ratio))))

    @property
    def at_edge(self) -> bool:
        """Whether the cost is still falling where the search ends."""
        return self.ratio in self.searched

    def near_least(self, excess: float = _NEAR) -> tuple[float, float]:
        """The stretch of ratios about `ratio` that costs at most the fraction `excess` more."""
        from scipy.optimize import brentq

        ceiling = self.cost.total * (1 + _checks.probability(excess, "excess"))

        def reach(edge: float) -> float:
            grid = np.linspace(self.ratio, edge, _GRID)
            for i in np.flatnonzero(self.total(grid) > ceiling)[:1]:
                return float(brentq(lambda x: self.total(x) / ceiling - 1, grid[i - 1], grid[i]))
            return edge

        return reach(self.searched[0]), reach(self.searched[1])

    def with_stakes_times(self, factor: float) -> CostCurve:
        """The same study if a lost mission cost `factor` times as much."""
        cost = _checks.positive(factor, "factor") * self.stakes.lost_mission_cost
        stakes = dataclasses.replace(self.stakes, lost_mission_cost=cost)
        return dataclasses.replace(self, stakes=stakes)

    def plan(self) -> Plan:
        """The `optimal_plan` for `theta1` to three digits. `plan_cost` prices it exactly."""
        return optimal_plan(self.theta0, float(f"{self.theta1:.3g}"), self.alpha, self.beta)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the total and its terms against the test ratio."""
        return _planning_plots.cost_curve(self, ax)

    def plot_sensitivity(self, ax: Axes | None = None) -> Axes:
        """Draw how the best ratio moves if the cost of a lost mission was misjudged."""
        return _planning_plots.cost_sensitivity(self, _NEAR, ax)

    def _title(self) -> str:
        return f"Least cost at theta1/theta0 = {self.ratio:.3f}"

    def _facts(self) -> list[tuple[str, str]]:
        low, high = self.near_least()
        mtbfs = f"theta0 = {num(self.theta0)}, theta1 = {num(self.theta1, 3)}"
        return [
            ("test MTBFs", f"{mtbfs}, d = {1 / self.ratio:.2f}"),
            *self.cost._facts(),
            ("total", money(self.cost.total)),
            (f"within {percent(_NEAR, 0)} of that", f"ratios from {low:.2f} to {high:.2f}"),
        ]

    def _notes(self) -> list[str]:
        source = "Wald's formula" if self.method == "wald" else "Theall's regression"
        notes = [f"The expected test time is approximate, from {source}."]
        if self.at_edge:
            dearer = "testing" if self.ratio == self.searched[0] else "the stakes"
            notes.append(
                f"This is the edge of the ratios searched, and not a true minimum: the cost of "
                f"{dearer} dominates throughout. Let the need or the calendar choose theta1."
            )
        return notes


def least_cost_ratio(
    theta0: float,
    alpha: float,
    beta: float,
    facility: Facility,
    stakes: Stakes,
    *,
    method: str = "wald",
) -> CostCurve:
    """The test ratio theta1/theta0 at which a sequential test and its wrong verdicts cost least.

    With theta0 and both risks held, a higher theta1 lets less harm through and takes longer to
    test. The cost is that of `plan_cost`, with the expected time from a smooth approximation.

    Parameters
    ----------
    theta0 : float
        The upper test MTBF, in hours.
    alpha, beta : float
        The producer's and consumer's risks.
    facility, stakes : Facility, Stakes
        The prices of testing and of wrong verdicts.
    method : {"wald", "regression"}
        Wald's formula, over ratios from 0.05 to 0.9; or Theall's regression, which holds for
        ratios from 0.26 to 0.72 and both risks at 0.1.

    Examples
    --------
    >>> lab = rt.plans.Facility(4, running_cost=50)
    >>> stakes = rt.plans.Stakes(mission_time=10, lost_mission_cost=50_000, missions=2000)
    >>> round(rt.plans.least_cost_ratio(1000, 0.1, 0.1, lab, stakes).ratio, 2)
    0.48
    """
    theta0, (alpha, beta) = _checks.positive(theta0, "theta0"), _checks.risks(alpha, beta)
    method = _checks.one_of(method, "method", _RANGES)
    _checks.instance(stakes, "stakes", Stakes)
    if _checks.instance(facility, "facility", Facility).spare_cost:
        raise ValueError(
            "facility has a spare_cost, but the spares needed depend on where a plan is "
            "truncated; set it to 0 here, and price the final plan with plan_cost"
        )
    if not (facility.hourly_cost or facility.repair_cost):
        raise ValueError("facility must charge for time or for repairs; give it a running_cost")
    if method == "regression" and not np.allclose([alpha, beta], 0.1, rtol=1e-9, atol=0):
        raise ValueError("method='regression' holds only for alpha = beta = 0.1; use 'wald'")
    _checks.positive(theta0 * _RANGES[method][0], "the least theta1 that theta0 implies")
    return CostCurve(theta0, alpha, beta, facility, stakes, method)
