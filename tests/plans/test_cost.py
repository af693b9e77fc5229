"""Costs, against hand arithmetic, a closed form, simulation and the exact optimal plans."""

import dataclasses
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import lambertw

import reltest as rt
from reltest.plans import Facility, Stakes, least_cost_ratio, plan_cost
from reltest.plans.cost import wald_time
from reltest.published import theall_costs

LAB = Facility(
    4, shifts=2, days_per_week=5, setup_cost=15_000, running_cost=60, premium=0.25, repair_cost=1500
)
STAKES = Stakes(
    mission_time=4, lost_mission_cost=2e6, loss_probability=0.05, missions=2000, rejection_cost=1e5
)
PLAN = rt.standard_plan("III-D", theta1=100)
NOT_NUMBERS = [math.nan, math.inf, -1, "3", None, [1, 2], True, 1e300]
prices = st.floats(1e-6, 1e9)
risks = st.floats(1e-9, 0.4999)


def test_every_printed_number_of_theall_is_explained():
    entries = list(theall_costs.entries())
    assert sum(entry.place == "Table III" for entry in entries) == 70
    assert [entry for entry in entries if entry.status == "unexplained"] == []


def test_a_week_is_billed_as_a_clerk_would():
    lab = Facility(
        3, shifts=2, days_per_week=6, uptime=0.5, running_cost=10, premium=0.5,
        unit_hour_cost=2, day_cost=100,
    )  # fmt: skip
    total_time = 3 * 96 / 2
    assert lab.calendar_days(total_time) == pytest.approx(7)
    assert lab.hourly_cost * total_time == pytest.approx(40 * 10 + 56 * 15 + 2 * 144 + 700)


@pytest.mark.parametrize(("shifts", "days"), [(1, 5), (2, 3), (3, 6), (3, 7), (1, 7)])
def test_a_test_begun_with_the_week_is_never_later_than_stated(shifts, days):
    hours = np.arange(168 * 3)
    working = (hours % 24 < 8 * shifts) & (hours // 24 % 7 < days)
    stated = Facility(1, shifts=shifts, days_per_week=days).calendar_days(working.cumsum())
    assert np.all((hours[working] + 1) / 24 <= stated[working] + 1e-9)


def test_expected_cost_is_the_mean_of_simulated_bills():
    lab = Facility(2, setup_cost=100, unit_cost=50, running_cost=4, repair_cost=300, spare_cost=10)
    logs = np.random.default_rng(1).exponential(150, (4000, 16)).cumsum(1)
    ends = [PLAN.decide(log, log[-1]) for log in logs]
    bills = [100 + 2 * 50 + 4 * end.time / 2 + 300 * end.failures + 10 * 15 for end in ends]
    error = np.std(bills) / math.sqrt(len(bills))
    assert lab.expected_cost(PLAN, 150) == pytest.approx(np.mean(bills), abs=3.5 * error)


def test_plan_cost_of_the_test_that_allows_no_failure():
    cost = plan_cost(rt.Plan([300], [0], 1000, 100), Facility(1, running_cost=2), STAKES)
    rejection = 1 - math.exp(-0.3)
    assert cost.wrong_acceptance == pytest.approx(math.exp(-3) * 2e8 * (1 - math.exp(-0.04)))
    assert cost.wrong_rejection == pytest.approx(rejection * 1e5)
    assert cost.testing == pytest.approx(2 * 1000 * rejection)


@given(st.floats(0.05, 0.9), risks, risks)
def test_the_smooth_time_is_walds(ratio, alpha, beta):
    expected = rt.WaldLines(1, ratio, alpha, beta).approx_expected_time(1)
    assert wald_time(np.array(ratio), alpha, beta) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("price", [0.5, 5, 15])
def test_the_regression_minimum_has_a_closed_form_for_short_missions(price):
    stakes = Stakes(mission_time=1e-4, lost_mission_cost=1e6, missions=1e6)
    lab = Facility(1, running_cost=price)
    q = 0.1 * 1e12 * 1e-4 * math.exp(1.7) / (7 * price * 1000**2)
    curve = least_cost_ratio(1000, 0.1, 0.1, lab, stakes, method="regression")
    assert curve.ratio == pytest.approx(2 / 7 * lambertw(3.5 * math.sqrt(q)).real, abs=1e-5)


@pytest.mark.parametrize(("alpha", "beta"), [(0.1, 0.1), (0.05, 0.2), (0.3, 0.3)])
def test_the_approximate_minimum_holds_for_exact_optimal_plans(alpha, beta):
    curve = least_cost_ratio(1000, alpha, beta, LAB, STAKES)
    chosen = plan_cost(curve.plan(), LAB, STAKES).total
    assert curve.cost.total == pytest.approx(chosen, rel=0.02)
    for step in (-40, 40):
        other = rt.optimal_plan(1000, curve.theta1 + step, alpha, beta)
        assert plan_cost(other, LAB, STAKES).total > chosen


def test_fixed_charges_and_the_cost_of_rejection_do_not_move_the_minimum():
    lab = dataclasses.replace(LAB, setup_cost=1e20)
    stakes = dataclasses.replace(STAKES, rejection_cost=1e20)
    ratios = {least_cost_ratio(1000, 0.1, 0.1, *x).ratio for x in ((LAB, STAKES), (lab, stakes))}
    assert len(ratios) == 1


def test_the_near_range_ends_where_the_cost_has_risen_by_the_excess():
    curve = least_cost_ratio(1000, 0.1, 0.1, LAB, STAKES)
    assert curve.total(curve.near_least(0.1)) == pytest.approx(1.1 * curve.cost.total)
    assert not curve.at_edge


@pytest.mark.parametrize(
    ("factor", "edge", "word"), [(1e-9, 0.05, "testing"), (1e9, 0.9, "stakes")]
)
def test_an_edge_is_not_passed_off_as_a_minimum(factor, edge, word):
    curve = least_cost_ratio(1000, 0.1, 0.1, LAB, STAKES).with_stakes_times(factor)
    assert (curve.ratio, curve.at_edge) == (edge, True)
    assert f"{word} dominates" in " ".join(repr(curve).split())


@given(prices, risks, risks, prices, prices, prices, st.floats(1e-3, 1e3))
def test_the_minimum_is_global_and_free_of_units(theta0, alpha, beta, hour, mission, loss, k):
    def study(scale):
        lab = Facility(3, running_cost=hour / scale)
        stakes = Stakes(mission_time=mission * scale, lost_mission_cost=loss, missions=10)
        return least_cost_ratio(theta0 * scale, alpha, beta, lab, stakes)

    curve = study(1)
    assert curve.cost.total <= curve.total(np.linspace(0.05, 0.9, 997)).min() * (1 + 1e-6)
    assert study(k).cost.total == pytest.approx(curve.cost.total, rel=1e-6)
    low, high = curve.near_least()
    assert low <= curve.ratio <= high
    assert "nan" not in repr(curve)


@pytest.mark.parametrize("bad", NOT_NUMBERS)
@pytest.mark.parametrize("good", [LAB, STAKES])
def test_every_field_is_checked(good, bad):
    for field in dataclasses.fields(good):
        with pytest.raises(ValueError, match=field.name):
            dataclasses.replace(good, **{field.name: bad})


@pytest.mark.parametrize("bad", NOT_NUMBERS)
def test_every_argument_is_checked(bad):
    good = {"theta0": 1000, "alpha": 0.1, "beta": 0.1, "facility": LAB, "stakes": STAKES}
    for name in [*good, "method"]:
        with pytest.raises(ValueError, match=name):
            least_cost_ratio(**good | {name: bad})
    good = {"plan": PLAN, "facility": LAB, "stakes": STAKES}
    for name in good:
        with pytest.raises(ValueError, match=name):
            plan_cost(**good | {name: bad})


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Facility(2, premium=25), "write 0.5"),
        (lambda: Facility(2, uptime=95), "uptime"),
        (lambda: plan_cost(rt.Plan([1], [0]), LAB, STAKES), "theta0 and theta1"),
        (lambda: least_cost_ratio(9, 0.1, 0.1, Facility(2), STAKES), "running_cost"),
        (lambda: least_cost_ratio(9, 0.1, 0.1, Facility(2, spare_cost=1), STAKES), "spare_cost"),
        (lambda: least_cost_ratio(9, 0.2, 0.1, LAB, STAKES, method="regression"), "only for"),
        (lambda: least_cost_ratio(9, 0.1, 0.1, LAB, STAKES).total(2), "theta1/theta0"),
    ],
)
def test_what_the_model_cannot_answer_is_refused(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_the_pictures_show_the_numbers():
    curve = least_cost_ratio(1000, 0.1, 0.1, LAB, STAKES)
    assert curve.plot().lines[0].get_ydata().min() == pytest.approx(curve.cost.total, rel=1e-3)
    ratios = curve.plot_sensitivity().lines[0].get_ydata()
    assert np.all(np.diff(ratios) > 0)
    assert ratios[10] == pytest.approx(curve.ratio)
    assert sum(bar.get_width() for bar in curve.cost.plot().patches) == curve.cost.total
