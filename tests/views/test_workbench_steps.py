"""The workbench's logic, without a browser."""

from datetime import datetime

import pytest

from reltest.views import report_parts, workbench_parts
from reltest.views.workbench import Workbench


@pytest.fixture
def bench(monkeypatch):
    monkeypatch.setattr(report_parts, "chart", lambda *_: "")  # the browser test draws them
    return Workbench()


def upload(control, text, name="log.csv"):
    file = {"name": name, "type": "", "size": len(text), "content": memoryview(text.encode())}
    control.value = (file | {"last_modified": datetime(2026, 5, 13)},)


def test_choosing_a_candidate_judges_the_log_afresh(bench):
    upload(bench.logs.upload, "hours,event\n450,end")
    assert "Continue at 450" in bench.verdict.value
    bench.plans.choice.index = 2
    assert "Accept at 440" in bench.verdict.value


@pytest.mark.parametrize(
    ("box", "text", "message"),
    [
        ("theta0", "1,200", "must be a number"),
        ("theta0", "", "Fill in both"),
        ("theta1", "nan", "finite"),
        ("theta1", "<b>", "&lt;b&gt;"),
        ("alpha", "0.1", "for 10% type 10"),
        ("beta", "90", "at most 50"),
    ],
)
def test_a_bad_entry_is_explained_and_withdraws_the_verdict(bench, box, text, message):
    upload(bench.logs.upload, "hours,event\n900,end")
    getattr(bench.plans, box).value = text
    assert message in bench.plans.candidates.value
    assert "Accept" not in bench.verdict.value
    assert "href" not in bench.downloads.value


def test_the_typed_requirement_survives_a_look_at_the_standard_plans(bench):
    plans = bench.plans
    plans.source.value, plans.name.value = "A standard plan", "VI-D"
    assert plans.plan.theta0 == 300
    plans.name.value = "XYZ"
    assert plans.plan is None
    plans.source.value = "From a requirement"
    assert plans.plan.theta0 == 200


def test_settings_settle_one_file_and_do_not_carry_to_the_next(bench):
    logs = bench.logs
    upload(logs.upload, "Rig,event\n5,trip\n9,end")
    assert "Columns" in logs.account.value
    logs.settings["columns"].value = "Rig"
    assert "like this" in logs.account.value
    logs.settings["columns"].value, logs.settings["events"].value = "time=Rig", "trip=failure"
    assert logs.log.failure_times.tolist() == [5]
    upload(logs.upload, "hours,event\n5,trip")
    assert logs.log is None
    assert "Download the test report" not in bench.downloads.value


def test_a_large_upload_is_sent_to_the_command_line(bench, monkeypatch):
    monkeypatch.setattr(workbench_parts, "MAX_UPLOAD", 5)
    upload(bench.logs.upload, "hours,event\n900,end")
    assert "reltest decide" in bench.logs.account.value
