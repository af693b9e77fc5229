import pytest

import reltest as rt

PRINTED_RISKS = {
    "I-D": (11.1, 12.0),
    "II-D": (22.7, 23.2),
    "III-D": (12.8, 12.8),
    "IV-D": (22.3, 22.5),
    "V-D": (11.1, 10.9),
    "VI-D": (18.2, 19.2),
    "VII-D": (31.9, 32.2),
    "VIII-D": (29.3, 29.9),
}


@pytest.mark.parametrize(("name", "printed"), PRINTED_RISKS.items())
def test_sequential_tables_give_their_printed_risks(name, printed):
    plan = rt.standard_plan(name, theta1=37)
    assert (100 * plan.true_alpha, 100 * plan.true_beta) == pytest.approx(printed, abs=0.1)


@pytest.mark.parametrize("name", rt.standard_plan_names("fixed"))
def test_fixed_schemes_are_near_their_nominal_risks(name):
    plan = rt.standard_plan(name, theta1=1)
    assert (plan.true_alpha, plan.true_beta) == pytest.approx((plan.alpha, plan.beta), abs=0.035)


def test_h108_gives_the_ratios_that_theall_prints():
    printed = {"B-4": 0.205, "C-4": 0.261, "C-7": 0.37, "C-10": 0.438, "C-11": 0.512}
    printed |= {"C-15": 0.666, "C-17": 0.743, "C-18": 0.774}
    assert {c: rt.standard_plan(c, theta0=1).theta1 for c in printed} == pytest.approx(printed)


def test_every_plan_builds_and_says_how_well_it_is_established():
    assert len(rt.standard_plan_names("H108")) == 90
    for name in rt.standard_plan_names():
        plan = rt.standard_plan(name, theta1=100)
        assert plan.theta1 == 100
        assert plan.true_beta == pytest.approx(plan.beta, abs=0.06)
        assert "your contract governs" in plan.provenance


def test_scheme_14():
    assert round(rt.standard_plan("GJB899-14", theta1=100).accept_probability(150), 4) == 0.5809


def test_scaled_times_carry_no_round_off():
    assert rt.standard_plan("III-D", theta1=100).accept_times[:3].tolist() == [440, 579, 718]
    assert rt.standard_plan("III-D", theta0=200) == rt.standard_plan("III-D", 200, 100)


@pytest.mark.parametrize(
    ("name", "spellings"),
    [
        ("C-11", ["c11", " C 11 ", "H108 C-11", "code c_11", "C–11", "H108 code C-11"]),
        (
            "III-D",
            ["IIID", "iii d", "III", "MIL-HDBK-781A III-D", "MIL-STD-781D plan III-D", "Scheme 3"],
        ),
        ("GJB899-14", ["Scheme 14", "14", "gjb 899a-2009 scheme 14", "XIV-D", "gjb899_14"]),
        ("GJB899-20-6", ["20-6", "LQ 20-6", "Scheme 20-6"]),
        ("GJB899-20", ["XX-D", "20"]),
        ("D-1", ["d1"]),
    ],
)
def test_names_are_forgiving(name, spellings):
    for spelling in spellings:
        assert rt.standard_plan(spelling, theta1=1) == rt.standard_plan(name, theta1=1)


@pytest.mark.parametrize(
    ("name", "near"),
    [
        ("C-19", "C-1"),
        ("IIII-D", "III-D"),
        ("III-C", "III-D"),
        ("MIL-STD-781B III", "III-D"),
        ("", "C-11"),
    ],
)
def test_an_unknown_name_suggests_near_ones(name, near):
    with pytest.raises(ValueError, match=f"not a standard plan.*{near}"):
        rt.standard_plan(name, theta1=1)


def test_the_mtbfs_must_fit_the_plan():
    with pytest.raises(ValueError, match="theta0 is 200, not 300"):
        rt.standard_plan("III-D", theta0=300, theta1=100)
    with pytest.raises(ValueError, match="needs theta1"):
        rt.standard_plan("20-6", theta0=300)
    assert rt.standard_plan("20-6", theta0=300, theta1=100).theta0 == 300
