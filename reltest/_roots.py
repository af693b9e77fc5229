"""Solving a monotone equation in a positive unknown, such as an MTBF."""

import math
from collections.abc import Callable


def solve_increasing(function: Callable[[float], float], target: float, guess: float) -> float:
    """The x > 0 at which an increasing `function` equals `target`, to about 12 digits.

    The search is on a logarithmic scale, so the answer does not depend on the unit of x.
    """
    from scipy.optimize import brentq

    def miss(log_ratio: float) -> float:
        return function(guess * math.exp(log_ratio)) - target

    direction = 1.0 if miss(0.0) < 0 else -1.0
    near = 0.0
    for far in (direction * 2.0**k for k in range(-1, 8)):
        if direction * miss(far) >= 0:
            return guess * math.exp(brentq(miss, min(near, far), max(near, far), xtol=1e-13))
        near = far
    raise ValueError(f"no value gives the probability {target:g}; ask for a less extreme one")
