"""Confidence bounds at several ages."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from reltest._bounds import Bounds
from reltest._checks import Array
from reltest._display import Summary, Table, num
from reltest.estimation import _plots
from reltest.estimation._text import shortened

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False, eq=False)
class Band(Summary):
    """`Bounds` at several ages: `times`, `estimate`, `lower` and `upper` are arrays.

    The confidence holds at each age by itself, not at all of them at once.

    Examples
    --------
    >>> curve = rt.estimation.product_limit([2, 3, 5, 8], [1, 1, 0, 1])
    >>> curve.confidence_interval([2, 3]).lower.round(3)
    array([0.223, 0.103])
    """

    times: Array
    lower: Array
    upper: Array
    estimate: Array
    confidence: float
    sides: str
    quantity: str
    method: str

    def _title(self) -> str:
        kind = "two-sided intervals" if self.sides == "two" else f"{self.sides} bounds"
        return f"{self.quantity}: {num(100 * self.confidence, 9)}% {kind}"

    def _facts(self) -> list[tuple[str, str]]:
        return [("method", self.method)]

    def _table(self) -> Table:
        columns = [c.ravel() for c in (self.times, self.estimate, self.lower, self.upper)]
        return shortened(["age", "estimate", "lower", "upper"], columns)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw each interval as a bar."""
        return _plots.bars(self, ax)


def single(band: Band) -> Bounds | Band:
    """Plain bounds if the band is for one age given as a number, and otherwise the band."""
    if band.times.ndim:
        return band
    values = float(band.lower), float(band.upper), float(band.estimate)
    quantity = f"{band.quantity} at {num(float(band.times), 6)}"
    return Bounds(*values, band.confidence, band.sides, quantity, band.method)
