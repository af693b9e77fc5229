"""One immutable plan for every test of one MTBF."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from reltest import _checks
from reltest._checks import Array
from reltest._display import Summary, Table
from reltest._roots import solve_increasing
from reltest.plans import _describe, _plots
from reltest.plans._engine import Engine
from reltest.plans._staircases import check_staircases, tidy
from reltest.plans.decision import Decision, replay

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class Optimality:
    """How near a plan from `optimal_plan` is to the best that any test could do.

    Attributes
    ----------
    minimize : str
        The objective: "theta0", "average" or "worst".
    expected_time : float
        The plan's value of that objective.
    lower_bound : float
        A value that no test within the same risks and time limit can beat, unless it may reject
        before any failure.

    Examples
    --------
    >>> rt.optimal_plan(200, 100, 0.2, 0.2).optimality.gap < 0.005
    True
    """

    minimize: str
    expected_time: float
    lower_bound: float

    def __post_init__(self) -> None:
        _checks.one_of(self.minimize, "minimize", ("theta0", "average", "worst"))
        _checks.positive(self.expected_time, "expected_time")
        _checks.positive(self.lower_bound, "lower_bound")

    @property
    def gap(self) -> float:
        """The fraction by which the expected time exceeds the lower bound."""
        return self.expected_time / self.lower_bound - 1


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Plan(Summary):
    """A test of one MTBF: two staircases in the plane of total test time and failures.

    Every figure that a plan gives is exact for a constant failure rate, to 1e-9.

    Parameters
    ----------
    accept_times : array_like
        R times, for r = 0..R-1 failures. Reaching ``accept_times[r]`` with r failures accepts.
        A failure exactly at an accept time counts first. R is at most 5,000.
    reject_times : array_like
        R times. The r-th failure at or before ``reject_times[r]`` rejects; 0 means that it
        cannot. Failure R always rejects.
    theta0, theta1 : float, optional
        The upper (good) and lower (poor) test MTBF, at which the true risks are computed.
    alpha, beta : float, optional
        The nominal producer's and consumer's risks. They are shown, and never computed with.
    name, provenance : str, optional
        What the plan is called, and where it comes from.
    optimality : Optimality, optional
        Set by `optimal_plan`.

    Examples
    --------
    >>> plan = rt.Plan([172, 310, 450], [0, 0, 0], theta0=200, theta1=100)
    >>> round(plan.true_alpha, 3), round(plan.true_beta, 3)
    (0.293, 0.299)
    >>> plan.decide([90], total_time=350).verdict
    'accept'
    """

    accept_times: Array
    reject_times: Array
    theta0: float | None
    theta1: float | None
    alpha: float | None
    beta: float | None
    name: str
    provenance: str
    optimality: Optimality | None

    def __init__(
        self,
        accept_times: ArrayLike,
        reject_times: ArrayLike,
        theta0: float | None = None,
        theta1: float | None = None,
        *,
        alpha: float | None = None,
        beta: float | None = None,
        name: str = "",
        provenance: str = "",
        optimality: Optimality | None = None,
    ) -> None:
        accept, reject = check_staircases(accept_times, reject_times)
        if theta0 is not None and theta1 is not None:
            _checks.mtbf_pair(theta0, theta1)
        if not isinstance(optimality, Optimality | None):
            raise ValueError("optimality must be an Optimality or None")
        vars(self).update(
            accept_times=accept,
            reject_times=reject,
            theta0=None if theta0 is None else _checks.positive(theta0, "theta0"),
            theta1=None if theta1 is None else _checks.positive(theta1, "theta1"),
            alpha=None if alpha is None else _checks.risk(alpha, "alpha"),
            beta=None if beta is None else _checks.risk(beta, "beta"),
            name=_checks.text(name, "name"),
            provenance=_checks.text(provenance, "provenance"),
            optimality=optimality,
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Plan) and self.to_dict() == other.to_dict()

    def __hash__(self) -> int:
        return hash((self.accept_times.tobytes(), self.theta0, self.theta1))

    def __reduce__(self) -> tuple[Any, ...]:
        """Copies are built afresh, so that their arrays are read-only too."""
        return type(self).from_dict, (self.to_dict(),)

    @cached_property
    def _engine(self) -> Engine:
        return Engine(self.accept_times, self.reject_times)

    @property
    def max_time(self) -> float:
        """The total test time by which the test has ended, whatever happens."""
        return float(self.accept_times[-1])

    @property
    def max_failures(self) -> int:
        """R, the failure that always rejects."""
        return self.accept_times.size

    @property
    def true_alpha(self) -> float | None:
        """The exact chance of rejecting at theta0; None if the plan has no theta0."""
        return None if self.theta0 is None else 1 - float(self.accept_probability(self.theta0))

    @property
    def true_beta(self) -> float | None:
        """The exact chance of accepting at theta1; None if the plan has no theta1."""
        return None if self.theta1 is None else float(self.accept_probability(self.theta1))

    def accept_probability(self, mtbf: ArrayLike) -> Any:
        """The chance of acceptance at each true MTBF: the operating characteristic."""
        theta = _checks.positive_array(mtbf, "mtbf")
        return _checks.like(self._engine.accept_probability(theta.ravel()), theta)

    def accept_probability_by_failures(self, mtbf: float) -> Array:
        """The chance of accepting with exactly r failures, for r = 0..R-1."""
        return self._engine.accept_by_failures(np.array([_checks.positive(mtbf, "mtbf")]))[:, 0]

    def expected_failures(self, mtbf: ArrayLike) -> Any:
        """The expected number of failures at the verdict, at each true MTBF."""
        theta = _checks.positive_array(mtbf, "mtbf")
        return _checks.like(self._engine.expected_failures(theta.ravel()), theta)

    def expected_time(self, mtbf: ArrayLike) -> Any:
        """The expected total test time at the verdict: the MTBF times the expected failures."""
        theta = _checks.positive_array(mtbf, "mtbf")
        return _checks.like(theta * self.expected_failures(theta), theta)

    def calendar_time(self, mtbf: ArrayLike, units: int) -> Any:
        """The expected time on the clock, with `units` running and each failure mended at once."""
        return self.expected_time(mtbf) / _checks.count(units, "units", 1)

    def stopping_time_cdf(self, time: ArrayLike, mtbf: ArrayLike) -> Any:
        """The chance that the test has ended by a total time. The arguments broadcast."""
        t, theta = _checks.non_negative_array(time, "time"), _checks.positive_array(mtbf, "mtbf")
        try:
            t, theta = np.broadcast_arrays(t, theta)
        except ValueError:
            raise ValueError("time and mtbf must have the same shape, or one be a number") from None
        running = np.empty(t.shape)
        for moment in np.unique(t):
            running[t == moment] = self._engine.running_after(moment, theta[t == moment])
        return _checks.like(np.clip(1 - running, 0, 1), t)

    def stopping_time_quantile(self, probability: float, mtbf: ArrayLike) -> Any:
        """The least total time by which the test has ended with the given probability."""
        level = _checks.probability(probability, "probability")
        theta = _checks.positive_array(mtbf, "mtbf")
        times = [self._engine.stopping_quantile(level, value) for value in theta.ravel()]
        return _checks.like(np.array(times), theta)

    def mtbf_to_pass(self, probability: float) -> float:
        """The true MTBF that a producer needs in order to pass with the given probability."""
        level = _checks.probability(probability, "probability")
        return solve_increasing(self.accept_probability, level, self.max_time / self.max_failures)

    def decide(self, failure_times: ArrayLike, total_time: float) -> Decision:
        """Replay a log, and stop at the first boundary that it reaches.

        Parameters
        ----------
        failure_times : array_like
            The total test time, summed over all units, at each relevant failure. Any order.
        total_time : float
            The total test time so far.
        """
        return replay(self, failure_times, total_time)

    def scaled(self, factor: float) -> Plan:
        """The same plan with every time and MTBF multiplied by `factor`. The risks stay."""
        k = _checks.positive(factor, "factor")
        best = self.optimality
        return dataclasses.replace(
            self,
            accept_times=tidy(k * self.accept_times),
            reject_times=tidy(k * self.reject_times),
            theta0=self.theta0 and float(tidy(k * self.theta0)),
            theta1=self.theta1 and float(tidy(k * self.theta1)),
            optimality=best
            and Optimality(best.minimize, k * best.expected_time, k * best.lower_bound),
        )

    def decision_table(self) -> Table:
        """One row for each number of failures: when it rejects, and when it accepts.

        A time with many digits is shown to six, accept times rounded up and reject times down,
        so a verdict read from the table is always the plan's own.
        """
        return _describe.decision_table(self)

    def to_dict(self) -> dict[str, Any]:
        """Everything that defines the plan, as plain values for JSON."""
        lists = {key: getattr(self, key).tolist() for key in ("accept_times", "reject_times")}
        return dataclasses.asdict(self) | lists

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Plan:
        """The plan that `to_dict` described."""
        fields = _checks.record(data, "plan", cls, required=("accept_times", "reject_times"))
        if fields.get("optimality") is not None:
            best = _checks.record(fields["optimality"], "optimality", Optimality)
            fields["optimality"] = Optimality(**best)
        return cls(**fields)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the decision chart: total time across, failures up."""
        return _plots.chart(self, ax)

    def plot_oc(self, ax: Axes | None = None) -> Axes:
        """Draw the chance of acceptance against the true MTBF."""
        return _plots.operating_characteristic(self, ax)

    def plot_time(self, ax: Axes | None = None) -> Axes:
        """Draw the expected total test time against the true MTBF."""
        return _plots.expected_time(self, ax)

    def _title(self) -> str:
        return self.name or "Test plan"

    def _facts(self) -> list[tuple[str, str]]:
        return _describe.facts(self)

    def _notes(self) -> list[str]:
        return [self.provenance] if self.provenance else []
