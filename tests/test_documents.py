"""The examples in the README and in the how-to pages run as they stand."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from reltest.cli import main

ROOT = Path(__file__).parents[1]
DOCUMENTS = [ROOT / "README.md", *sorted((ROOT / "book" / "how-to").glob("*.md"))]
SERVERS = ("reltest app", "reltest lab")


@pytest.mark.parametrize("path", DOCUMENTS, ids=lambda path: path.name)
def test_examples_run(path, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "notebooks" / "logs", tmp_path, dirs_exist_ok=True)
    shutil.copytree(ROOT / "notebooks" / "logs", tmp_path / "notebooks" / "logs")
    monkeypatch.chdir(tmp_path)
    text = path.read_text("utf-8")
    for name, rows in re.findall(r"saved as `(.*?)`.*?```text\n(.*?)```", text, re.S):
        (tmp_path / name).write_text(rows)
    blocks = re.findall(r"^```(\w+)\n(.*?)^```", text, re.S | re.M)
    assert blocks
    names = {}
    for language, code in blocks:
        if language == "python":
            exec(code, names)
            continue
        for line in code.replace("\\\n", " ").splitlines():
            command = line.removeprefix("$ ").removeprefix("python tasks.py ")
            if (
                language != "text"
                and command.startswith("reltest ")
                and not command.startswith(SERVERS)
            ):
                assert main(shlex.split(command, comments=True)[1:]) == 0, command
