"""From a requirement, a facility and a deadline to a ranked short list of plans."""

from __future__ import annotations

import dataclasses
import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from reltest import _checks
from reltest._display import Summary, Table, num, percent, plural
from reltest.plans import _checklist, _planning_plots, _short_list
from reltest.plans.cost import Stakes, plan_cost
from reltest.plans.facility import Facility, money
from reltest.plans.fixed import fixed_plan
from reltest.plans.plan import Plan

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Round-off must not turn a limit that is met exactly into one that is missed.
_TIE = 1 + 1e-12


def mission_mtbf(mission_time: float, reliability: ArrayLike) -> Any:
    """The MTBF at which a mission of this length succeeds with the given probability.

    Examples
    --------
    >>> rt.plans.mission_mtbf(10, [0.99, 0.98]).round()
    array([995., 495.])
    """
    time, chance = (
        _checks.positive(mission_time, "mission_time"),
        _checks.array(reliability, "reliability"),
    )
    for extreme in (chance.min(initial=0.5), chance.max(initial=0.5)):
        _checks.probability(extreme, "reliability")
    return _checks.like(-time / np.log(chance), chance)


@dataclass(frozen=True, repr=False)
class Candidate(Summary):
    """One plan on a short list, judged at the requirement's own MTBFs.

    Attributes
    ----------
    plan : Plan
        The plan. A standard one is scaled to theta1, and carries the requirement's theta0.
    kind : str
        "optimal", "fixed" or "standard".
    meets_risks, fits_calendar : bool
        Whether both true risks are within those asked for, and the longest test within the limit.
    expected_days, longest_days : float
        Calendar days to the verdict: on average at the planning MTBF, and at most.
    testing_cost, cost : float
        The expected cost of the test, and that with the wrong verdicts added if stakes were given.
    reasons : tuple of str
        Why it stands where it does.

    Examples
    --------
    >>> first = rt.plans.select_plan(300, 100, 0.2, 0.2, rt.plans.Facility(2)).candidates[0]
    >>> first.kind, first.qualifies
    ('optimal', True)
    """

    plan: Plan
    kind: str
    meets_risks: bool
    fits_calendar: bool
    expected_days: float
    longest_days: float
    testing_cost: float
    cost: float
    reasons: tuple[str, ...] = ()

    @property
    def qualifies(self) -> bool:
        """Whether it meets both the risks and the calendar."""
        return self.meets_risks and self.fits_calendar

    @property
    def _standing(self) -> str:
        missed = [("risks", self.meets_risks), ("calendar", self.fits_calendar)]
        return (
            "qualifies"
            if self.qualifies
            else "misses " + ", ".join(w for w, ok in missed if not ok)
        )

    def _title(self) -> str:
        return f"{self.plan.name}: {self._standing}"

    def _facts(self) -> list[tuple[str, str]]:
        days = f"{num(self.expected_days, 3)} expected, {num(self.longest_days, 3)} at most"
        return [*self.plan._facts(), ("calendar days", days)]

    def _notes(self) -> list[str]:
        return [" ".join(self.reasons), *self.plan._notes()]


@dataclass(frozen=True, repr=False)
class Selection(Summary):
    """A ranked short list, as `select_plan` returns it. It also holds that function's arguments.

    Attributes
    ----------
    candidates : tuple of Candidate
        Best first. Those that qualify come before all that do not.

    Examples
    --------
    >>> short_list = rt.plans.select_plan(300, 100, 0.2, 0.2, rt.plans.Facility(2), max_days=3)
    >>> short_list.best is None, short_list.units_needed
    (True, 6)
    """

    theta0: float
    theta1: float
    alpha: float
    beta: float
    facility: Facility
    max_days: float | None
    stakes: Stakes | None
    predicted_mtbf: float | None
    candidates: tuple[Candidate, ...] = ()

    @property
    def best(self) -> Plan | None:
        """The first plan, or None if no plan meets both the risks and the calendar."""
        return self.candidates[0].plan if self.candidates[0].qualifies else None

    @property
    def units_needed(self) -> int:
        """The fewest units with which a listed plan within both risks fits the calendar."""
        return max(1, math.ceil(self._least_time / self._limit * self.facility.units / _TIE))

    @property
    def _least_time(self) -> float:
        return min(c.plan.max_time for c in self.candidates if c.meets_risks)

    @property
    def _limit(self) -> float:
        return (self.max_days or math.inf) * self.facility.time_per_day

    @property
    def _mtbf(self) -> float:
        return self.predicted_mtbf or self.theta0

    @property
    def _priced(self) -> bool:
        return self.facility._has_prices or self.stakes is not None

    def checklist(self, rank: int = 1) -> Table:
        """What to verify before signing the plan of this rank, answered where arithmetic can."""
        index = _checks.count(rank, "rank", 1, len(self.candidates)) - 1
        return _checklist.checklist(self, self.candidates[index])

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw each plan's expected and longest duration against the calendar limit."""
        return _planning_plots.short_list(self, ax)

    def _assess(self, plan: Plan, kind: str) -> Candidate:
        cost = testing = self.facility.expected_cost(plan, self._mtbf)
        if self.stakes is not None:
            cost = plan_cost(plan, self.facility, self.stakes, mtbf=self._mtbf).total
        return Candidate(
            plan,
            kind,
            meets_risks=not self._risks_missed(plan),
            fits_calendar=plan.max_time <= self._limit * _TIE,
            expected_days=self.facility.calendar_days(plan.expected_time(self._mtbf)),
            longest_days=self.facility.calendar_days(plan.max_time),
            testing_cost=testing,
            cost=cost,
        )

    def _risks_missed(self, plan: Plan) -> list[str]:
        return [
            f"Its true {who} risk is {percent(true, 2 if true > asked + 1e-4 else 6)}, "
            f"above the {num(100 * asked, 8)}% asked for."
            for who, true, asked in (
                ("producer's", plan.true_alpha or 0.0, self.alpha),
                ("consumer's", plan.true_beta or 0.0, self.beta),
            )
            if true > asked * _TIE + 1e-14
        ]

    def _explain(self, candidate: Candidate, first: Candidate) -> Candidate:
        plan, reasons = candidate.plan, self._risks_missed(candidate.plan)
        if not candidate.fits_calendar:
            late = 1 - plan.stopping_time_cdf(self._limit, self._mtbf)
            reasons.append(
                f"It can run for {num(candidate.longest_days, 3)} days, and at an MTBF of "
                f"{num(self._mtbf)} h overruns the limit {percent(late)} of the time."
            )
        if candidate is first and candidate.qualifies:
            measure = "cost" if self._priced else "expected time"
            reasons.append(f"It has the least {measure} of the plans that qualify.")
        elif candidate.qualifies and candidate.cost > first.cost:
            reasons.append(f"It costs {money(candidate.cost - first.cost)} more than the first.")
        elif candidate.qualifies:
            extra = num(candidate.expected_days - first.expected_days, 2)
            reasons.append(f"On average it takes {extra} days more than the first.")
        if candidate.qualifies:
            if plan.optimality and plan.optimality.minimize == "worst":
                reasons.append("It guards best against a middling MTBF, the slowest to judge.")
            if plan.accept_times[0] == plan.max_time:
                reasons.append("Its length is known in advance, unless it rejects early.")
            if candidate.kind == "standard":
                reasons.append("A contract can cite it by name; check its table against yours.")
        return dataclasses.replace(candidate, reasons=(*reasons, *candidate.reasons))

    def _title(self) -> str:
        if self.best is None:
            return "No plan meets both the risks and the calendar"
        return f"First choice: {self.best.name}"

    def _facts(self) -> list[tuple[str, str]]:
        measure = "cost of the test" if self._priced else "expected time"
        if self.stakes is not None:
            measure += " and of its wrong verdicts"
        limit = "none"
        if self.max_days is not None:
            limit = f"{num(self.max_days)} days, or {num(self._limit)} h of total time"
        return [
            ("test MTBFs", f"theta0 = {num(self.theta0)} h, theta1 = {num(self.theta1)} h"),
            ("risks asked for", f"alpha = {num(self.alpha)}, beta = {num(self.beta)}"),
            ("calendar limit", limit),
            ("ranked by", f"{measure}, at an MTBF of {num(self._mtbf)} h"),
        ]

    def _table(self) -> Table:
        headers = ["", "plan", "standing", "true alpha", "true beta", "mean days", "most days"]
        rows = [
            (
                rank,
                c.plan.name,
                c._standing,
                percent(c.plan.true_alpha or 0.0),
                percent(c.plan.true_beta or 0.0),
                f"{c.expected_days:.1f}",
                f"{c.longest_days:.1f}",
                *[money(c.cost)] * self._priced,
            )
            for rank, c in enumerate(self.candidates, 1)
        ]
        return Table(headers + ["cost"] * self._priced, rows)

    def _notes(self) -> list[str]:
        notes = [f"{rank}. {' '.join(c.reasons)}" for rank, c in enumerate(self.candidates, 1)]
        if self.best is None:
            days = math.ceil(self.facility.calendar_days(self._least_time))
            notes.append(
                f"To keep both risks, test {plural(self.units_needed, 'unit')} or allow "
                f"{plural(days, 'day')}. Otherwise the risks or the MTBFs must be agreed again."
            )
        if self._mtbf < self.theta0:
            chance = percent(self.candidates[0].plan.accept_probability(self._mtbf), 0)
            notes.append(f"The prediction is below theta0: it passes plan 1 {chance} of the time.")
        if all(c.kind != "optimal" for c in self.candidates):
            notes.append("This requirement is beyond the limits of optimal_plan.")
        return notes


def _order(candidate: Candidate) -> tuple[bool, bool, float, float, float]:
    missed = not candidate.meets_risks, not candidate.fits_calendar
    return *missed, candidate.cost, candidate.expected_days, candidate.longest_days


def select_plan(
    theta0: float,
    theta1: float,
    alpha: float,
    beta: float,
    facility: Facility,
    *,
    max_days: float | None = None,
    stakes: Stakes | None = None,
    predicted_mtbf: float | None = None,
) -> Selection:
    """Rank the optimal, fixed and standard plans for a requirement, with reasons.

    A plan qualifies if its true risks are within `alpha` and `beta` and its longest test is
    within `max_days`. Those that do are ranked by cost, or by expected time if nothing has a
    price. Then come those that miss only the calendar, and last those that miss a risk.

    The list holds the shortest tests at theta0 and in the worst case, the shortest fixed test,
    the best sequential and the best fixed plan of the catalogue that keep both risks, and the
    standard schemes whose labels are nearest. If nothing qualifies, it also holds a fixed test
    that fits the calendar at the producer's expense.

    Parameters
    ----------
    theta0, theta1 : float
        The upper and lower test MTBF in hours. `mission_mtbf` finds them from reliabilities.
    alpha, beta : float
        The greatest producer's and consumer's risks.
    facility : Facility
        The units, working hours and prices.
    max_days : float, optional
        The calendar days by which the verdict must have come.
    stakes : Stakes, optional
        If given, the cost includes the wrong verdicts, as in `plan_cost`.
    predicted_mtbf : float, optional
        The MTBF at which to reckon time and cost. The default is theta0.

    Examples
    --------
    >>> theta0, theta1 = rt.plans.mission_mtbf(10, [0.99, 0.98])
    >>> lab = rt.plans.Facility(6, running_cost=50)
    >>> short_list = rt.plans.select_plan(theta0, theta1, 0.1, 0.1, lab, max_days=75)
    >>> short_list.best.name
    'Shortest test at theta0'
    >>> [c.qualifies for c in short_list.candidates if c.plan.name.startswith("III-D")]
    [False]
    """
    need = _checks.requirement(theta0, theta1, alpha, beta)
    study = Selection(
        *need,
        _checks.instance(facility, "facility", Facility),
        None if max_days is None else _checks.positive(max_days, "max_days"),
        None if stakes is None else _checks.instance(stakes, "stakes", Stakes),
        None if predicted_mtbf is None else _checks.positive(predicted_mtbf, "predicted_mtbf"),
    )
    fixed = fixed_plan(*need)
    found = [study._assess(p, "optimal") for p in _short_list.designed(fixed, need, study._limit)]
    standards = list(_short_list.standards_within(*need))
    twins = [p for p in standards if _short_list.same_table(p, fixed)]
    aliases = tuple(f"It is also {p.name}." for p in twins)
    found.append(dataclasses.replace(study._assess(fixed, "fixed"), reasons=aliases))
    within = [study._assess(p, "standard") for p in standards]
    for flat in (False, True):
        alike = (c for c in within if (c.plan.accept_times[0] == c.plan.max_time) == flat)
        found += [c for c in sorted(alike, key=_order)[:1] if c.plan not in twins]
    found += [study._assess(p, "standard") for p in _short_list.standards_by_label(*need)]
    if not any(c.qualifies for c in found):
        found += [study._assess(p, "fixed") for p in _short_list.fallback(need, study._limit)]
    ranked = sorted({c.plan.name: c for c in reversed(found)}.values(), key=_order)
    return dataclasses.replace(
        study, candidates=tuple(study._explain(c, ranked[0]) for c in ranked)
    )
