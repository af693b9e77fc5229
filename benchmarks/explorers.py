"""From key press to picture, for every explorer with a slider, in JupyterLab in Chromium."""

import os
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser import lab

# Notes the time from the next key press until the new picture has loaded.
WATCH = """explorer => {
    window.delay = new Promise(resolve => document.addEventListener("keydown", press => {
        const done = () => resolve(performance.now() - press.timeStamp);
        explorer.querySelector("img").addEventListener("load", done, {once: true});
        setTimeout(done, 5000);
    }, {once: true, capture: true}));
}"""


def _delay(page, explorer) -> float:
    """The median over three steps of the first slider and three steps back."""
    handle = explorer.locator(".noUi-handle").first
    at_end = handle.get_attribute("aria-valuenow") == handle.get_attribute("aria-valuemax")
    delays = []
    for key in (["ArrowLeft", "ArrowRight"] if at_end else ["ArrowRight", "ArrowLeft"]) * 3:
        explorer.evaluate(WATCH)
        handle.press(key)
        delays.append(page.evaluate("window.delay"))
        page.wait_for_timeout(200)
    return statistics.median(delays)


def _delays(folder: Path, port: int) -> list[tuple[float, str]]:
    found = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=lab.find_browser(), args=lab.FLAGS)
        for path in sorted(folder.glob("*.ipynb")):
            print(f"  {path.name}", file=sys.stderr, flush=True)
            page = browser.new_page()
            page.set_default_timeout(120_000)
            lab.run_notebook(page, port, path.name)
            for explorer in page.locator(".reltest-explorer:has(.noUi-handle)").all():
                found.append((_delay(page, explorer), path.name[:2].lstrip("0") or "0"))
            page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
            page.close()
    return found


def measure() -> list[tuple[str, str, str]]:
    what, target = "Live explorers, key press to picture", "200 ms"
    if lab.find_browser() is None:
        return [(what, target, "not measured: no Chromium on PATH")]
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as scratch:
        config, folder = Path(scratch, "config"), Path(scratch, "handbook")
        lab.configure(config)
        environment = os.environ | {"JUPYTER_CONFIG_DIR": str(config)}
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        with subprocess.Popen(lab.command(folder, port), env=environment, **quiet) as server:
            try:
                time.sleep(8)
                delays = _delays(folder, port)
            finally:
                server.terminate()
    slow = ", ".join(f"{ms:.0f} ms in chapter {chapter}" for ms, chapter in delays if ms > 200)
    times = [ms for ms, _ in delays]
    summary = f"median {statistics.median(times):.0f} ms, slowest {max(times):.0f} ms"
    return [
        (f"{what} ({len(times)} explorers)", target, summary + (f"; over: {slow}" if slow else ""))
    ]
