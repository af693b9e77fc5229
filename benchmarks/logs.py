"""Reading logs of up to a million rows."""

import subprocess
import sys
import tempfile
from collections.abc import Callable
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

UNITS = 100
# Each reading runs in a new process, so that its peak memory is its own.
READ = """
import resource, sys, time
import reltest.logs
def peak():
    scale = 1e6 if sys.platform == "darwin" else 1e3
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / scale
memory, began = peak(), time.process_time()
getattr(reltest.logs, sys.argv[1])(sys.argv[2])
print(time.process_time() - began, peak() - memory)
"""


def _dated(i: int) -> str:
    event = "failure" if i // UNITS % 2 else "start"
    return f"U{i % UNITS},{datetime(2026, 1, 1) + timedelta(minutes=i)},{event}"


FORMS: dict[str, tuple[str, str, Callable[[int], str]]] = {
    "each unit's hours": (
        "read_test_log",
        "unit,hours,event",
        lambda i: f"U{i % UNITS},{i / 4},failure",
    ),
    "dated rows": ("read_test_log", "unit,timestamp,event", _dated),
    "life table": (
        "read_life_table",
        "time,status,entry",
        lambda i: f"{i / 4 + 9},{'failed' if i % 3 else 'suspended'},{i % 7}",
    ),
}


def _write(header: str, row: Callable[[int], str], rows: int, folder: str) -> Path:
    """A made-up log."""
    path = Path(folder) / f"{rows}.csv"
    with path.open("w") as file:
        file.write(header + "\n")
        file.writelines(row(i) + "\n" for i in range(rows))
    return path


def _read(reader: str, path: Path) -> tuple[float, float]:
    """Seconds and megabytes to read a log."""
    seconds, memory = subprocess.check_output([sys.executable, "-c", READ, reader, path]).split()
    return float(seconds), float(memory)


def measure() -> list[tuple[str, str, str]]:
    """Rows of (what, target, measured)."""
    if sys.platform == "win32":  # Windows has no `resource`
        return []
    results = []
    with tempfile.TemporaryDirectory() as folder:
        for form, (reader, header, row) in FORMS.items():
            paths = [_write(header, row, rows, folder) for rows in (250_000, 1_000_000)]
            turns = [[_read(reader, path) for path in paths] for _ in range(3)]
            small, large = np.median(turns, axis=0)
            results.append(
                (
                    f"Reading a million rows of CSV, {form}",
                    "about 4 times the time and memory of a quarter of a million",
                    f"{large[0]:.1f} s ({large[0] / small[0]:.1f} times), "
                    f"{large[1]:.0f} MB ({large[1] / small[1]:.1f} times)",
                )
            )
    return results
