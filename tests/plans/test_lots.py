"""Production lots, against enumeration and simulated contracts."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reltest as rt
from reltest.plans import lot_sampling

PLAN = rt.standard_plan("III-D", theta1=100)
LINE = {"lot_size": 40, "units_per_week": 20, "lots": 10}


def test_the_units_are_the_fewest_that_finish_before_the_next_lot():
    line = lot_sampling(PLAN, **LINE)
    assert (line.units, line.window) == (math.ceil(2060 / 336), 336)
    assert line.on_time_probability(140) == 1
    assert lot_sampling(PLAN, **LINE, hours_per_week=103).units == 10


def test_fewer_units_do_if_a_lot_may_sometimes_wait():
    line = lot_sampling(PLAN, **LINE, on_time=0.8)
    assert PLAN.stopping_time_cdf((line.units - 1) * 336, 200) < 0.8
    assert 0.8 <= line.on_time_probability(200) < 1
    assert "may have to wait" in repr(line)


def test_the_limit_on_wear_holds_even_for_the_longest_test():
    assert lot_sampling(PLAN, **LINE, on_time=0.5, max_unit_hours=100).units == 21


def test_a_lot_too_small_is_refused_with_the_least_that_will_do():
    with pytest.raises(ValueError, match="lots of at least 16,"):
        lot_sampling(PLAN, **LINE | {"lot_size": 15})
    assert lot_sampling(PLAN, **LINE | {"lot_size": 16}).units == 16


@pytest.mark.parametrize("run", [1, 2, 3])
def test_false_alarms_agree_with_enumeration(run):
    line, p = lot_sampling(PLAN, **LINE, stop_after=run), PLAN.true_alpha
    histories = ["".join(h) for h in itertools.product("AR", repeat=10)]
    chances = {h: p ** h.count("R") * (1 - p) ** h.count("A") for h in histories}
    stopped = sum(chance for h, chance in chances.items() if "R" * run in h)
    assert line.false_stop_probability == pytest.approx(stopped, abs=1e-12)
    assert line.catch_probability(200, 10) == pytest.approx(stopped, abs=1e-12)
    assert line.false_rejection_probability == pytest.approx(1 - chances["A" * 10])
    mean = sum(chance * h.count("R") for h, chance in chances.items())
    assert line.expected_false_rejections == pytest.approx(mean)


@pytest.mark.parametrize("run", [1, 2])
def test_lots_to_catch_agrees_with_simulated_production(run):
    logs = np.random.default_rng(run).exponential(130, (12_000, 16)).cumsum(1)
    verdicts = "".join(PLAN.decide(log, log[-1]).verdict[0] for log in logs)
    spells = verdicts.split("r" * run)[:-1]
    line = lot_sampling(PLAN, **LINE, stop_after=run)
    for exact, seen in (
        (line.lots_to_catch(130), [len(spell) + run for spell in spells]),
        (line.lots_passed(130), [spell.count("a") for spell in spells]),
    ):
        assert exact == pytest.approx(np.mean(seen), abs=3.5 * np.std(seen) / len(seen) ** 0.5)


def test_extreme_mtbfs_give_the_limits():
    line = lot_sampling(PLAN, **LINE, stop_after=3)
    assert line.lots_to_catch([1e-6, 1e9]).tolist() == [3, math.inf]
    assert line.lots_passed([1e-6, 1e9]).tolist() == [0, math.inf]
    assert line.catch_probability([1e-6, 1e9], 3) == pytest.approx([1, 0])


@given(st.floats(1e-6, 1e6), st.integers(1, 10**6), st.integers(1, 10**6), st.integers(1, 10))
def test_any_contract_gets_a_sound_answer_in_any_unit(scale, size, lots, run):
    def sample(k):
        details = {"lot_size": size, "units_per_week": 7 / k, "lots": lots, "stop_after": run}
        return lot_sampling(PLAN.scaled(k), **details)

    if size * size * 24 < 2060:
        with pytest.raises(ValueError, match="lot_size"):
            sample(scale)
        return
    line = sample(scale)
    assert line.units == sample(1).units == math.ceil(2060 / (24 * size))
    assert line.false_rejection_probability == pytest.approx(1 - (1 - PLAN.true_alpha) ** lots)
    assert 0 <= line.false_stop_probability <= line.false_rejection_probability + 1e-9


@pytest.mark.parametrize("bad", [math.nan, math.inf, -1, 0, "3", [1, 2], True, 1e300])
def test_every_argument_is_checked(bad):
    for name in ["plan", *LINE, "hours_per_week", "max_unit_hours", "on_time", "stop_after"]:
        with pytest.raises(ValueError, match=name):
            lot_sampling(**{"plan": PLAN, **LINE, name: bad})


def test_a_plan_needs_a_good_mtbf():
    with pytest.raises(ValueError, match="theta0"):
        lot_sampling(rt.standard_plan("20-6", theta1=100), **LINE)


def test_the_picture_shows_the_lots_to_catch():
    line = lot_sampling(PLAN, **LINE)
    mtbf, lots = line.plot().lines[0].get_data()
    assert lots == pytest.approx(1 / (1 - PLAN.accept_probability(mtbf)))
