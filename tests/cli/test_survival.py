import json

import pytest

from reltest.cli import main

EXAMPLE = """time,status,entry
8,failed,0
10,suspended,0
27,suspended,0
31,failed,0
51,failed,0
70,suspended,0
92,failed,0
121,suspended,0
121,suspended,80
"""
GROUPS = """hours,status,group,count
10,failed,old,10
48,suspended,old,90
12,failed,new,25
30,failed,new,1
48,suspended,new,74
"""


@pytest.fixture
def survival(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(table, *options):
        (tmp_path / "table.csv").write_text(table, encoding="utf-8")
        status = main(["survival", "table.csv", *options])
        return status, *capsys.readouterr()

    return run


def test_example_one_as_text_and_json(survival):
    status, out, err = survival(EXAMPLE, "--confidence", "0.8")
    assert (status, err) == (0, "")
    assert all(text in out for text in ("0.875", "0.525", "80% interval", "life table"))
    data = json.loads(survival(EXAMPLE, "--json", "--at", "60", "500")[1])
    (curve,) = data["curves"]
    assert curve["survival"] == pytest.approx([0.875, 0.7, 0.525, 0.35])
    assert curve["at_risk"] == [8, 5, 4, 3]
    assert curve["at"]["survival"][0] == pytest.approx(0.525)
    assert curve["at"]["lower"][1] == 0
    assert data["log_rank"] is None


def test_example_two_by_intervals(survival):
    data = json.loads(survival(EXAMPLE, "--json", "--intervals", "30")[1])
    assert data["curves"][0]["survival"] == pytest.approx([5 / 6, 1 / 2, 1 / 2, 1 / 3])


def test_groups_are_compared_and_screened(survival):
    options = "--control", "old", "--at", "24", "48"
    data = json.loads(survival(GROUPS, "--json", *options)[1])
    assert [curve["group"] for curve in data["curves"]] == ["old", "new"]
    assert data["log_rank"]["observed"] == [10, 26]
    (result,) = data["screens"]
    assert result["ratio"] == pytest.approx([0.75 / 0.9, 0.74 / 0.9])
    assert result["verdicts"] == ["worse", "worse"]
    assert "Group new against old" in survival(GROUPS, *options)[1]


def test_an_empty_risk_set_offers_the_option(survival):
    table = "time,status,entry\n1,failed,0\n5,failed,2\n6,failed,2\n7,suspended,2\n"
    status, _, err = survival(table)
    assert (status, err.count("--given 2")) == (0, 1)
    _, out, err = survival(table, "--json", "--given", "2")
    assert json.loads(out)["curves"][0]["survival"] == pytest.approx([2 / 3, 1 / 3])
    assert err == ""


def test_no_failures(survival):
    table = "time,status,count\n100,suspended,3\n"
    assert "0.368" in survival(table)[1]
    assert json.loads(survival(table, "--json")[1])["curves"][0]["times"] == []


def test_plot_is_written(survival, tmp_path):
    assert survival(GROUPS, "--plot", "curves.png")[0] == 0
    assert (tmp_path / "curves.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        ("time,status\n3,1\n4,2\n", (), "--event"),
        ("time,status\n3,failed\n,failed\n4,failed\n", (), "row 3"),
        ("time,status,entry\n2,failed,0\n1,failed,1\n", (), "row 3"),
        (EXAMPLE, ("--confidence", "95"), "--confidence"),
        (EXAMPLE, ("--at", "nan"), "--at"),
        (EXAMPLE, ("--given", "500"), "--given"),
        (EXAMPLE, ("--min-on-test", "20"), "--min-on-test"),
        (EXAMPLE, ("--control", "old"), "two groups"),
        (EXAMPLE, ("--plot", "curves.doc"), "--plot"),
        (GROUPS, ("--alpha", "0.1"), "--control"),
        (GROUPS, ("--control", "old"), "--at or --intervals"),
        (GROUPS, ("--control", "older", "--at", "24"), "'old', 'new'"),
        (GROUPS, ("--control", "old", "--at", "99"), "--at must be at most 48"),
    ],
)
def test_bad_input_gets_one_message(survival, table, options, message):
    status, out, err = survival(table, *options)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err
