"""The exact engine against closed forms, exact fractions, a Markov chain and simulation."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

import reltest as rt
from tests.plans.reference import by_matrix_exponential, by_volumes, simulate, staircases

WIDE = np.geomspace(0.01, 100, 41)


@given(staircases(), st.floats(0.05, 20))
def test_any_staircases_agree_with_a_markov_chain(plan, mtbf):
    accept, time = by_matrix_exponential(plan, mtbf)
    assert plan.accept_probability(mtbf) == pytest.approx(accept, abs=1e-12)
    assert plan.expected_time(mtbf) == pytest.approx(time, rel=1e-10)


@pytest.mark.parametrize("name", ["I-D", "III-D", "VI-D", "C-11", "E-3"])
@pytest.mark.parametrize("mtbf", [0.1, 1, 1.5, 100])
def test_each_acceptance_agrees_with_exact_fractions(name, mtbf):
    plan = rt.standard_plan(name, theta1=1)
    found = plan.accept_probability_by_failures(mtbf)
    assert found == pytest.approx(by_volumes(plan, mtbf), rel=1e-11, abs=1e-300)


@pytest.mark.parametrize("size", [1, 6, 300, 2000])
def test_a_fixed_plan_is_a_poisson_sum_from_a_hundredth_to_a_hundred_times(size):
    plan = rt.Plan([size] * size, [0] * size)
    mtbf = np.append(WIDE, [0.97, 0.99, 1.02])
    mean = size / mtbf
    assert plan.accept_probability(mtbf) == pytest.approx(
        stats.poisson.cdf(size - 1, mean), abs=1e-10
    )
    failures = stats.poisson.sf(np.arange(size)[:, None], mean).sum(0)
    assert plan.expected_failures(mtbf) == pytest.approx(failures, rel=1e-10)


@pytest.mark.parametrize("start", [3.0, 900.0])
def test_one_straight_accept_line_follows_the_borel_tanner_law_to_2000_failures(start):
    r = np.arange(2000)
    times = start + 0.7 * r
    plan = rt.Plan(times, 0 * r)
    for mtbf in [0.01, 0.5, 0.7, 1.0, 1.2, 3, 100]:
        law = start / times * stats.poisson.pmf(r, times / mtbf)
        assert plan.accept_probability_by_failures(mtbf) == pytest.approx(law, rel=1e-9, abs=1e-15)
        assert plan.accept_probability(mtbf) == pytest.approx(law.sum(), abs=1e-10)


def test_one_straight_reject_line_follows_the_ballot_theorem_to_2000_failures():
    # Of r uniform points on (0, end), all lie beyond the line with chance 1 - r * slope / end.
    r, slope, end = np.arange(2000), 0.9, 1900.0
    plan = rt.Plan(np.full(r.size, end), slope * r)
    for mtbf in [0.01, 0.9, 1, 2, 100]:
        law = (1 - r * slope / end) * stats.poisson.pmf(r, end / mtbf)
        assert plan.accept_probability(mtbf) == pytest.approx(law.sum(), abs=1e-10)


@pytest.mark.parametrize(
    ("ratio", "alpha", "beta"), [(2, 0.1, 0.1), (1.25, 0.1, 0.05), (5, 0.01, 0.3)]
)
def test_without_truncation_acceptance_has_no_overshoot(ratio, alpha, beta):
    plan = rt.wald_plan(ratio, 1, alpha, beta, "none")
    assert plan.true_beta == pytest.approx(beta / (1 - alpha) * (1 - plan.true_alpha), abs=1e-10)
    slowest = rt.WaldLines(ratio, 1, alpha, beta).slope
    assert plan.stopping_time_cdf(0.95 * plan.max_time, slowest) > 1 - 1e-10


@pytest.mark.parametrize(
    "plan",
    [
        rt.standard_plan("III-D", theta1=1),
        rt.wald_plan(1.1, 1, 0.1, 0.1),
        rt.stepwise_plan(1, 0.1, 6),
    ],
    ids=["III-D", "2148 failures", "stepwise"],
)
def test_simulation_agrees(plan):
    mtbf = plan.mtbf_to_pass(0.5)
    runs = 4_000_000 // (plan.max_failures + 20)
    accepted, time, failures = simulate(plan, mtbf, runs, seed=1)
    moment = 1.01 * np.median(time)
    for sample, exact in (
        (accepted, 0.5),
        (time, plan.expected_time(mtbf)),
        (failures, plan.expected_failures(mtbf)),
        (time <= moment, plan.stopping_time_cdf(moment, mtbf)),
    ):
        assert sample.mean() == pytest.approx(exact, abs=4 * sample.std() / runs**0.5)


@given(staircases(), st.floats(0.2, 5))
def test_the_stopping_time_distribution_has_the_expected_time_as_its_mean(plan, mtbf):
    corners = np.unique([0, *plan.accept_times, *plan.reject_times])
    nodes, weights = special.roots_sh_legendre(20)
    times = corners[:-1, None] + np.diff(corners)[:, None] * nodes
    area = np.diff(corners) @ (1 - plan.stopping_time_cdf(times, mtbf)) @ weights
    assert area == pytest.approx(plan.expected_time(mtbf), rel=1e-9)
    assert plan.stopping_time_cdf([0, plan.max_time], mtbf).tolist() == [0, 1]


@given(staircases(), st.floats(0.2, 5), st.floats(0.01, 0.99))
def test_a_quantile_is_the_first_time_to_reach_its_probability(plan, mtbf, level):
    time = plan.stopping_time_quantile(level, mtbf)
    before, at = plan.stopping_time_cdf([time * (1 - 1e-9), time], mtbf)
    assert before < level <= at


@given(staircases(), st.sampled_from([1e-6, 1 / 3600, 60, 1e9]))
def test_results_do_not_depend_on_the_unit_of_time(plan, unit):
    other = plan.scaled(unit)
    chances = plan.accept_probability(WIDE)
    assert other.accept_probability(WIDE * unit) == pytest.approx(chances, abs=1e-12)
    assert other.expected_time(WIDE * unit) / unit == pytest.approx(plan.expected_time(WIDE))
    assert np.all(np.diff(chances) >= -1e-14)


def test_extreme_mtbfs_reach_their_limits():
    plan = rt.standard_plan("III-D", theta1=1)
    assert plan.accept_probability([1e-90, 1e90]).tolist() == [0, 1]
    assert plan.expected_failures(1e-90) == 3
    assert plan.expected_time([1e12, 1e90]) == pytest.approx(4.4, rel=1e-9)
