"""Item records: one row for each item, or for each batch of items with the same history."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reltest import _checks
from reltest._checks import Array
from reltest.estimation import _inputs
from reltest.estimation._tally import Tally, tally


@dataclass(frozen=True, eq=False)
class Records:
    """Checked columns. Without `counts`, each row is one item."""

    times: Array
    failed: NDArray[np.bool_]
    entry: Array
    counts: Array | None

    def tally(self) -> Tally:
        """The records as counts at each distinct time."""
        late = self.entry > 0
        failure_times, failures = self._sorted(self.times, self.failed)
        loss_times, losses = self._sorted(self.times, ~self.failed)
        entry_times, entries = self._sorted(self.entry, late)
        return tally(
            np.concatenate([failure_times, loss_times, entry_times]),
            np.concatenate([failures, np.zeros(losses.size + entries.size)]),
            np.concatenate([np.zeros(failures.size), losses, -entries]),
            float(failures.sum() + losses.sum() - entries.sum()),
        )

    def _sorted(self, times: Array, chosen: NDArray[np.bool_]) -> tuple[Array, Array]:
        if self.counts is None:
            picked = np.sort(times.compress(chosen))
            return picked, np.ones(picked.size)
        rows = np.flatnonzero(chosen & (self.counts > 0))
        rows = rows[np.argsort(times[rows])]
        return times[rows], self.counts[rows]


def records(
    times: ArrayLike, failed: ArrayLike, entry: ArrayLike | None, counts: ArrayLike | None = None
) -> Records:
    """Check the columns against one another."""
    exits = _inputs.ages(times, "times")
    entries = np.zeros(exits.size) if entry is None else _inputs.ages(entry, "entry", exits.size)
    _inputs.refuse(
        (entries > 0) & (exits <= entries * (1 + _inputs.TIE)),
        entries,
        "entry must be less than the same row's time, as an item is at risk only after it enters",
    )
    weights = None if counts is None else _inputs.whole(counts, "counts", exits.size)
    if weights is not None and not weights.any():
        raise ValueError("counts must include at least one item")
    return Records(exits, _flags(failed, exits.size), entries, weights)


def _flags(failed: ArrayLike, size: int) -> NDArray[np.bool_]:
    wanted = "failed must hold True or 1 for a failure, and False or 0 for a suspension"
    try:
        raw = np.asarray(failed)
        if raw.dtype.kind == "O":
            raw = np.asarray(raw.tolist())
    except ValueError:
        raw = np.asarray("")
    if raw.dtype.kind not in "biuf" or raw.ndim != 1:
        raise ValueError(f"{wanted}; got {_checks.brief(failed)}")
    if raw.size != size:
        raise ValueError(f"failed must have {size} values, one for each row; got {raw.size}")
    if raw.dtype.kind != "b":
        _inputs.refuse(
            (raw != 0) & (raw != 1),
            raw,
            f"{wanted}. Other codes are ambiguous: say which means failure, as in `status == 2`",
        )
    return raw.astype(bool)
