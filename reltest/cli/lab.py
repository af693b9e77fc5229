"""`reltest lab`: give the reader their own copy of the notebooks, and open it."""

import argparse
import os
import subprocess
import sys
from pathlib import Path

from reltest._extras import require
from reltest._files import write_atomically

_FIRST_PAGE = "00-start-here.ipynb"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "folder",
        nargs="?",
        default="reltest-handbook",
        metavar="FOLDER",
        help="where your copy lives (default: %(default)s); no file there is ever overwritten",
    )
    add("--copy-only", action="store_true", help="copy the notebooks and stop")
    add("--no-browser", action="store_true", help="print the address instead of opening it")
    add("--port", type=int, help="the port on this computer to serve on")


def _originals() -> Path:
    """The notebooks inside an installed wheel, or beside the package in a checkout."""
    package = Path(__file__).parents[1]
    packed = package / "_notebooks"
    return packed if packed.is_dir() else package.parent / "notebooks"


def _copy(folder: Path) -> None:
    originals, copied, kept = _originals(), 0, []
    for source in sorted(originals.rglob("*")):
        name = source.relative_to(originals)
        if not source.is_file() or any(part.startswith((".", "__")) for part in name.parts):
            continue
        target = folder / name
        if not os.path.lexists(target):
            target.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(target, source.read_bytes())
            copied += 1
        elif not target.is_file() or target.read_bytes() != source.read_bytes():
            kept.append(str(name))
    print(f"The handbook is in {folder.resolve()} ({copied} files copied).")
    if kept:
        print(f"Kept your own version of {', '.join(kept)}. Rename one to get a fresh copy.")


def run(args: argparse.Namespace) -> int:
    if not args.copy_only:
        require("jupyterlab", "lab")
        require("ipywidgets", "lab")
    if args.port is not None and not 0 < args.port < 65536:
        raise ValueError(f"--port must be from 1 to 65535, got {args.port}")
    folder = Path(args.folder)
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"FOLDER must be a folder, but {folder} is a file")
    _copy(folder)
    if args.copy_only:
        return 0
    command = [
        sys.executable,
        "-m",
        "jupyterlab",
        "--ip=127.0.0.1",
        f"--ServerApp.root_dir={folder.resolve()}",
        f"--LabApp.default_url=/lab/tree/{_FIRST_PAGE}",
        # These three keep JupyterLab off the network.
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    command += ["--no-browser"] * args.no_browser + [f"--port={args.port}"] * bool(args.port)
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--allow-root")
    sys.stdout.flush()
    if os.name == "posix":
        # JupyterLab takes this process's place, so that Ctrl-C reaches its own prompt to quit.
        os.execv(sys.executable, command)
    return subprocess.call(command)
