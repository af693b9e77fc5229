"""The prices of error at which the cheapest test has just the risks that were asked for.

For any prices a and b, a test within both risks has

    expected time >= least charge - a alpha - b beta.

The right side is the dual function. It is concave, and its slopes are the cheapest test's true
risks less their targets. It is maximised over b for each a, and that profile over a. Each of
the two searches is then for the root of a falling function, so it can be bracketed and cannot
stall. Times are in units of theta0.
"""

from __future__ import annotations

import math

import numpy as np

from reltest.plans._engine import Engine
from reltest.plans._optimal_induction import Charges, Response, best_response
from reltest.plans._optimal_limits import Requirement, log_misses
from reltest.plans._optimal_roots import FallingRoot

# The worst MTBF is sought up to this many times theta0. Beyond, the expected time is a straight
# line in the failure rate.
_FARTHEST = 1e4
# The search for the worst MTBF ends when the time there is within this fraction of the peak.
_FLAT = 1e-4


def slowest(engine: Engine, theta0: float, theta1: float) -> tuple[float, float]:
    """The MTBF at which a test takes longest on average, and the expected time there."""
    log_d, farthest = math.log(theta0 / theta1), math.log(_FARTHEST)
    near = np.linspace(-2 * log_d, log_d, 37)
    grid = np.unique(np.concatenate([near[near < farthest], np.linspace(-log_d - 3, farthest, 40)]))
    for _ in range(6):
        mtbf = theta0 * np.exp(grid)
        times = mtbf * engine.expected_failures(mtbf)
        k = int(np.argmax(times))
        grid = np.linspace(grid[max(k - 1, 0)], grid[min(k + 1, grid.size - 1)], 11)
    # Equipment that never fails is accepted at the first accept time.
    return float(mtbf[k]), float(max(times[k], engine.accept_times[0]))


class Dual:
    """The search for one requirement. Each `solve` starts from where the last one ended."""

    def __init__(self, need: Requirement, minimize: str) -> None:
        self.need, self.minimize = need, minimize
        self.lower_bound = 0.0
        d, alpha, beta = need.d, need.alpha, need.beta
        # Rough first guesses, on the scale of Wald's expected times. Only speed depends on them.
        log_alpha, log_beta = math.log(alpha), math.log(beta)
        if minimize == "theta0":
            log_a, log_ratio = 0.7 - 0.5 * log_alpha, 0.45 * log_alpha - 0.85 * log_beta - 0.4
        else:
            log_a, log_ratio = -0.8 * log_alpha - 0.2 * log_beta - 0.1, 0.7 * (log_alpha - log_beta)
        log_a -= math.log(d - 1 - math.log(d))
        self.log_a = FallingRoot(log_a, -0.7, lowest=log_a - 30, highest=log_a + 25)
        self.log_ratio = FallingRoot(log_ratio, -1.0, lowest=-50, highest=50)
        self.log_rate = FallingRoot(
            math.log(d) * 0.9 * math.log(alpha * 2.01) / math.log(alpha * beta * 4),
            -1.0,
            stride=math.log(d) / 2,
            lowest=-math.log(_FARTHEST),
            highest=math.log(d),
            resolution=1e-3 * math.log(d),
        )

    def solve(self, margin: float) -> Response:
        """The best test whose risks are about ``exp(-margin)`` times their targets."""
        if self.minimize == "theta0":
            return self._at_charges(((1.0, 1.0),), margin)
        if self.minimize == "average":
            return self._at_charges(((1.0, 0.5), (self.need.d, 0.5)), margin)
        return self._at_worst_rate(margin)

    def _at_worst_rate(self, margin: float) -> Response:
        """Kiefer and Weiss's problem: charge the MTBF at which the resulting test is slowest."""
        found: list[tuple[float, Response]] = []

        def distance_to_peak(log_rate: float) -> float:
            response = self._at_charges(((math.exp(log_rate), 1.0),), margin)
            engine = Engine(np.array(response.accept_times), np.array(response.reject_times))
            peak, longest = slowest(engine, 1, 1 / self.need.d)
            found.append((longest, response))
            mtbf = np.array([math.exp(-log_rate)])
            if longest < (1 + _FLAT) * (mtbf * engine.expected_failures(mtbf))[0]:
                return 0.0
            return -math.log(peak) - log_rate

        self.log_rate.solve(distance_to_peak, 0.0)
        return min(found, key=lambda pair: pair[0])[1]

    def _at_charges(self, charges: Charges, margin: float) -> Response:
        need, ratio = self.need, self.log_ratio
        profile: list[tuple[float, float]] = []
        response, alpha_miss = Response([], [], 0.0), 0.0

        def excess_beta(log_a: float, log_ratio: float) -> float:
            nonlocal response, alpha_miss
            a, b = math.exp(log_a), math.exp(log_a + log_ratio)
            response = best_response(need.d, need.max_time / need.theta0, charges, a, b)
            alpha_miss, beta_miss = log_misses(
                response.accept_times, response.reject_times, need.d, need.alpha, need.beta
            )
            bound = response.least_charge - a * need.alpha - b * need.beta
            self.lower_bound = max(self.lower_bound, bound)
            return beta_miss + margin

        def excess_alpha(log_a: float) -> float:
            if len(profile) > 1:
                (x0, y0), (x1, y1) = profile[-2:]
                ratio.x = y1 + (log_a - x1) * min(max((y1 - y0) / (x1 - x0), -1), 1)
            ratio.solve(lambda log_ratio: excess_beta(log_a, log_ratio), margin / 32)
            profile.append((log_a, ratio.x))
            return alpha_miss + margin

        self.log_a.solve(excess_alpha, margin / 4)
        return response
