"""`reltest lab` opens a chapter whose controls are alive and whose answers are folded."""

import pytest
from playwright.sync_api import expect

from tests.browser import lab

pytestmark = pytest.mark.slow


def test_a_chapter_in_jupyterlab(page, serve, port, tmp_path):
    lab.configure(tmp_path / "JUPYTER_CONFIG_DIR")
    serve(lab.command(tmp_path / "mine", port), f"http://127.0.0.1:{port}/api")
    outside = []
    page.on("request", lambda r: outside.append(r.url) if "127.0.0.1" not in r.url else None)
    lab.run_notebook(page, port, "04-scheme-14.ipynb")

    explorer = page.locator(".reltest-explorer")
    expect(explorer).to_contain_text("accepts 150 h equipment 58.1%", timeout=30_000)
    before = explorer.evaluate(lab.PICTURE)
    explorer.locator(".noUi-handle").press("ArrowRight")
    expect(explorer).to_contain_text("accepts 175 h equipment", timeout=30_000)
    assert explorer.evaluate(lab.PICTURE) != before
    explorer.locator("select").select_option("10")
    expect(explorer).to_contain_text("Scheme 10", timeout=30_000)

    solution = page.get_by_text("The long test spares you").last
    expect(solution).to_be_hidden()
    page.get_by_text("Show the answer").first.click()
    expect(solution).to_be_visible()
    assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
    assert not [url for url in outside if url.startswith("http")]
