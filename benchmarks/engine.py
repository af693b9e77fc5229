"""An exact OC curve, built from scratch, beside surpyval's."""

import numpy as np
from surpyval.test_planning import sequential_mtbf_test

import reltest as rt
from benchmarks._timing import median_seconds

MTBFS = np.linspace(50, 300, 100)
# Ours is run this often in each turn, so that both sides are timed over a like span.
BATCH = 300


def measure() -> list[tuple[str, str, str]]:
    def theirs():
        return sequential_mtbf_test(100, 150, alpha_ci=0.1, producer_risk=0.1)

    test = theirs()
    limits = {"max_failures": test.max_failures, "max_time": test.max_time}

    def ours():
        return rt.wald_plan(150, 100, 0.1, 0.1, **limits).accept_probability(MTBFS)

    def longer():
        return rt.wald_plan(113.5, 100, 0.1, 0.1, max_failures=410).accept_probability(MTBFS)

    difference = np.abs(ours() - test.pass_probability(MTBFS)).max()
    slow, batch = median_seconds(
        lambda: theirs().pass_probability(MTBFS), lambda: [ours() for _ in range(BATCH)], repeats=7
    )
    fast = batch / BATCH
    (tenfold,) = median_seconds(longer, repeats=100)
    return [
        (
            f"100-point exact OC curve of a {test.max_failures}-failure plan, beside surpyval",
            "300 times faster",
            f"{slow / fast:.0f} times ({1000 * fast:.2f} ms against {1000 * slow:.0f} ms); "
            f"answers differ by {difference:.0e}",
        ),
        ("The same for a 410-failure plan", "none", f"{1000 * tenfold:.1f} ms"),
    ]
