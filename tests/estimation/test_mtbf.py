import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from reltest.estimation import mtbf_bounds


def test_degrees_of_freedom_follow_how_the_test_ended():
    assert round(mtbf_bounds(1000, 2).lower, 1) == 187.9
    assert round(mtbf_bounds(1000, 2, terminated="failure").lower, 1) == 257.1
    both = mtbf_bounds(1000, 2, sides="two")
    assert (round(both.lower, 1), round(both.upper, 1)) == (158.8, 2814.0)


def test_no_failures_give_a_lower_bound_only():
    bounds = mtbf_bounds(1000, 0)
    assert round(bounds.lower, 1) == 434.3
    assert bounds.estimate == bounds.upper == mtbf_bounds(1000, 0, sides="two").upper == math.inf
    assert "nan" not in repr(bounds)


@pytest.mark.parametrize(("allowed", "hours"), [(4, 1598), (3, 1336), (0, 460)])
def test_nist_8_3_1_1_test_lengths(allowed, hours):
    # The handbook multiplies 200 h by a factor rounded to two places.
    assert 200 * round(1 / mtbf_bounds(1, allowed).lower, 2) == pytest.approx(hours)


def test_nist_8_4_5_1():
    both = mtbf_bounds(800, 2, sides="two")
    assert (both.estimate, round(both.lower), round(both.upper)) == (400, 127, 2251)
    assert round(mtbf_bounds(800, 0, 0.95).lower) == 267


@given(st.floats(1e-6, 1e9), st.integers(1, 10**5), st.floats(0.01, 1 - 1e-8))
def test_bounds_leave_the_stated_poisson_tails(time, failures, confidence):
    lower = mtbf_bounds(time, failures, confidence).lower
    upper = mtbf_bounds(time, failures, confidence, "upper").upper
    assert stats.poisson.cdf(failures, time / lower) == pytest.approx(1 - confidence, rel=1e-6)
    assert stats.poisson.sf(failures - 1, time / upper) == pytest.approx(1 - confidence, rel=1e-6)


def test_failure_terminated_bound_covers_at_its_level():
    totals = np.random.default_rng(1).gamma(3, 250, 4000)
    covered = np.mean([mtbf_bounds(t, 3, terminated="failure").lower <= 250 for t in totals])
    assert covered == pytest.approx(0.9, abs=0.015)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((-1, 2), "total_time"),
        ((math.nan, 2), "total_time"),
        ((100, 1.5), "failures"),
        ((100, 0, 0.9, "lower", "failure"), "failures.*terminated='time'"),
        ((100, 2, 90), "confidence.*0.9"),
        ((100, 2, 0.9, "both"), "sides"),
        ((100, 2, 0.9, "two", "never"), "terminated"),
    ],
)
def test_impossible_input_names_the_argument(arguments, message):
    with pytest.raises(ValueError, match=message):
        mtbf_bounds(*arguments)
