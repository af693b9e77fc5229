import json
import subprocess
import sys
from pathlib import Path

import pytest

import reltest as rt
from reltest.cli import main

LOGS = Path(__file__).parents[2] / "notebooks" / "logs"
PLAN = ["--standard", "III-D", "--theta1", "100"]


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def decide(capsys):
    def run(log, *words, plan=PLAN):
        if "\n" in str(log):
            Path("log.csv").write_text(log)
            log = "log.csv"
        return main(["decide", str(log), *plan, *words]), *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("name", "time", "failures"),
    [("total-time", 718, 2), ("three-units", 718, 2), ("calendar", 579, 1)],
)
def test_samples(decide, name, time, failures):
    status, out, err = decide(LOGS / f"{name}.csv", "--json")
    answer = json.loads(out)
    assert (status, err) == (0, "")
    assert (answer["verdict"], answer["time"], answer["failures"]) == ("accept", time, failures)


def test_text_gives_the_verdict_the_bound_the_reading_and_the_true_risks(decide):
    _, out, _ = decide(LOGS / "total-time.csv")
    assert out.startswith("Accept at total time 718 with 2 failures")
    for fact in ("126.33", "130, 410.5", "12.83% true"):
        assert fact in out


def test_every_verdict_exits_0_and_warnings_stay_out_of_the_json(decide):
    status, out, err = decide("hours,event\n1,failure\n2,failure\n3,failure", "--json")
    assert (status, json.loads(out)["verdict"]) == (0, "reject")
    assert "no end row" in err
    status, out, _ = decide("hours,event\n400,running", "--json")
    assert (status, json.loads(out)["time_to_accept"]) == (0, 40)
    assert json.loads(out)["mtbf_bounds"]["estimate"] is None


def test_saved_plans_and_contract_tables(decide):
    rt.save_plan(rt.standard_plan("IV-D", theta1=100), "plan.json")
    _, out, _ = decide(LOGS / "calendar.csv", "--json", plan=["--plan", "plan.json"])
    assert json.loads(out)["time"] == rt.load_plan("plan.json").accept_times[1]
    table = ["--table", str(LOGS / "plan-table.csv"), "--theta1", "100"]
    assert json.loads(decide(LOGS / "calendar.csv", "--json", plan=table)[1])["time"] == 430


@pytest.mark.parametrize(
    ("log", "words", "total"),
    [
        ("hours;event\n1,200;end", ["--decimal", "point"], 1200),
        ("date,event\n03/04/2026,start\n04/04/2026,stop", ["--date-order", "dmy"], 24),
        ("hours,status\n5,2\n9,1", ["--event", "2=failure"], 9),
        ("Rig,event\n5,end", ["--column", "time=Rig"], 5),
        ("hours,event,count\n5,end,3", ["--column", "count="], 5),
        ("unit,total hours,event\nA,5,end\nB,6,end", ["--form", "units"], 11),
    ],
)
def test_a_refusal_names_the_option_that_settles_it(decide, log, words, total):
    status, out, err = decide(log)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert words[0] in err
    assert json.loads(decide(log, "--json", *words)[1])["log"]["total_time"] == total


@pytest.mark.parametrize(
    ("log", "words", "message"),
    [
        ("absent.csv", [], "absent.csv"),
        (".", [], "."),
        (LOGS / "life-table.csv", [], "unit column"),
        (LOGS / "calendar.csv", ["--confidence", "90"], "for 90% write 0.9"),
        (LOGS / "calendar.csv", ["--time-zone", "Mars/Base"], "time_zone"),
        (LOGS / "calendar.csv", ["--report", "no/report.html"], "does not exist"),
        (LOGS / "calendar.csv", ["--report", "report.pdf"], ".html"),
        (LOGS / "calendar.csv", ["--title", "Pump"], "--report"),
        ("hours,event\n,end", ["--report", "report.html"], "row 2"),
    ],
)
def test_bad_input_exits_2_with_one_message_and_writes_nothing(decide, log, words, message):
    status, out, err = decide(log, *words)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err
    assert {path.name for path in Path().iterdir()} <= {"log.csv"}


def test_the_report_is_written_but_never_over_an_input(decide):
    log = "hours,event\n500,end"
    assert decide(log, "--report", "report.html", "--title", "Pump")[0] == 0
    assert "<h1>Pump</h1>" in Path("report.html").read_text(encoding="utf-8")
    Path("alias.html").hardlink_to("log.csv")
    status, _, err = decide("log.csv", "--report", "alias.html")
    assert (status, Path("log.csv").read_text()) == (2, log)
    assert "it is an input" in err


def test_a_piped_log_is_judged_without_loading_the_heavy_libraries():
    code = (
        "import sys; from reltest.cli import main; main(sys.argv[1:]); "
        "print({'matplotlib', 'openpyxl', 'pandas', 'scipy.stats'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", code, "decide", "-", *PLAN]
    out = subprocess.check_output(command, input=(LOGS / "calendar.csv").read_text(), text=True)
    assert out.startswith("Accept at total time 579")
    assert out.endswith("set()\n")
