import copy
import dataclasses
import pickle

import numpy as np
import pytest

import reltest as rt

PLAN = rt.standard_plan("III-D", theta1=100)


@pytest.mark.parametrize(
    ("accept", "reject", "message"),
    [
        ([], [], "accept_times must have from 1"),
        ([1, 2], [0], "reject_times must have as many"),
        ([2, 1], [0, 0], "accept_times must not fall"),
        ([5, 6, 7], [0, 2, 1], "reject_times must not fall"),
        ([1, 2], [0, 3], "swapped"),
        ([1, 2], [0.5, 1], r"reject_times\[0\]"),
        ([0, 2], [0, 0], "accept_times must be greater than 0"),
        ([1, np.nan], [0, 0], "accept_times must be finite"),
        ([1, 2], [0, -1], "reject_times must be 0 or more"),
        ([[1, 2]], [[0, 0]], "accept_times must be a flat list"),
        (np.ones(5001), np.zeros(5001), "5,000"),
    ],
)
def test_bad_staircases_are_refused(accept, reject, message):
    with pytest.raises(ValueError, match=message):
        rt.Plan(accept, reject)


def test_a_plan_cannot_be_changed():
    times = np.array([1.0, 2.0])
    plan = rt.Plan(times, [0, 0])
    times[0] = 9
    assert plan.accept_times[0] == 1
    for same in (plan, copy.deepcopy(plan), pickle.loads(pickle.dumps(plan))):
        assert same == plan
        assert hash(same) == hash(plan)
        with pytest.raises(ValueError, match="read-only"):
            same.accept_times[0] = 3
    with pytest.raises(dataclasses.FrozenInstanceError):
        plan.theta0 = 3


@pytest.mark.parametrize("method", ["accept_probability", "expected_time", "expected_failures"])
def test_functions_of_the_mtbf_keep_its_shape(method):
    function = getattr(PLAN, method)
    assert type(function(150)) is float
    assert function([]).shape == (0,)
    grid = function([[100, 150], [200, 250]])
    assert grid.shape == (2, 2)
    assert grid[0, 1] == pytest.approx(function(150))


def test_calendar_time_shares_the_total_among_units():
    assert PLAN.calendar_time(200, units=4) == pytest.approx(PLAN.expected_time(200) / 4)


def test_true_risks_are_shown_beside_nominal_ones():
    for shown in (repr(PLAN), PLAN._repr_html_()):
        assert "12.83% true, 10% nominal" in shown
    bare = rt.Plan([1], [0])
    assert (bare.true_alpha, bare.true_beta) == (None, None)
    assert "not known without theta0" in repr(bare)


@pytest.mark.parametrize(
    "plan", [PLAN, rt.wald_plan(2e-6, 1e-6, 0.1, 0.1), rt.wald_plan(3e9, 1e9, 0.1, 0.2)]
)
def test_the_printed_table_never_contradicts_the_plan(plan):
    rows = plan.decision_table().rows
    assert [row[0] for row in rows] == list(range(plan.max_failures + 1))
    for (_, reject, accept), low, high in zip(
        rows, plan.reject_times, plan.accept_times, strict=False
    ):
        assert high <= float(accept) <= high * (1 + 1e-5)
        assert low * (1 - 1e-5) <= float(reject or 0) <= low


@pytest.mark.parametrize("method", ["plot", "plot_oc", "plot_time"])
def test_a_name_stays_text(method):
    plan = dataclasses.replace(PLAN, name=r"<b>$\nosuch$")
    ax = getattr(plan, method)()
    ax.figure.canvas.draw()
    assert ax.get_title() == r"<b>\$\nosuch\$"
    assert "<b>" not in plan._repr_html_()
