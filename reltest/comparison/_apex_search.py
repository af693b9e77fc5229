"""Branch and bound over both intercepts and both coordinates of the apex.

Two facts make the search exact. One pass over the lattice for a pair of lines gives the risks
and the ASN of *every* apex, since an apex does not change how the points inside it are reached.
And moving either line changes each risk in one direction only, and the ASN too, so the corners of
a box of intercepts bound everything inside it.
"""

from __future__ import annotations

import heapq
import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ._cells import LEAST_OFFSET, Cells
from ._fixed_size import fewest_failures
from ._lattice import Counts, Floats, Lattice
from ._requirement import Requirement

#: Lattice points that one search may visit, each pass counting a fixed overhead besides.
_BUDGET = 1_000_000_000
#: Shortfalls this close are not worth a longer test.
_SHORTFALL_SLACK = 1e-3

#: Maps R_D, R_ASN and the apex sum to a number to minimise. It must not fall as any of them rises.
Score = Callable[[Floats, Floats, Counts], Floats]


class Lines(NamedTuple):
    """The arguments of `Lattice.between_lines` after the slope."""

    below: float
    above: float
    max_basic: int
    max_new: int


class _Box(NamedTuple):
    """Ranges of the two offsets, the apexes not yet ruled out, and what is known at corners."""

    below: tuple[float, float]
    above: tuple[float, float]
    basic: Counts
    new: Counts
    corners: dict[tuple[float, float], Floats]


class _AllApexes:
    """True risks and mean ASN of one pair of lines, at many apexes at once."""

    def __init__(self, need: Requirement, size: int) -> None:
        self.slope = need._hypotheses.slope
        ratios = need._hypotheses.five_ratios[:, None]
        self.right = ratios / (1 + ratios)
        # Chances are carried at the ratio that drifts along the lines, and then reweighted.
        self.q = 1 / (1 + self.slope)
        steps = np.arange(size + 1)
        self.by_basic = np.exp(np.clip(steps * np.log(self.right / self.q), -650, 650))
        self.by_new = np.exp(np.clip(-steps * np.log((1 + ratios) * (1 - self.q)), -650, 650))
        self.log_grow = -steps * math.log(self.q)
        self.grow = np.exp(self.log_grow[self.log_grow < 600])
        self.shrink = (1 - self.q) / self.grow
        self.work = 0

    def _visits(self, lattice: Lattice) -> Floats:
        """Eq 13 for a whole row at a time: the chance of passing through each point."""
        first, accept = lattice.first.tolist(), lattice.accept.tolist()
        visits = np.zeros((len(accept), accept[-1]))
        visits[0, : accept[0]] = np.exp(-self.log_grow[: accept[0]])
        for row in range(1, len(accept)):
            span, width = slice(first[row], accept[row]), accept[row] - first[row]
            if width <= len(self.grow):
                arriving = visits[row - 1, span] * self.grow[:width]
                np.add.accumulate(arriving, out=arriving)
                np.multiply(arriving, self.shrink[:width], out=visits[row, span])
            else:
                logs = np.log(visits[row - 1, span] + 1e-320) + self.log_grow[:width]
                logs = np.logaddexp.accumulate(logs) - self.log_grow[:width]
                visits[row, span] = (1 - self.q) * np.exp(logs)
        return visits

    def __call__(self, below: float, above: float, basic: Counts, new: Counts) -> Floats:
        """Rows of alpha, beta and mean ASN, with a column for each apex."""
        lattice = Lattice.between_lines(self.slope, below, above, basic.max(), new.max())
        accept = lattice.accept
        rows, columns = len(accept), int(accept[-1])
        visits = self._visits(lattice)

        last_row, last_column = np.minimum(new, rows) - 1, np.minimum(basic, columns) - 1
        low = int(last_row.min())
        start = int(lattice.first[low])
        self.work += 20_000 + 300 * rows + columns * (rows // 8 + 3 * (rows - low))
        # Chance of passing through each column, in the rows up to each apex's.
        by_new, by_basic = self.by_new[:, :rows], self.by_basic[:, :columns]
        lower = (by_new[:, :low] @ visits[:low]) * by_basic
        upper = visits[low:, start:] * by_new[:, low:, None] * by_basic[:, None, start:]
        upper[:, 0] += lower[:, start:]
        through = np.cumsum(upper, axis=1, out=upper)
        mean = np.cumsum(through.sum(axis=0), axis=1) + lower[:, :start].sum()
        # Left of `start` the upper rows are empty, so the lower rows tell everything.
        inside = last_column >= start
        at = last_row - low, np.maximum(last_column - start, 0)
        asn = np.where(inside, mean[at], np.cumsum(lower.sum(axis=0))[last_column]) / 5

        edge = visits[np.arange(rows), accept - 1] * by_new * by_basic[:, accept - 1]
        on_line = np.zeros((2, rows + 1))
        np.cumsum(edge[1::2], axis=1, out=on_line[:, 1:])
        line_rows = np.minimum(np.searchsorted(accept, last_column + 1), last_row + 1)
        at_apex = np.where(inside, through[1::2, *at], lower[1::2, last_column])
        bad, good = self.right[1::2] * (on_line[:, line_rows] + at_apex)
        return np.array([1 - good, bad, asn])


@dataclass
class _Search:
    """One minimisation of a score over every plan whose apex sum lies in `sums`."""

    need: Requirement
    never_exceed: bool
    score: Score
    sums: tuple[int, int]
    tolerance: float
    best: float = math.inf
    lines: Lines | None = None
    complete: bool = True
    _evaluate: _AllApexes = field(init=False)

    def run(self) -> _Search:
        self._evaluate = _AllApexes(self.need, self.sums[1])
        order = itertools.count()
        queue: list[tuple[float, float, int, _Box, Floats]] = []
        boxes = [self._root()]
        while True:
            for box in boxes:
                if len(box.basic):
                    bounds, promise = self._bound(box)
                    box, bounds = _select(box, bounds, bounds < self.best - self.tolerance)
                    if len(bounds):
                        heapq.heappush(queue, (bounds.min(), promise, next(order), box, bounds))
            if not queue or queue[0][0] >= self.best - self.tolerance:
                return self
            if self._evaluate.work > _BUDGET:
                self.complete = False
                return self
            *_, box, bounds = heapq.heappop(queue)
            boxes = self._split(_select(box, bounds, bounds < self.best - self.tolerance)[0])

    def _root(self) -> _Box:
        hypotheses, (least, most) = self.need._hypotheses, self.sums
        # A line farther out than this moves a risk by less than a millionth of its target.
        below, above = hypotheses.offsets(self.need.alpha * 1e-6, self.need.beta * 1e-6)
        new, basic = np.ogrid[:most, :most]
        offset = hypotheses.slope * (basic - 1) - (new - 1)
        keep = (basic + new >= least) & (basic + new <= most) & (offset < below) & (-offset < above)
        new, basic = np.nonzero(keep & (basic > 0) & (new > 0))
        return _Box((LEAST_OFFSET, below), (LEAST_OFFSET, above), basic, new, {})

    def _corner(self, box: _Box, below: float, above: float) -> Floats:
        if (below, above) not in box.corners:
            values = box.corners[below, above] = self._evaluate(below, above, box.basic, box.new)
            scores = self._least_scores(box, values[0], values[0], values[1], values[1], values[2])
            index = int(scores.argmin())
            if scores[index] < self.best:
                self.best = float(scores[index])
                self.lines = Lines(below, above, int(box.basic[index]), int(box.new[index]))
        return box.corners[below, above]

    def _bound(self, box: _Box) -> tuple[Floats, float]:
        """Least possible score at each apex, and a figure to break ties between boxes."""
        lenient = self._corner(box, box.below[0], box.above[1])
        strict = self._corner(box, box.below[1], box.above[0])
        narrow = self._corner(box, box.below[0], box.above[0])
        bounds = self._least_scores(box, lenient[0], strict[0], strict[1], lenient[1], narrow[2])
        middle = (lenient + strict) / 2
        miss = np.hypot(middle[0] / self.need.alpha - 1, middle[1] / self.need.beta - 1)
        return bounds, float(miss[bounds.argmin()])

    def _least_scores(
        self,
        box: _Box,
        least_alpha: Floats,
        most_alpha: Floats,
        least_beta: Floats,
        most_beta: Floats,
        least_asn: Floats,
    ) -> Floats:
        alpha, beta = self.need.alpha, self.need.beta
        deviation = np.hypot(
            np.maximum(np.maximum(least_alpha / alpha - 1, 1 - most_alpha / alpha), 0),
            np.maximum(np.maximum(least_beta / beta - 1, 1 - most_beta / beta), 0),
        )
        sums = box.basic + box.new
        scores = self.score(deviation, np.zeros_like(deviation), sums)
        if self.never_exceed:
            scores[np.maximum(least_alpha / alpha, least_beta / beta) > 1 - 1e-9] = np.inf
        live = scores < self.best
        if live.any():
            # Wald's ASN is greatest, and so R_ASN least, where the risks are smallest.
            ideal = self.need._hypotheses.mean_asn(least_alpha[live], least_beta[live])
            scores[live] = self.score(deviation[live], least_asn[live] / ideal - 1, sums[live])
        return scores

    def _split(self, box: _Box) -> list[_Box]:
        """Halve the longer side that still holds more than one plan."""
        slope = self.need._hypotheses.slope
        apex = int(box.basic.max()), int(box.new.max())
        sides = [(box.below, +1), (box.above, -1)]
        for (low, high), side in sorted(sides, key=lambda item: item[0][0] - item[0][1]):
            cells = Cells.between(slope, side, low, high, *apex)
            if len(cells) > 1:
                half = len(cells) // 2
                left = (low, cells.middle(half - 1) if half > 1 else low)
                right = (cells.middle(half) if half < len(cells) - 1 else high, high)
                ranges = [(h, box.above) if side > 0 else (box.below, h) for h in (left, right)]
                return [self._child(box, *pair) for pair in ranges]
        return []

    def _child(self, box: _Box, below: tuple[float, float], above: tuple[float, float]) -> _Box:
        known = {at: v for at, v in box.corners.items() if at[0] in below and at[1] in above}
        child = _Box(below, above, box.basic, box.new, known)
        # An apex beyond the lines is never reached: that plan has a smaller apex too.
        offset = self.need._hypotheses.slope * (box.basic - 1) - (box.new - 1)
        return _select(child, offset, (offset <= below[1]) & (-offset <= above[1]))[0]


def _select(box: _Box, values: Floats, keep: np.ndarray) -> tuple[_Box, Floats]:
    corners = {at: known[:, keep] for at, known in box.corners.items()}
    return _Box(box.below, box.above, box.basic[keep], box.new[keep], corners), values[keep]


def largest_apex_sum(need: Requirement) -> int:
    """How far the search looks: three times the fewest failures any test needs, plus ten."""
    return 3 * fewest_failures(need._hypotheses, need.alpha, need.beta) + 10


def smallest_apex(
    need: Requirement, max_deviation: float, max_excess: float, never_exceed: bool
) -> tuple[Lines | None, bool]:
    """The best straight-line plan, and whether the search ran to its end."""

    def shortfall(deviation: Floats, excess: Floats, _sums: Counts) -> Floats:
        return np.maximum(deviation - max_deviation, 0) + np.maximum(excess - max_excess, 0)

    def smallest_within(allowed: float, most: int) -> _Search:
        def score(deviation: Floats, excess: Floats, sums: Counts) -> Floats:
            fits = shortfall(deviation, excess, sums) <= allowed
            return np.where(fits, sums + deviation / (1 + deviation), np.inf)

        stretch = 1 + max_deviation + allowed
        least = fewest_failures(need._hypotheses, need.alpha * stretch, need.beta * stretch) + 1
        return _Search(need, never_exceed, score, (least, most), tolerance=1e-9).run()

    most = largest_apex_sum(need)
    first = smallest_within(0.0, most * 11 // 20)
    if first.lines:
        return first.lines, first.complete
    closest = _Search(need, never_exceed, shortfall, (2, most), tolerance=0.0).run()
    if closest.lines is None or not closest.complete:
        return closest.lines, closest.complete
    allowed = closest.best + _SHORTFALL_SLACK if closest.best else 0.0
    final = smallest_within(allowed, closest.lines.max_basic + closest.lines.max_new)
    return final.lines or closest.lines, final.complete
