import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import reltest as rt
from tests.plans.reference import simulate, staircases

PLAN = rt.standard_plan("III-D", theta1=100)


@pytest.mark.parametrize(
    ("failures", "total", "outcome"),
    [
        ([410.5, 130], 800, ("accept", 718, 2)),
        ([], 440, ("accept", 440, 0)),
        ([], math.nextafter(440, 0), ("accept", 440, 0)),
        ([], 439.99, ("continue", 439.99, 0)),
        ([], 0, ("continue", 0, 0)),
        ([440], 440, ("continue", 440, 1)),
        ([441, 442, 443, 444], 500, ("accept", 440, 0)),
        ([10, 20, 70, 90], 900, ("reject", 70, 3)),
        ([10, 20, 70.01], 100, ("continue", 100, 3)),
        ([0, 0], 0, ("continue", 0, 2)),
        ([0, 0, 0], 0, ("reject", 0, 3)),
    ],
)
def test_the_first_boundary_reached_decides(failures, total, outcome):
    decision = PLAN.decide(failures, total)
    assert (decision.verdict, decision.time, decision.failures) == outcome
    bounds = decision.mtbf_bounds(sides="two")
    assert 0 <= bounds.lower <= bounds.upper
    assert decision.plot().get_title().startswith(outcome[0].capitalize())


@given(staircases(), st.integers(0, 1000))
def test_replay_agrees_with_the_simulator(plan, seed):
    times = np.random.default_rng(seed).exponential(1, plan.max_failures).cumsum()
    decision = plan.decide(times, times[-1])
    accepted, time, failures = (value[0] for value in simulate(plan, 1, 1, seed))
    assert (decision.verdict == "accept", decision.time, decision.failures) == (
        accepted,
        time,
        failures,
    )


@pytest.mark.parametrize("plan", [PLAN, rt.fixed_plan(200, 100, 0.1, 0.1)])
def test_what_a_running_test_says_would_end_it_does(plan):
    running = plan.decide([130, 410.5], 600)
    assert plan.decide([130, 410.5], 600 + running.time_to_accept).verdict == "accept"
    r, by = running.next_rejection
    assert plan.decide([130, 410.5] + [by] * (r - 2), by).verdict == "reject"
    assert plan.decide([130, 410.5] + [600] * (r - 3), 600).verdict == "continue"
    assert "to accept" in repr(running)
    assert plan.decide([], 5000).to_dict()["next_rejection"] is None


def test_a_failure_after_the_total_time_is_refused():
    with pytest.raises(ValueError, match=r"failure_times holds 900.*total_time"):
        PLAN.decide([900], 800)


def test_the_exact_bound_is_below_the_one_that_ignores_the_stopping_rule():
    assert round(PLAN.decide([130, 410.5], 800).mtbf_bounds().lower, 2) == 126.33


@pytest.mark.parametrize(
    ("failures", "total", "lower_df", "upper_df"),
    [([5, 9], 1000, 6, 4), ([5, 9], 400, 6, 4), ([5, 9, 20, 300], 300, 8, 8)],
    ids=["accept", "continue", "reject"],
)
def test_after_a_fixed_plan_the_bounds_are_the_chi_square_ones(failures, total, lower_df, upper_df):
    bounds = rt.Plan([1000] * 4, [0] * 4).decide(failures, total).mtbf_bounds(0.8, "two")
    assert bounds.lower == pytest.approx(2 * total / stats.chi2.ppf(0.9, lower_df), rel=1e-9)
    assert bounds.upper == pytest.approx(2 * total / stats.chi2.ppf(0.1, upper_df), rel=1e-9)


def test_no_failures_give_no_finite_estimate():
    bounds = PLAN.decide([], 500).mtbf_bounds(0.8, "two")
    assert bounds.lower == pytest.approx(440 / math.log(10))
    assert bounds.estimate == bounds.upper == math.inf
    assert bounds.to_dict()["upper"] is None
    assert bounds.plot().get_xlim()[1] > bounds.lower


@pytest.mark.parametrize(("mtbf", "look"), [(70, 1e4), (140, 1e4), (250, 1e4), (110, 500)])
def test_the_bounds_cover_the_true_mtbf(mtbf, look):
    rng, runs, misses = np.random.default_rng(3), 500, np.zeros(2)
    for _ in range(runs):
        times = rng.exponential(mtbf, 16).cumsum()
        bounds = PLAN.decide(times[times <= look], look).mtbf_bounds(0.8, "two")
        misses += bounds.lower > mtbf, bounds.upper < mtbf
    slack = 3 * math.sqrt(0.09 / runs)
    assert np.all(misses / runs <= 0.1 + slack)
    if mtbf == 70:
        # Nearly every run rejects, at a continuous time, so coverage is exact, not just safe.
        assert misses / runs == pytest.approx(0.1, abs=slack)
