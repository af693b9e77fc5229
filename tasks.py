"""Set up a local environment in .venv and run one task in it. Needs only Python 3.11 or later.

python tasks.py lab          open the handbook in JupyterLab
python tasks.py test         lint, check types and run every test (--quick skips the slow ones)
python tasks.py book         build the site into _build/html
python tasks.py pdf          build the handbook as a PDF (needs TeX)
python tasks.py benchmark    measure speed, side by side with other libraries
python tasks.py reltest ...  run the reltest command
"""

import contextlib
import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")
BUILD = ("jupyter-book", "build", ".", "-W", "-n", "--keep-going")
TEX_ADVICE = """The PDF needs xelatex, latexmk and xindy; {missing} could not be found. Install:
  Debian, Ubuntu  apt-get install latexmk texlive-xetex texlive-latex-extra \\
                      texlive-fonts-recommended fonts-freefont-otf xindy tex-gyre
  macOS           MacTeX
  Windows         TeX Live, full scheme"""


def run(program: str, *arguments: str, cwd: Path | None = ROOT) -> None:
    """Run a program with the environment active, and stop if it fails."""
    path = f"{SCRIPTS}{os.pathsep}{os.environ.get('PATH', '')}"
    command = [shutil.which(program, path=path) or program, *arguments]
    with subprocess.Popen(command, cwd=cwd, env=os.environ | {"PATH": path}) as process:
        while process.returncode is None:
            # Ctrl-C reaches the program too, and it is for the program to decide when to end.
            with contextlib.suppress(KeyboardInterrupt):
                process.wait()
    if process.returncode:
        sys.exit(process.returncode)


def set_up(*extras: str) -> None:
    """Install reltest and these extras at the pinned versions, unless that is already done."""
    recipe = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    digest = hashlib.sha256(recipe + os.fsencode(ROOT)).hexdigest()[:16]
    stamps = [ENVIRONMENT / f".installed-{extra}-{digest}" for extra in ("core", *extras)]
    if PYTHON.exists() and all(stamp.exists() for stamp in stamps):
        return
    print(f"Setting up {ENVIRONMENT}. The first time takes a few minutes.", file=sys.stderr)
    if not (PYTHON.exists() and shutil.which("pip", path=SCRIPTS)):
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    target = f".[{','.join(extras)}]" if extras else "."
    options = "--quiet", "--disable-pip-version-check", "--constraint", "constraints.txt"
    run(str(PYTHON), "-m", "pip", "install", *options, "--editable", target)
    for stamp in ENVIRONMENT.glob(".installed-*"):
        if not stamp.name.endswith(digest):
            stamp.unlink()
    for stamp in stamps:
        stamp.touch()


def lab(*arguments: str) -> None:
    set_up("lab")
    run("reltest", "lab", *arguments)


def test(*arguments: str) -> None:
    set_up("lab", "book", "dev")
    run("ruff", "check", ".")
    run("ruff", "format", "--check", ".")
    run("mypy")
    options = ["-m=not slow" if word == "--quick" else word for word in arguments]
    # Two workers, each with one thread. The first file builds the book while the rest go on.
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    run("pytest", "-q", "-n", "2", "--dist", "loadfile", "--no-loadscope-reorder", *options)


def book(*arguments: str) -> None:
    set_up("book")
    run(*BUILD, *arguments)


def pdf(*arguments: str) -> None:
    if missing := [name for name in ("xelatex", "latexmk", "xindy") if not shutil.which(name)]:
        sys.exit(TEX_ADVICE.format(missing=", ".join(missing)))
    set_up("book")
    run(*BUILD, "--builder", "latex", *arguments)
    folder = ROOT / "_build" / "latex"
    options = "-pdfxe", "-interaction=nonstopmode", "-halt-on-error", "-quiet"
    os.environ.update(LATEXOPTS=" ", XINDYOPTS="-L english -C utf8 -M sphinx.xdy")
    run("latexmk", *options, "reltest-handbook.tex", cwd=folder)
    print(f"The PDF is {folder / 'reltest-handbook.pdf'}")


def benchmark(*arguments: str) -> None:
    set_up("lab", "dev", "benchmark")
    run("python", "-m", "benchmarks", *arguments)


def reltest(*arguments: str) -> None:
    set_up(*(["lab"] if arguments[:1] in (("lab",), ("app",)) else []))
    run("reltest", *arguments, cwd=None)


def main() -> None:
    tasks = {task.__name__: task for task in (lab, test, book, pdf, benchmark, reltest)}
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"reltest needs Python 3.11 or later; this is {sys.version.split()[0]}")
    if len(sys.argv) < 2 or sys.argv[1] not in tasks:
        print(__doc__)
        sys.exit(0 if sys.argv[1:] in ([], ["-h"], ["--help"]) else 2)
    tasks[sys.argv[1]](*sys.argv[2:])


if __name__ == "__main__":
    main()
