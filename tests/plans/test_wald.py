import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reltest as rt

RISKS = st.floats(1e-6, 0.49)


@given(st.floats(1.01, 100), RISKS, RISKS, st.sampled_from([-5, -1, -0.3, -0.05, 0.05, 0.5, 1, 4]))
def test_the_approximations_are_walds_parametric_formulas(d, alpha, beta, h):
    a, b = (1 - beta) / alpha, beta / (1 - alpha)
    mtbf = d * (d**h - 1) / (h * (d - 1))
    accept = (a**h - 1) / (a**h - b**h)
    failures = (accept * math.log(b) + (1 - accept) * math.log(a)) / (
        math.log(d) - mtbf * (1 - 1 / d)
    )
    lines = rt.WaldLines(d, 1, alpha, beta)
    assert lines.approx_accept_probability(mtbf) == pytest.approx(accept, rel=1e-8)
    assert lines.approx_expected_failures(mtbf) == pytest.approx(failures, rel=1e-8)
    assert lines.approx_expected_time(mtbf, units=4) == pytest.approx(failures * mtbf / 4)


def test_the_approximations_are_smooth_through_the_slope_and_finite_far_from_it():
    lines = rt.WaldLines(2, 1, 0.05, 0.2)
    log_a, log_b = math.log(0.8 / 0.05), math.log(0.2 / 0.95)
    near = lines.slope * (1 + np.array([-1e-9, -1e-15, 0, 1e-15, 1e-9]))
    assert lines.approx_accept_probability(near) == pytest.approx(log_a / (log_a - log_b))
    assert lines.approx_expected_failures(near) == pytest.approx(-log_a * log_b / math.log(2) ** 2)
    assert lines.approx_accept_probability([1e-90, 1e90]) == pytest.approx([0, 1])
    assert lines.approx_expected_time(1e90) == pytest.approx(lines.h_accept)


def test_c11_by_wald_and_exactly():
    afn = rt.WaldLines(1000, 512, 0.1, 0.1).approx_expected_failures([512, 1000])
    assert afn.round(1).tolist() == [9.7, 6.2]
    plan = rt.wald_plan(1000, 512, 0.1, 0.1)
    assert (plan.max_failures, round(plan.expected_failures(1000), 3)) == (45, 6.443)
    endless = rt.wald_plan(1000, 512, 0.1, 0.1, "none")
    assert (round(endless.true_alpha, 4), round(endless.true_beta, 4)) == (0.0799, 0.1022)


def test_the_h108_rule_is_three_times_the_fixed_test_and_gives_each_code():
    assert rt.wald_plan(200, 100, 0.1, 0.1).max_failures == 3 * 15
    for name in rt.standard_plan_names("H108"):
        code = rt.standard_plan(name, theta0=1000)
        again = rt.wald_plan(1000, code.theta1, code.alpha, code.beta)
        assert again.accept_times == pytest.approx(code.accept_times)


def test_the_781a_rule_gives_its_printed_example():
    plan = rt.wald_plan(200, 100, 0.1, 0.1, "781a")
    slope = plan.accept_times[1] - plan.accept_times[0]
    assert round(1 / slope, 5) == 0.00721
    assert round(plan.accept_times[0] / slope, 2) == 3.17
    assert round(5 - plan.reject_times[5] / slope, 2) == 2.75
    assert (plan.max_failures, round(plan.max_time)) == (15, 2060)
    assert (round(plan.true_alpha, 4), round(plan.true_beta, 4)) == (0.1279, 0.1148)


def test_a_users_own_limits():
    both = rt.wald_plan(200, 100, 0.1, 0.1, max_failures=10, max_time=1500)
    assert (both.max_failures, both.max_time) == (10, 1500)
    by_failures = rt.wald_plan(200, 100, 0.1, 0.1, max_failures=10)
    assert by_failures.max_time == pytest.approx(10 * 200 * math.log(2))
    assert rt.wald_plan(200, 100, 0.1, 0.1, max_time=by_failures.max_time).max_failures == 10
    # Beyond failure 7 the reject line is past the time limit, so those rows could not be reached.
    assert rt.wald_plan(200, 100, 0.1, 0.1, max_failures=99, max_time=500).max_failures == 7
    with pytest.raises(ValueError, match="truncation='none'"):
        rt.wald_plan(200, 100, 0.1, 0.1, "none", max_time=500)
