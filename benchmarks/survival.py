"""The product limit on a million rows with late entries, beside statsmodels."""

import time
from collections.abc import Callable

import numpy as np
from statsmodels.duration.survfunc import SurvfuncRight

from reltest.estimation import product_limit

ROWS = 1_000_000


def _best_of_three(*jobs: Callable[[], object]) -> list[float]:
    """Each job's least processor time, taking the jobs in turn."""
    best = [np.inf] * len(jobs)
    for _ in range(3):
        for index, job in enumerate(jobs):
            began = time.process_time()
            job()
            best[index] = min(best[index], time.process_time() - began)
    return best


def _compare(what: str, times: np.ndarray, failed: np.ndarray, entry: np.ndarray) -> list:
    def ours() -> tuple[np.ndarray, np.ndarray]:
        curve = product_limit(times, failed, entry)
        return curve.estimates, curve.standard_errors

    def theirs() -> tuple[np.ndarray, np.ndarray]:
        curve = SurvfuncRight(times, failed, entry)
        return curve.surv_prob, curve.surv_prob_se

    mine, peer = _best_of_three(ours, theirs)
    gap = max(np.nanmax(np.abs(a - b)) for a, b in zip(ours(), theirs(), strict=True))
    speed = f"{peer / mine:.1f} times ({1000 * mine:.0f} ms against {1000 * peer:.0f} ms)"
    return [
        (f"Product limit, a million rows with entries, {what}", "2 times statsmodels", speed),
        ("  greatest difference in survival or its standard error", "under 1e-9", f"{gap:.1e}"),
    ]


def measure() -> list[tuple[str, str, str]]:
    """Rows of what is measured, its target and its value."""
    rng = np.random.default_rng(1980)
    entry = np.where(rng.random(ROWS) < 0.5, rng.uniform(0, 500, ROWS), 0)
    life, followed = rng.exponential(1000, ROWS), rng.uniform(0, 3000, ROWS)
    times, failed = entry + np.minimum(life, followed), life <= followed
    fine = np.ceil(times * 1e6) / 1e6, failed, np.floor(entry * 1e6) / 1e6
    hours = np.ceil(times), failed, np.floor(entry)
    return _compare("few ties", *fine) + _compare("to the hour", *hours)


if __name__ == "__main__":
    for row in measure():
        print(*row, sep=" | ")
