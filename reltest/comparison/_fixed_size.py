"""How many failures a test needs when their number is fixed in advance."""

from __future__ import annotations

import numpy as np
from scipy import special

from reltest.comparison._lattice import MAX_FAILURES, Counts, Floats
from reltest.comparison._wald import Hypotheses


def _best_tests(
    hypotheses: Hypotheses, sizes: Counts, alpha: float
) -> tuple[Counts, Floats, Floats]:
    """For each size: the most new failures to allow, its beta, and beta with a lottery there."""
    good = 1 / (1 + hypotheses.ratio)
    bad = 1 / (1 + hypotheses.ratio / hypotheses.d)
    low, allowed = np.full_like(sizes, -1), sizes.copy()
    while np.any(allowed - low > 1):
        middle = (low + allowed + 1) // 2
        enough = special.bdtrc(middle, sizes, good) <= alpha
        low, allowed = np.where(enough, low, middle), np.where(enough, middle, allowed)
    fewer = np.maximum(allowed - 1, 0)
    risk, beta = special.bdtrc(allowed, sizes, good), special.bdtr(allowed, sizes, bad)
    stricter_risk = np.where(allowed > 0, special.bdtrc(fewer, sizes, good), 1.0)
    stricter_beta = np.where(allowed > 0, special.bdtr(fewer, sizes, bad), 0.0)
    share = (alpha - risk) / (stricter_risk - risk)
    return allowed, beta, beta + share * (stricter_beta - beta)


def fewest_failures(hypotheses: Hypotheses, alpha: float, beta: float) -> int:
    """No test that always ends sooner than this, sequential or not, keeps both risks.

    This is the size of the randomised test of Neyman and Pearson. The answer is
    ``MAX_FAILURES + 1`` when more than ``MAX_FAILURES`` are needed.
    """
    if alpha + beta >= 1:
        return 1
    low, high = 0, MAX_FAILURES + 1
    while high - low > 1:
        middle = (low + high) // 2
        if _best_tests(hypotheses, np.array([middle]), alpha)[2][0] <= beta * (1 + 1e-9):
            high = middle
        else:
            low = middle
    return high


def fixed_size(hypotheses: Hypotheses, alpha: float, beta: float) -> tuple[int, int] | None:
    """Failures in all, and new failures allowed, of the least fixed-size test within both risks."""
    for start in range(fewest_failures(hypotheses, alpha, beta), MAX_FAILURES + 1, 64):
        sizes = np.arange(start, min(start + 64, MAX_FAILURES + 1))
        allowed, true_beta, _ = _best_tests(hypotheses, sizes, alpha)
        for index in np.flatnonzero(true_beta <= beta)[:1]:
            return int(sizes[index]), int(allowed[index])
    return None
