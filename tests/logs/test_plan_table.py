from io import StringIO

import pytest

import reltest as rt
from reltest.logs import LogError, read_plan_table

MULTIPLES = "\n0,N/A,2.67\n1,—,4.32\n2,0.36,4.5\n3,4.5,"
HOURS = "\n0,,267\n1,,432\n2,36,450\n3,450,N/A"


def staircases(plan):
    return plan.accept_times.tolist(), plan.reject_times.tolist()


@pytest.mark.parametrize(
    "table",
    [
        "failures,reject,accept" + MULTIPLES,
        "failures,reject,accept" + HOURS,
        "Number of failures,Reject (equal or less),Accept (equal or more)" + HOURS,
        "r,Reject (hours),Accept (hours)" + HOURS.replace("3,450", "3 or more,any time"),
        "Chargeable failures,Reject (× θ₁),Accept (× θ₁)" + MULTIPLES,
        "Times in multiples of theta0\nfailures,reject,accept\n0,,0.89\n1,,1.44\n2,0.12,1.5",
        "failures;reject;accept\n3;4,5;-\n2;0,36;4,5\n1;-;4,32\n0;-;2,67",
        "failures,reject,accept for theta1 = 100 h" + HOURS,
        "failures,reject (total time),accept (total time)" + HOURS,
    ],
)
def test_a_contracts_table_is_the_standard_plan(table):
    plan, standard = (
        read_plan_table(StringIO(table), 300, 100),
        rt.standard_plan("VI-D", theta1=100),
    )
    assert staircases(plan) == staircases(standard)
    assert plan.true_alpha == standard.true_alpha


def test_the_provenance_tells_how_the_table_was_read(samples):
    plan = read_plan_table(samples / "plan-table.csv", theta1=100, beta=0.2)
    assert (plan.max_time, plan.max_failures, plan.beta) == (1050, 8, 0.2)
    for fact in ("plan-table.csv", "multiples of theta1 = 100", "SHA-256"):
        assert fact in plan.provenance


@pytest.mark.parametrize("theta1", [None, 2])
def test_the_scale_is_not_guessed_when_both_are_plausible(theta1):
    table = "failures,reject,accept" + MULTIPLES
    with pytest.raises(LogError, match="table_unit"):
        read_plan_table(StringIO(table), theta1=theta1)
    assert read_plan_table(StringIO(table), theta1=theta1, table_unit="time").max_time == 4.5


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("0,,267 / 2,36,450", "row 3.*stands where 1 should"),
        ("0,,267 / 0,,300", "row 3.*stands where 1 should"),
        ("0,,267 / 1,, / 2,36,450", "row 3 has no accept time"),
        ("0,,267 / 1,,43.2 / 2,36,450", "row 3: the accept time"),
        ("0,,267 / 1,30,432 / 2,,450", "row 4: the reject time"),
        ("0,,267 / 1,500,432", "row 3.*swapped"),
        ("0,,267 / 1,,432 / 2,36,", "row 4.*Is a row missing"),
        ("0,,267 / 1,,4x2", "row 3.*not a number"),
    ],
)
def test_misprints_are_named_by_row(rows, message):
    with pytest.raises(LogError, match=message):
        read_plan_table(StringIO("failures,reject,accept (h)\n" + rows.replace(" / ", "\n")))


@pytest.mark.parametrize("theta1", [None, 0, float("nan"), "100"])
def test_multiples_need_a_theta1(theta1):
    with pytest.raises(ValueError, match="theta1"):
        read_plan_table(StringIO("failures,reject,accept (x theta1)" + MULTIPLES), theta1=theta1)
