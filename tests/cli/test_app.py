"""`reltest app`, up to the moment of listening. The browser test takes it from there."""

import json
import socket
import sys
from pathlib import Path

import pytest

from reltest import _extras
from reltest.cli import main


@pytest.fixture
def started(monkeypatch, tmp_path):
    """The settings with which the server would have started, under a careless user's config."""
    from voila.app import Voila

    (tmp_path / "voila.json").write_text(json.dumps({"Voila": {"ip": "0.0.0.0"}}))
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    monkeypatch.setattr("signal.signal", lambda *_: None)
    seen = {}

    def start(server):
        folder = Path(server.notebook_path).parent
        kernel = json.loads((folder / "kernels" / "reltest" / "kernel.json").read_text())
        seen.update(ip=server.ip, port=server.port, folder=folder, python=kernel["argv"][0])
        seen.update(server.tornado_settings, browser=server.open_browser)

    monkeypatch.setattr(Voila, "start", start)
    yield seen
    Voila.clear_instance()


def test_it_listens_on_loopback_only_and_leaves_nothing_behind(started, capsys):
    assert main(["app", "--port", "0", "--no-browser"]) == 0
    assert (started["ip"], started["allow_remote_access"]) == ("127.0.0.1", False)
    assert (started["python"], started["browser"]) == (sys.executable, False)
    assert f"http://127.0.0.1:{started['port']}/" in capsys.readouterr().out
    assert not started["folder"].exists()


def test_a_busy_or_impossible_port_is_refused(capsys):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        for port in (busy.getsockname()[1], 70_000, -1):
            assert main(["app", "--port", str(port)]) == 2
            assert "port" in capsys.readouterr().err


def test_a_missing_extra_is_named(monkeypatch, capsys):
    monkeypatch.setattr(_extras, "find_spec", lambda name: None)
    assert main(["app"]) == 2
    assert "'lab' extra" in capsys.readouterr().err
