import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import reltest as rt

RISKS = st.floats(1e-6, 0.49)


def test_the_fixed_plan_keeps_the_risk_that_a_shorter_one_misses():
    plan = rt.fixed_plan(3000, 1000, 0.1, 0.1)
    assert (round(plan.max_time, 1), plan.max_failures) == (9274.7, 6)
    shorter = rt.limiting_quality_plan(1000, 0.1, allowed_failures=4, theta0=3000)
    assert (round(shorter.max_time, 1), round(shorter.true_alpha, 3)) == (7993.6, 0.132)


@given(st.floats(1.2, 50), RISKS, RISKS, st.sampled_from([1e-6, 1, 1e9]))
def test_the_fixed_plan_is_the_shortest_within_both_risks(ratio, alpha, beta, unit):
    plan = rt.fixed_plan(ratio * unit, unit, alpha, beta)
    assert plan.true_alpha <= alpha
    assert beta * (1 - 1e-7) <= plan.true_beta <= beta
    fewer = np.arange(plan.max_failures - 1)
    times = stats.chi2.isf(beta, 2 * fewer + 2) / 2
    assert np.all(stats.poisson.sf(fewer, times / ratio) > alpha)


@given(st.floats(1.2, 50), RISKS, RISKS)
def test_the_failure_terminated_plan_meets_the_producers_risk_exactly(ratio, alpha, beta):
    plan = rt.failure_terminated_plan(ratio, 1, alpha, beta)
    assert stats.gamma.cdf(plan.max_time, plan.max_failures, scale=ratio) == pytest.approx(alpha)
    assert plan.true_beta <= beta


@given(st.floats(15, 2000), RISKS)
def test_limiting_quality_allows_every_failure_that_fits(time, beta):
    plan = rt.limiting_quality_plan(1, beta, max_time=time)
    assert plan.max_time <= time
    assert plan.true_beta == pytest.approx(beta)
    assert stats.poisson.cdf(plan.max_failures, time) > beta


def test_stepwise_acceptance_and_its_correction():
    assert round(rt.stepwise_plan(1, 0.1, 6).true_beta, 4) == 0.2464
    assert round(rt.stepwise_plan(1, 0.1, 6).mtbf_to_pass(0.9), 3) == 2.374
    corrected = rt.stepwise_plan(1, 0.1, 6, corrected=True)
    assert round(np.exp(-corrected.accept_times[0]), 4) == 0.0351


@given(RISKS, st.integers(0, 30))
def test_the_corrected_stepwise_test_keeps_its_confidence(beta, last):
    assert beta * (1 - 1e-7) <= rt.stepwise_plan(7, beta, last, corrected=True).true_beta <= beta


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rt.fixed_plan(200, 100, 10, 0.1), "alpha .* for 10% write 0.1"),
        (lambda: rt.fixed_plan(200, 100, 0.1, 0.9), "beta .* for 90% confidence write 0.1"),
        (lambda: rt.fixed_plan(100, 200, 0.1, 0.1), "theta0 .* greater than theta1"),
        (lambda: rt.fixed_plan(200, 100, 0.5, 0.5), "alpha and beta"),
        (lambda: rt.fixed_plan(1.0001, 1, 0.1, 0.1), "more than 5,000 failures.*theta0"),
        (lambda: rt.limiting_quality_plan(100, 0.1), "allowed_failures or max_time"),
        (lambda: rt.limiting_quality_plan(100, 0.1, max_time=200), "max_time .* needs 230.259"),
        (lambda: rt.limiting_quality_plan(1, 0.1, max_time=1e9), "smaller max_time"),
        (lambda: rt.stepwise_plan(100, 0.1, 2.5), "last_step must be a whole number"),
    ],
)
def test_impossible_input_names_the_argument_and_the_mend(call, message):
    with pytest.raises(ValueError, match=message):
        call()
