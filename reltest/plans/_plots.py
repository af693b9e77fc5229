"""Pictures of a plan and of a test's path."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from reltest._checks import Array
from reltest._display import num, percent
from reltest._style import COLORS, axes, literal

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from reltest.plans.decision import Decision
    from reltest.plans.plan import Plan


def chart(plan: Plan, ax: Axes | None) -> Axes:
    """Each count r is a band from r - 1/2 to r + 1/2, so a path runs along its middle."""
    from matplotlib.ticker import MaxNLocator

    ax = axes(ax)
    size, right = plan.max_failures, 1.14 * plan.max_time
    # The regions run well past the edges, so that they still fill axes that a caller widens.
    far = 20
    top = size + max(0.5, 0.1 * size)
    edges = np.repeat(np.arange(size + 1) - 0.5, 2)[1:-1]
    accept = np.repeat(plan.accept_times, 2)
    reject = np.append(np.repeat(plan.reject_times, 2), [plan.max_time] * 2)
    reject_edges = np.append(edges, [size - 0.5, far * top])
    ax.fill_betweenx(edges, accept, far * right, color=COLORS.accept, alpha=0.15, lw=0)
    ax.fill_betweenx(reject_edges, 0, reject, color=COLORS.reject, alpha=0.15, lw=0)
    ax.plot(accept, edges, "-", color=COLORS.accept)
    first = max(int(np.argmax(reject > 0)) - 1, 0)
    ax.plot(reject[first:], reject_edges[first:], "--", color=COLORS.reject)
    for word, x, y, ha, va, color in (
        ("accept", 0.99, 0.02, "right", "bottom", COLORS.accept),
        ("reject", 0.015, 0.985, "left", "top", COLORS.reject),
    ):
        ax.text(x, y, word, transform=ax.transAxes, ha=ha, va=va, color=color, weight="bold")
    ax.yaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set(xlim=(0, right), ylim=(-0.5, top), xlabel="Total test time", ylabel="Failures")
    ax.set_title(literal(plan.name))
    return ax


def path(decision: Decision, ax: Axes | None) -> Axes:
    ax = chart(decision.plan, ax)
    r = decision.failures
    times = [0.0, *decision.failure_times[:r], decision.time]
    ax.step(times, [*range(r + 1), r], where="post", ls="-", color=COLORS.path)
    marker = {"accept": "o", "reject": "X", "continue": ">"}[decision.verdict]
    ax.plot(decision.time, r, marker, color=COLORS.path, ms=9, clip_on=False)
    ax.set_title(decision._title())
    return ax


def _mtbf_grid(plan: Plan) -> Array:
    middle = plan.mtbf_to_pass(0.5)
    top = max(min(plan.mtbf_to_pass(0.995), 8 * middle), 1.15 * (plan.theta0 or middle))
    return np.linspace(top / 200, top, 200)


def operating_characteristic(plan: Plan, ax: Axes | None) -> Axes:
    ax = axes(ax)
    grid = _mtbf_grid(plan)
    ax.plot(grid, plan.accept_probability(grid), "-", color=COLORS.accept)
    for theta, risk, who, marker in (
        (plan.theta0, plan.true_alpha, "producer's", "o"),
        (plan.theta1, plan.true_beta, "consumer's", "s"),
    ):
        if theta is not None and risk is not None:
            label = f"{who} risk {percent(risk)} at {num(theta)}"
            ax.plot(theta, plan.accept_probability(theta), marker, color=COLORS.path, label=label)
            ax.legend(loc="lower right")
    ax.set(xlim=(0, grid[-1]), ylim=(0, 1.02), xlabel="True MTBF", ylabel="Chance of acceptance")
    ax.set_title(literal(plan.name))
    return ax


def expected_time(plan: Plan, ax: Axes | None) -> Axes:
    ax = axes(ax)
    grid = _mtbf_grid(plan)
    ax.plot(grid, plan.expected_time(grid), "-", color=COLORS.accept, label="expected")
    ax.axhline(plan.max_time, ls=":", color=COLORS.neutral, label="longest possible")
    ax.set(xlim=(0, grid[-1]), ylim=(0, 1.08 * plan.max_time))
    ax.set(xlabel="True MTBF", ylabel="Total test time", title=literal(plan.name))
    ax.legend(loc="lower right")
    return ax
