"""Run every benchmark, or those named, and print a Markdown table."""

import os
import platform
import subprocess
import sys
from importlib.metadata import version

TOPICS = ("engine", "survival", "design", "comparison", "start_up", "logs", "explorers")
# Each topic has a process of its own, so that none inherits another's caches or peak memory.
MEASURE = (
    "from benchmarks.{} import measure\nfor row in measure(): print('|', ' | '.join(row), '|')"
)

if unknown := set(sys.argv[1:]) - set(TOPICS):
    sys.exit(f"unknown benchmark {', '.join(sorted(unknown))}; choose from {', '.join(TOPICS)}")
libraries = ", ".join(f"{n} {version(n)}" for n in ("numpy", "scipy", "statsmodels", "surpyval"))
print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, ", end="")
print(f"Python {platform.python_version()}, {libraries}\n")
print("| What | Target | Measured |\n|---|---|---|", flush=True)
for topic in sys.argv[1:] or TOPICS:
    print(f"measuring {topic}...", file=sys.stderr, flush=True)
    subprocess.run([sys.executable, "-X", "utf8", "-c", MEASURE.format(topic)], check=True)
