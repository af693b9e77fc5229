"""Weibull plans and the simulator, against closed forms and a plain unit-by-unit simulation."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import reltest as rt
from reltest.plans import WeibullPlan, simulate_risks, weibull_plan

PLAN = rt.standard_plan("V-D", theta1=1000)
SQUARE = 4 / math.pi * 1000  # With shape 2, an age t is worth t**2 / SQUARE.
REPAIRS = ["renew", "minimal", "none"]
shapes = st.floats(0.2, 10)


def life(shape, mean):
    return stats.weibull_min(shape, scale=mean / stats.weibull_min(shape).mean())


def logs(shape, mean, repair, units, runs):
    """Each place's first failures, drawn from SciPy's Weibull law."""
    law, rng, size = life(shape, mean), np.random.default_rng(3), (runs, units, PLAN.max_failures)
    if repair == "minimal":
        return law.isf(rng.random(size).cumprod(2))
    return law.rvs(size, random_state=rng).cumsum(2)[:, :, : 1 if repair == "none" else None]


def near(share, exact, runs):
    return abs(share - exact) < 3.5 * math.sqrt(exact * (1 - exact) / runs)


@given(shapes, st.floats(1e-6, 1e9), st.floats(0.01, 3))
def test_equivalent_time_is_theta1_times_the_cumulative_hazard(shape, theta1, age):
    plan = WeibullPlan(PLAN.scaled(theta1 / 1000), shape)
    hazard = -life(shape, theta1).logsf(age * theta1)
    assert plan.equivalent_time(age * theta1) == pytest.approx(theta1 * hazard, rel=1e-9)
    assert plan.accept_probability([1e-99, plan.theta1, plan.theta0, 1e99]) == pytest.approx(
        [0, PLAN.true_beta, 1 - PLAN.true_alpha, 1]
    )


@pytest.mark.parametrize("shape", [0.8, 1, 3])
def test_a_designed_plan_keeps_its_risks_at_the_mean_lives_asked_for(shape):
    plan = weibull_plan(2000, 1000, 0.1, 0.2, shape=shape)
    assert plan.theta0 == pytest.approx(2000)
    assert plan.accept_probability(2000) >= 0.9 - 1e-12
    assert plan.accept_probability(1000) <= 0.2 + 1e-12


def test_the_clock_follows_the_repair():
    failures, stops = [[300], *[[]] * 6], [500, 500, 200, 0, 0, 0, 0]
    others = 500**2 + 200**2
    for repair, first in (("renew", 300**2 + 200**2), ("minimal", 500**2), ("none", 300**2)):
        decision = WeibullPlan(PLAN, 2, repair=repair).decide(failures, stops)
        assert decision.equivalent_time == pytest.approx((first + others) / SQUARE)


def test_acceptance_comes_when_it_was_promised():
    plan = WeibullPlan(PLAN, 2)
    waiting = plan.decide([[300], []], 500)
    end = 500 + waiting.time_to_accept
    assert 300**2 + (end - 300) ** 2 + end**2 == pytest.approx(5400 * SQUARE)
    for failures, until in (([[300], []], end), ([[300], [end + 1]], 9000)):
        decision = plan.decide(failures, until)
        assert (decision.verdict, decision.failures) == ("accept", 1)
        assert decision.running_time == pytest.approx(end)
    assert plan.failure_free_time(3) == pytest.approx(math.sqrt(3750 * SQUARE / 3))


def test_bounds_without_a_failure_have_a_closed_form():
    bounds = WeibullPlan(PLAN, 2).decide([[], []], 800).mean_life_bounds(0.9)
    assert life(2, bounds.lower).sf(800) ** 2 == pytest.approx(0.1)
    assert (bounds.upper, bounds.quantity) == (math.inf, "Mean life")


@given(
    shapes,
    st.floats(1e-9, 1e6),
    st.lists(st.lists(st.integers(0, 3000), max_size=4), min_size=1, max_size=5),
    st.sampled_from(REPAIRS[:2]),
)
def test_a_verdict_does_not_depend_on_the_unit_of_time(shape, k, failures, repair):
    def judged(scale):
        plan = WeibullPlan(PLAN.scaled(scale), shape, repair=repair)
        return plan.decide([np.multiply(times, scale) for times in failures], 3000 * scale)

    plain, scaled = judged(1), judged(k)
    assert (scaled.verdict, scaled.failures) == (plain.verdict, plain.failures)
    assert scaled.running_time == pytest.approx(k * plain.running_time, rel=1e-6)
    assert "nan" not in repr(scaled) + repr(scaled.mean_life_bounds(sides="two"))


@given(st.lists(st.lists(st.floats(0, 3000), max_size=4), min_size=1, max_size=5))
def test_shape_one_is_the_plain_plan(failures):
    n = len(failures)
    plain = PLAN.decide([n * t for times in failures for t in times], n * 3000)
    decision = WeibullPlan(PLAN, 1).decide(failures, 3000)
    assert (decision.verdict, decision.failures) == (plain.verdict, plain.failures)
    assert n * decision.running_time == pytest.approx(plain.time)


@pytest.mark.parametrize("repair", REPAIRS)
def test_judging_real_weibull_lives_gives_the_exact_figures(repair):
    plan = WeibullPlan(PLAN, 2.5, repair=repair)
    histories = logs(2.5, plan.theta0, repair, 7, 1500)
    ends = [plan.decide(log, log.max()) for log in histories]
    assert near(np.mean([end.verdict == "reject" for end in ends]), plan.true_alpha, 1500)
    simulated = simulate_risks(plan, shape=2.5, units=7)
    for exact, seen in (
        (plan.expected_failures(plan.theta0), [end.failures for end in ends]),
        (simulated.running_time, [end.running_time for end in ends]),
    ):
        assert exact == pytest.approx(np.mean(seen), abs=3.7 * np.std(seen) / 1500**0.5)


@pytest.mark.parametrize("repair", REPAIRS)
@pytest.mark.parametrize("shape", [0.2, 0.6, 1, 3, 10])
def test_the_right_shape_gives_the_exact_risks_for_any_number_of_units(shape, repair):
    risks = simulate_risks(WeibullPlan(PLAN, shape, repair=repair), shape=shape, units=[7, 10**6])
    assert np.all(abs(risks.alpha - PLAN.true_alpha) < 3.5 * risks.alpha_error)
    assert np.all(abs(risks.beta - PLAN.true_beta) < 3.5 * risks.beta_error)


@pytest.mark.parametrize("shape", [0.3, 1, 4])
def test_running_time_under_minimal_repair_follows_from_the_exact_stopping_time(shape):
    plan = WeibullPlan(PLAN, shape, repair="minimal")
    edges = np.linspace(0, PLAN.max_time, 2071)
    chances = np.diff(PLAN.stopping_time_cdf(edges, 3000))
    times = life(shape, 1000).isf(np.exp(-(edges[1:] - 1) / 1000 / 5))
    simulated = simulate_risks(plan, shape=shape, units=5, runs=100_000).running_time
    assert simulated == pytest.approx(chances @ times, rel=0.015)


@pytest.mark.parametrize(("shape", "units"), [(2, 1), (2, 6), (0.7, 20)])
def test_a_wrong_shape_under_minimal_repair_is_exactly_a_bent_plan(shape, units):
    def acceptance(mean):
        sides = PLAN.accept_times, PLAN.reject_times
        bent = (-units * life(shape, mean).logsf(times / units) for times in sides)
        return rt.Plan(*bent).accept_probability(1)

    risks = simulate_risks(PLAN, shape=shape, units=units, repair="minimal")
    assert abs(risks.alpha - (1 - acceptance(3000))) < 3.5 * risks.alpha_error
    assert abs(risks.beta - acceptance(1000)) < 3.5 * risks.beta_error


def test_a_wrong_shape_under_renewal_agrees_with_plain_simulation():
    times = 9 * np.sort(logs(1.7, 1000, "renew", 9, 6000).reshape(6000, -1))[:, :7]
    share = np.mean([PLAN.decide(log, log[-1]).verdict == "accept" for log in times])
    assert near(share, simulate_risks(PLAN, shape=1.7, units=9, runs=100_000).beta, 6000)


def test_a_wrong_repair_agrees_with_plain_simulation():
    plan = WeibullPlan(PLAN, 2)
    histories = logs(2, plan.theta0, "minimal", 2, 1500)
    share = np.mean([plan.decide(log, log.max()).verdict == "reject" for log in histories])
    assert near(share, simulate_risks(plan, shape=2, units=2, repair="minimal").alpha, 1500)


@given(shapes, shapes, st.integers(7, 10**6), st.sampled_from(REPAIRS), st.floats(1e-9, 1e6))
def test_simulation_is_sound_and_free_of_units(assumed, shape, units, repair, k):
    def simulated(scale):
        plan = WeibullPlan(PLAN.scaled(scale), assumed)
        return simulate_risks(plan, shape=shape, units=units, repair=repair, runs=200)

    plain, scaled = simulated(1), simulated(k)
    assert (scaled.alpha, scaled.beta) == (plain.alpha, plain.beta)
    assert scaled.running_time == pytest.approx(k * plain.running_time, rel=1e-6)
    assert plain.running_time > 0
    assert plain.alpha_error > 0


@pytest.mark.parametrize("bad", [math.nan, math.inf, -1, "3", [[1, 2]], True, 1e300])
def test_every_argument_is_checked(bad):
    design = {"theta0": 3, "theta1": 1, "alpha": 0.1, "beta": 0.1, "shape": 2, "repair": "renew"}
    trial = {"plan": PLAN, "shape": 2, "units": 3, "repair": "renew", "runs": 100, "seed": 0}
    log = {"failure_times": [[], []], "running_time": 1.5}
    for function, good in (
        (weibull_plan, design),
        (WeibullPlan, {"plan": PLAN, "shape": 2, "repair": "renew"}),
        (simulate_risks, trial),
        (WeibullPlan(PLAN, 2).decide, log),
    ):
        for name in good:
            with pytest.raises(ValueError, match=name):
                function(**good | {name: bad})


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: WeibullPlan(PLAN, 2).decide([100, 200], 300), "one list for each unit"),
        (lambda: WeibullPlan(PLAN, 2).decide([[]], 1e30), "one unit for both"),
        (lambda: WeibullPlan(PLAN, 2, repair="none").decide([[]], 1), "at least 7 units"),
        (lambda: WeibullPlan(PLAN, 2, repair="none").decide([[1, 2]] * 7, 3), "two failures"),
        (lambda: WeibullPlan(rt.Plan([1], [0]), 2), "theta1"),
        (lambda: weibull_plan(100, 1, 0.1, 0.1, shape=9), "nearer"),
        (lambda: simulate_risks(PLAN, shape=2, units=[9] * 50, runs=10**7), "too long"),
    ],
)
def test_what_cannot_be_answered_is_refused(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_the_pictures_say_which_clock_they_use():
    plan = WeibullPlan(PLAN, 2)
    for result in (plan, plan.decide([[300], []], 500)):
        assert "equivalent" in result.plot().get_xlabel()
    risks = simulate_risks(PLAN, shape=2, units=[8, 1], runs=500)
    assert risks.plot().lines[0].get_ydata().tolist() == risks.beta[::-1].tolist()
