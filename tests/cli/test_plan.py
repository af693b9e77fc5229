import json

import pytest

import reltest as rt
from reltest.cli import main

NEED = "--theta0 200 --theta1 100 --alpha 0.1 --beta 0.1"


@pytest.fixture
def plan(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(words):
        try:
            status = main(["plan", *words.split()])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


def test_the_default_is_the_optimal_plan_beside_the_others(plan):
    status, out, _ = plan(f"{NEED} --units 4")
    assert status == 0
    for words in ("Shortest test", "accept at or after", "14 failures allowed", "III-D", "clock"):
        assert words in out


def test_json_and_the_saved_file_describe_the_same_plan(plan):
    shown = json.loads(plan(f"{NEED} --json --save p.json")[1])
    saved = rt.load_plan("p.json")
    assert shown["accept_times"] == saved.accept_times.tolist()
    assert shown["true_alpha"] == saved.true_alpha <= 0.1
    assert [round(other["true_beta"], 3) for other in shown["alternatives"]] == [0.1, 0.128]
    assert json.loads(plan("--plan p.json --json")[1])["true_beta"] == saved.true_beta


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (f"{NEED} --kind fixed", lambda: rt.fixed_plan(200, 100, 0.1, 0.1)),
        (
            f"{NEED} --kind failure-terminated",
            lambda: rt.failure_terminated_plan(200, 100, 0.1, 0.1),
        ),
        (f"{NEED} --kind wald --truncation 781a", lambda: rt.wald_plan(200, 100, 0.1, 0.1, "781A")),
        (f"{NEED} --kind tuned", lambda: rt.tuned_plan(200, 100, 0.1, 0.1)),
        (
            f"{NEED} --max-time 3000 --minimize average",
            lambda: rt.optimal_plan(200, 100, 0.1, 0.1, 3000, "average"),
        ),
        (
            "--kind limiting-quality --theta1 9 --beta 0.2 --max-time 99",
            lambda: rt.limiting_quality_plan(9, 0.2, max_time=99),
        ),
        (
            "--kind stepwise --theta1 9 --beta 0.1 --last-step 6 --corrected",
            lambda: rt.stepwise_plan(9, 0.1, 6, corrected=True),
        ),
        ("--standard c11 --theta0 1000", lambda: rt.standard_plan("C-11", theta0=1000)),
    ],
)
def test_every_kind(plan, words, expected):
    assert plan(f"{words} --save p.json")[0] == 0
    assert rt.load_plan("p.json") == expected()


def test_an_exported_table_reads_back_and_is_never_overwritten_as_input(plan, tmp_path):
    assert plan("--standard III-D --theta1 100 --export t.xlsx --report r.html")[0] == 0
    assert "12.83%" in (tmp_path / "r.html").read_text("utf-8")
    before = (tmp_path / "t.xlsx").read_bytes()
    assert "12.83% true" in plan("--table t.xlsx --theta0 200 --theta1 100")[1]
    assert plan("--table t.xlsx --theta0 200 --theta1 100 --save ./t.xlsx")[0] == 2
    assert (tmp_path / "t.xlsx").read_bytes() == before


def test_an_ambiguous_table_is_settled_by_the_option_that_its_refusal_names(plan, tmp_path):
    (tmp_path / "t.csv").write_text("failures,reject,accept\n0,-,4\n1,-,6\n2,6,-\n")
    assert "--table-unit" in plan("--table t.csv --theta1 2")[2]
    for unit, longest in (("time", 6), ("theta1", 12)):
        shown = json.loads(plan(f"--table t.csv --theta1 2 --table-unit {unit} --json")[1])
        assert shown["max_time"] == longest


def test_the_list_has_every_name(plan):
    assert set(rt.standard_plan_names()) <= set(plan("--list")[1].split())


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "needs --theta0, --theta1, --alpha, --beta"),
        (f"{NEED} --alpha 10", "alpha must be a risk"),
        (f"{NEED} --theta0 nan", "theta0 must be a finite"),
        (f"{NEED} --theta0 big", "--theta0"),
        (f"{NEED} --max-time 500", "max_time"),
        (f"{NEED} --kind fixed --max-time 9", "--max-time does not apply"),
        (f"{NEED} --save a.json --report a.json", "different files"),
        (f"{NEED} --save no/such.json", "does not exist"),
        (f"{NEED} --units 0", "--units"),
        ("--standard III-D --theta1 100 --alpha 0.2", "--alpha cannot change"),
        ("--standard IIII --theta1 100", "did you mean III-D"),
        ("--plan missing.json", "missing.json: No such file"),
    ],
)
def test_bad_input_exits_2_with_one_line(plan, words, message):
    status, out, err = plan(words)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err
