"""The workbench's whole path, in a real browser against `reltest app`."""

import hashlib
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from reltest.logs import read_plan_table

pytestmark = pytest.mark.slow
LOGS = Path(__file__).parents[2] / "notebooks" / "logs"


def sees(locator, text):
    expect(locator).to_contain_text(text, timeout=90_000)


def upload(page, button, file):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name=button).click()
    chooser.value.set_files(file)


def download(page, link, folder):
    with page.expect_download() as event:
        page.get_by_role("link", name=link).click()
    event.value.save_as(folder / event.value.suggested_filename)
    return folder / event.value.suggested_filename


def enter(page, label, text):
    page.get_by_label(label).fill(text)
    page.get_by_label(label).press("Enter")


def test_from_a_requirement_to_a_report(page, serve, port, tmp_path):
    home = f"http://127.0.0.1:{port}/"
    command = [sys.executable, "-m", "reltest", "app", "--no-browser", "--port", str(port)]
    serve(command, home + "voila/static/voila.js")
    outside, errors = [], []

    def stay_home(route):
        if route.request.url.startswith(home):
            route.continue_()
        else:
            outside.append(route.request.url)
            route.abort()

    page.route("**/*", stay_home)
    page.on("pageerror", lambda error: errors.append(error))
    page.goto(home)
    bench, verdict, alert = (page.locator(css) for css in (".bench", ".verdict", ".problem"))
    sees(bench, "Use: III-D")
    expect(page.get_by_role("radio")).to_have_count(3)
    assert "import" not in page.locator("body").inner_text()

    enter(page, "Good MTBF", "50")
    sees(alert, "must be greater than theta1")
    enter(page, "Good MTBF", "300")
    sees(bench, "theta0 = 300, theta1 = 100")

    page.get_by_role("button", name="A standard plan").click()
    sees(bench, "12.83% true, 10% nominal")
    for name, answer in (
        ("total-time.csv", "Accept at 718 hours with 2 failures"),
        ("calendar.csv", "Accept at 579 hours with 1 failure"),
        ("three-units.csv", "Accept at 718 hours with 2 failures"),
    ):
        upload(page, "Upload the log", LOGS / name)
        sees(bench, name)
        sees(verdict, answer)
    report = download(page, "Download the test report", tmp_path).read_text(encoding="utf-8")
    assert "Accept at 718 hours with 2 failures" in report
    assert hashlib.sha256((LOGS / "three-units.csv").read_bytes()).hexdigest() in report
    assert read_plan_table(download(page, "Table as XLSX", tmp_path)).max_time == 2060

    (tmp_path / "unclear.csv").write_text("total_hours;event\n1,200;end")
    upload(page, "Upload the log", tmp_path / "unclear.csv")
    sees(alert, "could be 1200 or 1.2. Settle it under “Decimal mark”")
    expect(verdict).to_have_count(0)
    page.get_by_label("Decimal mark").select_option("point: 1,200.5")
    sees(verdict, "Accept at 440 hours with 0 failures")

    # Larger than the 10 MB that the server would take by default.
    long_note = "x" * 100_000
    rows = "".join(f"{hour},running,{long_note}\n" for hour in range(1, 121))
    (tmp_path / "large.csv").write_text("total_hours,event,note\n" + rows)
    upload(page, "Upload the log", tmp_path / "large.csv")
    sees(verdict, "Continue at 120 hours")

    page.get_by_role("button", name="My contract's table").click()
    upload(page, "Upload the table", LOGS / "plan-table.csv")
    sees(verdict, "reaching 290")
    assert (outside, errors) == ([], [])
