"""`reltest decide` as a whole process, beside importing scipy.stats."""

import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

from benchmarks._timing import median_seconds

LOG = Path(__file__).parents[1] / "notebooks" / "logs" / "total-time.csv"


def measure() -> list[tuple[str, str, str]]:
    program = shutil.which("reltest", path=Path(sys.executable).parent)
    commands = (
        [program, "decide", LOG, "--standard", "III-D", "--theta1", "100"],
        [sys.executable, "-c", "import scipy.stats"],
    )
    runs = (partial(subprocess.run, c, check=True, capture_output=True) for c in commands)
    ours, base = median_seconds(*runs, repeats=11)
    return [
        (
            "`reltest decide` on a small log, beside `import scipy.stats`",
            "at most 1.3 times",
            f"{ours / base:.2f} times ({ours:.2f} s against {base:.2f} s)",
        )
    ]
