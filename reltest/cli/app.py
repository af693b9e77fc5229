"""`reltest app`: serve the workbench to this computer's own browser."""

import argparse
import json
import logging
import os
import socket
import sys
import tempfile
from pathlib import Path

from reltest import _checks
from reltest._extras import require

LOOPBACK = "127.0.0.1"
_USUAL_PORT = 8866
# Voilà's own page, less the stylesheets that it fetches from the internet.
_TEMPLATE = """{% extends "voila/templates/lab/index.html.j2" %}
{% block notebook_css %}
{% for line in super().splitlines() if 'href="https://' not in line %}{{ line | safe }}
{% endfor %}
{% endblock %}
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the port and the choice of opening a browser. The address is always loopback."""
    parser.add_argument("--port", type=int, help=f"default: {_USUAL_PORT}, or else any free port")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")


def _free_port(wanted: int | None) -> int:
    for port in (_USUAL_PORT, 0) if wanted is None else (_checks.count(wanted, "port", 0, 65535),):
        try:
            with socket.create_server((LOOPBACK, port)) as probe:
                return int(probe.getsockname()[1])
        except OSError:
            continue
    raise ValueError(f"port {wanted} is in use or not allowed; choose another, or leave --port out")


def _prepare(folder: Path) -> Path:
    """Write a one-cell notebook, its template, and a kernel that is this very Python."""
    launch = [sys.executable, "-m", "ipykernel_launcher", "--log-level=ERROR"]
    names = {"display_name": "reltest", "language": "python"}
    cell: dict[str, object] = {
        "cell_type": "code",
        "id": "workbench",
        "source": "from reltest.views.workbench import Workbench\nbench = Workbench()\nbench.page",
        "metadata": {},
        "outputs": [],
        "execution_count": None,
    }
    metadata = {"title": "reltest workbench", "kernelspec": {"name": "reltest", **names}}
    notebook = {"cells": [cell], "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    kernel = {"argv": [*launch, "-f", "{connection_file}"], **names}
    for name, text in {
        "workbench.ipynb": json.dumps(notebook),
        "kernels/reltest/kernel.json": json.dumps(kernel),
        "voila/templates/reltest/conf.json": json.dumps({"base_template": "lab"}),
        "voila/templates/reltest/index.html.j2": _TEMPLATE,
    }.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder / "workbench.ipynb"


def run(args: argparse.Namespace) -> int:
    """Serve the page until interrupted."""
    for module in ("voila", "ipywidgets", "ipykernel"):
        require(module, "lab")
    port = _free_port(args.port)

    from voila.app import Voila

    from reltest.views.workbench_parts import MAX_UPLOAD

    # The address is set after the user's own Jupyter settings are read, so they cannot widen it.
    with tempfile.TemporaryDirectory(prefix="reltest-app-") as folder:
        notebook = _prepare(Path(folder))
        paths = filter(None, (folder, os.environ.get("JUPYTER_PATH")))
        os.environ["JUPYTER_PATH"] = os.pathsep.join(paths)
        server = Voila.instance()
        server.initialize(
            [str(notebook), "--template=reltest", f"--Voila.log_level={logging.ERROR}"]
        )
        server.ip, server.port, server.port_retries = LOOPBACK, port, 0
        server.open_browser = not args.no_browser
        server.tornado_settings = {
            "allow_remote_access": False,  # refuses a request addressed to any other host name
            "websocket_max_message_size": 10 * MAX_UPLOAD,
            "websocket_ping_timeout": 30_000,
            "mathjax_url": "",  # it is fetched from the internet, and reads $ as mathematics
        }
        print(f"The workbench is at http://{LOOPBACK}:{port}/ (Ctrl+C stops it)", flush=True)
        server.start()
    return 0
