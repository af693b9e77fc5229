"""What makes a pair of staircases valid."""

import numpy as np
from numpy.typing import ArrayLike

from reltest import _checks
from reltest._checks import Array
from reltest.plans._engine import MAX_FAILURES


def check_staircases(accept_times: ArrayLike, reject_times: ArrayLike) -> tuple[Array, Array]:
    """Read-only copies of the two staircases."""
    accept = _checks.positive_array(accept_times, "accept_times", ndim=1)
    reject = _checks.non_negative_array(reject_times, "reject_times", ndim=1)
    if not 1 <= accept.size <= MAX_FAILURES:
        raise ValueError(
            f"accept_times must have from 1 to {MAX_FAILURES:,} entries, got {accept.size:,}"
        )
    if reject.size != accept.size:
        raise ValueError(
            f"reject_times must have as many entries as accept_times ({accept.size}), "
            f"got {reject.size}; write 0 where a failure cannot reject"
        )
    if reject[0] != 0:
        raise ValueError("reject_times[0] must be 0: a test cannot reject without a failure")
    _checks.positive_array(reject[reject > 0], "reject_times")
    for name, times in (("accept_times", accept), ("reject_times", reject)):
        for r in np.flatnonzero(times[1:] < times[:-1])[:1] + 1:
            raise ValueError(
                f"{name} must not fall as failures rise, but {times[r]:g} for {r} failures "
                f"follows {times[r - 1]:g}; look for a misprint"
            )
        times.flags.writeable = False
    for r in np.flatnonzero(reject > accept)[:1]:
        raise ValueError(
            f"reject_times must not exceed accept_times, but for {r} failures they are "
            f"{reject[r]:g} and {accept[r]:g}; are the two swapped?"
        )
    return accept, reject


def tidy(values: ArrayLike) -> Array:
    """Products without their binary round-off, so that 7.18 x 100 is 718."""
    raw = np.asarray(values, dtype=np.float64)
    return np.array([float(f"{value:.15g}") for value in raw.ravel().tolist()]).reshape(raw.shape)


def too_long(advice: str) -> ValueError:
    """The refusal of a design beyond the engine's limit."""
    return ValueError(f"this test would need more than {MAX_FAILURES:,} failures; {advice}")
