import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, optimize, special, stats

from reltest.estimation import crow_amsaa, duane, product_limit
from reltest.published.williams_data import TEST

TIMES = [5, 40, 43, 175, 389, 712, 747, 795, 1299, 1478]


def test_nist_8_1_9_2():
    fit = crow_amsaa([33, 76, 145, 347, 555, 811, 1212, 1499], 1500, unbiased=True)
    assert (round(fit.growth_slope, 3), round(fit.mtbf)) == (0.437, 333)


def test_nist_8_4_5_2():
    fit = crow_amsaa(TIMES, 1500, unbiased=True)
    assert (round(fit.growth_slope, 4), round(fit.scale, 4)) == (0.5165, 0.2913)
    assert round(fit.mtbf, 3) == 310.234
    bounds = fit.mtbf_bounds(0.8, "two", method="normal")
    # The handbook's seventh digit is one off in each limit.
    assert (bounds.lower, bounds.upper) == pytest.approx((157.7139, 548.5565), abs=1e-4)


@pytest.mark.parametrize("end", [None, 1500])
def test_the_fit_maximises_the_likelihood(end):
    def cost(logs):
        scale, shape = np.exp(logs)
        rates = scale * shape * np.power(TIMES, shape - 1)
        return scale * (end or TIMES[-1]) ** shape - np.log(rates).sum()

    found = optimize.minimize(cost, [0, 0], method="Nelder-Mead", tol=1e-10)
    fit = crow_amsaa(TIMES, end)
    assert (fit.scale, fit.shape) == pytest.approx(np.exp(found.x), rel=1e-5)


@pytest.mark.parametrize("n", [1, 2, 10, 150])
@pytest.mark.parametrize("tail", [0.2, 1e-6])
def test_time_terminated_bounds_against_the_bessel_sum(n, tail):
    fit = crow_amsaa(np.arange(1, n + 1), n + 1)
    bounds = fit.mtbf_bounds(1 - 2 * tail, "two")

    def at_most(count, mtbf):
        x, k = n * n * fit.mtbf / mtbf, np.arange(1, count + 1)
        terms = (k - 0.5) * np.log(x) - special.gammaln(k + 1) - special.gammaln(k) - 2 * x**0.5
        return np.exp(terms).sum() / special.i1e(2 * x**0.5)

    assert at_most(n, bounds.lower) == pytest.approx(tail, rel=1e-6)
    if n == 1:
        assert bounds.upper == math.inf
    else:
        assert 1 - at_most(n - 1, bounds.upper) == pytest.approx(tail, rel=1e-5)


@pytest.mark.parametrize("n", [2, 3, 10, 40])
@pytest.mark.parametrize("tail", [0.1, 1e-6])
def test_failure_terminated_bounds_against_the_bessel_density(n, tail):
    fit = crow_amsaa(np.arange(1, n + 1))
    bounds = fit.mtbf_bounds(1 - 2 * tail, "two")

    def density(root):
        log = (2 * n - 2) * math.log(root) - math.lgamma(n) - math.lgamma(n - 1) - 2 * root
        return 4 * math.exp(log) * special.k1e(2 * root)

    low, high = (n * math.sqrt(fit.mtbf / limit) for limit in (bounds.upper, bounds.lower))
    assert integrate.quad(density, 0, low, epsabs=0)[0] == pytest.approx(tail, rel=1e-6)
    assert integrate.quad(density, high, high + 200, epsabs=0)[0] == pytest.approx(tail, rel=1e-6)


@pytest.mark.parametrize("stop_at_failure", [False, True])
def test_coverage_and_bias_in_simulation(stop_at_failure):
    rng, shapes, covered = np.random.default_rng(9), [], []
    for _ in range(600):
        times = np.cumsum(rng.exponential(size=12 if stop_at_failure else 60)) ** (1 / 0.6)
        end = times[-1] if stop_at_failure else 100
        fit = crow_amsaa(times[times <= end], end, unbiased=True)
        shapes.append(fit.shape)
        lower, shape = fit.mtbf_bounds().lower, fit.shape_bounds()
        covered.append([lower <= end**0.4 / 0.6, shape.lower <= 0.6 <= shape.upper])
    mtbf_coverage, shape_coverage = np.mean(covered, axis=0)
    assert np.mean(shapes) == pytest.approx(0.6, abs=0.02)
    assert shape_coverage == pytest.approx(0.9, abs=0.03)
    assert 0.875 < mtbf_coverage < (0.93 if stop_at_failure else 0.97)


def test_growth_to_a_target_says_which_mtbf_and_takes_the_end():
    fit = crow_amsaa(TIMES, 1500)
    for kind in ("instantaneous", "cumulative"):
        assert fit.mtbf_at(fit.time_to_reach(500, kind=kind), kind=kind) == pytest.approx(500)
        assert f"{kind} MTBF" in repr(fit)
    assert fit.cumulative_mtbf == 150
    assert 1 / fit.mtbf == pytest.approx(fit.failures_between(1499.5, 1500.5), rel=1e-6)
    assert crow_amsaa(TIMES, 3000).mtbf > 2 * fit.mtbf
    with pytest.raises(TypeError, match="kind"):
        fit.time_to_reach(500)
    with pytest.raises(ValueError, match="not growing"):
        crow_amsaa([80, 90, 95], 100).time_to_reach(500, kind="cumulative")


def test_duane_on_the_step_function_is_least_squares():
    curve = TEST.curve()
    peer = stats.linregress(np.log(curve.times), np.log(1 - curve.estimates))
    fit = duane(curve)
    assert (fit.shape, math.log(fit.scale)) == pytest.approx((peer.slope, peer.intercept))
    assert fit.r_squared == pytest.approx(peer.rvalue**2)


def test_duane_on_the_hazard_recovers_a_weibull_shape():
    lives = 100 * (-np.log(1 - np.arange(1, 51) / 100)) ** (1 / 0.5)
    curve = product_limit([*lives, 1000], [1] * 50 + [0], counts=[1] * 50 + [50])
    fit = duane(curve, response="hazard")
    assert (fit.shape, fit.expected_failures(100)) == pytest.approx((0.5, 1))


@given(st.floats(1e-6, 1e9), st.sampled_from([crow_amsaa, duane]))
def test_unit_of_time_does_not_matter(unit, method):
    plain, scaled = method(TIMES, end=1500), method(unit * np.array(TIMES), end=unit * 1500)
    assert (scaled.shape, scaled.mtbf / unit) == pytest.approx((plain.shape, plain.mtbf))
    if method is crow_amsaa:
        assert scaled.mtbf_bounds().lower / unit == pytest.approx(plain.mtbf_bounds().lower)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: crow_amsaa([5]), "at least 2"),
        (lambda: crow_amsaa([5, 9], unbiased=True), "at least 3"),
        (lambda: crow_amsaa([0, 5]), "failure_times"),
        (lambda: crow_amsaa([5, 5]), "before the end"),
        (lambda: crow_amsaa([5, 9], 8), "end"),
        (lambda: crow_amsaa(TIMES).mtbf_bounds(method="normal"), "method"),
        (lambda: duane([4, 4]), "different times"),
        (lambda: duane(TIMES, response="hazard"), "response"),
        (lambda: duane(product_limit([2, 3, 4], [1, 1, 0], given=1)), "from age 0"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
