"""The exact engine: counting paths on the lattice of basic and new failures.

Every ratio here is the *group* ratio, the odds that the next failure is a basic one.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Counts = NDArray[np.int64]

MAX_FAILURES = 10_000
#: A lattice point this close to a line, in failures, counts as on it.
ON_LINE = 1e-9


@dataclass(frozen=True, eq=False)
class Lattice:
    """The points at which a test goes on: ``first[r] <= basic < accept[r]`` with r new failures.

    Neither array falls. Leaving a row to the right accepts; leaving the region upwards rejects.
    """

    first: Counts
    accept: Counts

    @classmethod
    def reachable(cls, first: Counts, accept: Counts) -> Lattice:
        """Drop the rows that no path can enter."""
        closed = np.flatnonzero(first[1:] >= accept[:-1])
        rows = int(closed[0]) + 1 if closed.size else len(accept)
        return cls(first[:rows], accept[:rows])

    @classmethod
    def between_lines(
        cls, slope: float, below: float, above: float, max_basic: int, max_new: int
    ) -> Lattice:
        """The points within `below` and `above` new failures of the centre line."""
        rows = np.arange(max_new)
        accept = np.ceil(np.clip((rows + below - ON_LINE) / slope, 1, max_basic))
        first = np.floor(np.clip((rows - above + ON_LINE) / slope, -1, max_basic)) + 1
        first[0] = 0
        return cls.reachable(first.astype(np.int64), accept.astype(np.int64))

    def cut(self, max_basic: int, max_new: int) -> Lattice:
        """The same test with a nearer apex."""
        return self.reachable(self.first[:max_new], np.minimum(self.accept[:max_new], max_basic))

    @cached_property
    def exits(self) -> tuple[Counts, Counts]:
        """Basic and new failures at every decision point, the accepting points first."""
        basic = np.arange(self.accept[-1])
        new = np.searchsorted(self.first, basic, side="right")
        return np.r_[self.accept, basic], np.r_[np.arange(len(self.accept)), new]

    @cached_property
    def _log_paths(self) -> Floats:
        """Logarithm of the number of ways to reach each decision point (Eqs 13 to 15)."""
        # Each row overwrites its own stretch, so what stays to its left is what rejected there.
        row = np.full(self.accept[-1], -np.inf)
        row[0] = 0.0
        accepting = []
        for first, accept in zip(self.first.tolist(), self.accept.tolist(), strict=True):
            row[first:accept] = np.logaddexp.accumulate(row[first:accept])
            accepting.append(row[accept - 1])
        return np.concatenate([accepting, row])

    def _exit_probabilities(self, ratios: Floats) -> Iterator[Floats]:
        basic, new = self.exits
        step = max(1, 1_000_000 // len(basic))
        for start in range(0, max(len(ratios), 1), step):
            log_ratio = np.log(ratios[start : start + step, None])
            log_basic, log_new = -np.logaddexp(0, -log_ratio), -np.logaddexp(0, log_ratio)
            chances = np.exp(self._log_paths + basic * log_basic + new * log_new)
            yield chances / chances.sum(axis=1, keepdims=True)

    def characteristics(self, ratios: Floats) -> tuple[Floats, Floats, Floats]:
        """Chances to accept and to reject, and the expected failures (Eqs 16 and 17)."""
        basic, new = self.exits
        accepts = np.arange(len(basic)) < len(self.accept)
        weights = np.column_stack([accepts, ~accepts, basic + new]).astype(float)
        sums = np.concatenate([p @ weights for p in self._exit_probabilities(ratios.ravel())])
        accept, reject, failures = (column.reshape(ratios.shape) for column in sums.T)
        return np.minimum(accept, 1.0), np.minimum(reject, 1.0), failures

    def quality(self, five_ratios: Floats) -> tuple[float, float, float]:
        """True alpha, true beta and the mean ASN over the five ratios of Eq 21."""
        accept, reject, failures = self.characteristics(five_ratios)
        return float(reject[3]), float(accept[1]), float(failures.mean())


def shortest_decimal(low: float, high: float) -> float:
    """The number with the fewest decimals that is well inside the interval."""
    middle = (low + high) / 2
    for places in range(12):
        if math.fabs(round(middle, places) - middle) < 0.45 * (high - low):
            return round(middle, places)
    return middle
