"""Pictures of costs, short lists, simulated risks and production lots."""

from __future__ import annotations

from textwrap import fill
from typing import TYPE_CHECKING

import numpy as np

from reltest._display import num, percent
from reltest._style import COLORS, axes, literal

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis

    from reltest.plans.cost import CostCurve, PlanCost
    from reltest.plans.lots import LotSampling
    from reltest.plans.selection import Selection
    from reltest.plans.wrong_shape import SimulatedRisks

_TERMS = ("accepting poor equipment", "rejecting good equipment", "the test itself")
_RATIO = "test ratio θ₁/θ₀"


def _plain_numbers(axis: Axis) -> None:
    from matplotlib.ticker import NullFormatter, StrMethodFormatter

    axis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
    axis.set_minor_formatter(NullFormatter())


def cost_terms(cost: PlanCost, ax: Axes | None) -> Axes:
    ax = axes(ax)
    ax.barh(
        _TERMS, [cost.wrong_acceptance, cost.wrong_rejection, cost.testing], color=COLORS.accept
    )
    ax.invert_yaxis()
    ax.set_xlabel("Cost")
    _plain_numbers(ax.xaxis)
    return ax


def cost_curve(curve: CostCurve, ax: Axes | None) -> Axes:
    ax = axes(ax)
    grid, least = np.linspace(*curve.searched, 200), curve.cost.total
    ax.plot(grid, curve.total(grid), "-", color=COLORS.path, label="total")
    styles = zip(("--", ":", "-."), (COLORS.reject, COLORS.neutral, COLORS.accept), strict=True)
    for term, label, (dashes, color) in zip(curve._terms(grid), _TERMS, styles, strict=True):
        ax.plot(grid, term, dashes, color=color, label=label)
    ax.plot(curve.ratio, least, "o", color=COLORS.path, clip_on=False)
    ax.set(xlim=curve.searched, ylim=(0, 2.4 * least or 1), xlabel=f"The {_RATIO}", ylabel="Cost")
    _plain_numbers(ax.yaxis)
    ax.legend(loc="upper center")
    return ax


def cost_sensitivity(curve: CostCurve, excess: float, ax: Axes | None) -> Axes:
    ax = axes(ax)
    factors = np.geomspace(0.1, 10, 21)
    others = [curve.with_stakes_times(factor) for factor in factors]
    low, high = np.transpose([other.near_least(excess) for other in others])
    near = f"within {percent(excess, 0)} of the least cost"
    ax.plot(factors, [o.ratio for o in others], "-", color=COLORS.accept, label="least cost")
    ax.fill_between(factors, low, high, color=COLORS.accept, alpha=0.15, lw=0, label=near)
    ax.axhline(curve.ratio, ls=":", color=COLORS.path, label="chosen on the estimate")
    ax.set(xscale="log", xlim=(0.1, 10), xticks=[0.1, 0.2, 0.5, 1, 2, 5, 10])
    ax.set(xlabel="True cost of a lost mission / its estimate", ylabel=f"The {_RATIO}")
    _plain_numbers(ax.xaxis)
    ax.legend(loc="upper left")
    return ax


def short_list(selection: Selection, ax: Axes | None) -> Axes:
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch

    ax = axes(ax)
    listed, limit = selection.candidates, selection.max_days
    for row, c in enumerate(listed):
        color, hatch = (COLORS.accept, "") if c.qualifies else (COLORS.reject, "//")
        ax.barh(row, c.expected_days, 0.6, color=color, hatch=hatch, ec="white")
        days = [c.expected_days, c.longest_days]
        ax.plot(days, [row, row], "-|", color=COLORS.path, lw=1, markevery=[1])
    keys: list[Patch | Line2D] = [
        Patch(color=COLORS.accept, label="qualifies"),
        Patch(fc=COLORS.reject, hatch="//", ec="white", label="does not"),
    ]
    if limit is not None:
        keys.append(ax.axvline(limit, ls="--", lw=1.2, color=COLORS.neutral, label="limit"))
    ax.set_yticks(range(len(listed)), [fill(literal(c.plan.name), 24) for c in listed])
    ax.set(ylim=(len(listed) - 0.4, -0.6), xlabel="Calendar days: mean (bar) and most (whisker)")
    ax.grid(visible=False, axis="y")
    ax.legend(handles=keys, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3)
    return ax


def simulated_risks(risks: SimulatedRisks, ax: Axes | None) -> Axes:
    from matplotlib.ticker import PercentFormatter

    ax = axes(ax)
    units = np.atleast_1d(risks.units)
    order = np.argsort(units)
    for shares, assumed, who, style, color in (
        (risks.beta, risks.plan.true_beta, "consumer's", "s-", COLORS.reject),
        (risks.alpha, risks.plan.true_alpha, "producer's", "o--", COLORS.accept),
    ):
        ax.plot(units[order], np.atleast_1d(shares)[order], style, color=color, label=f"{who} risk")
        ax.axhline(assumed or 0.0, ls=":", lw=1, color=color)
    ax.plot([], [], ":", lw=1, color=COLORS.neutral, label="as designed")
    ax.set(xscale="log", ylim=(-0.02, 1.02), xlabel="Units on test", ylabel="True risk")
    if units.size <= 10:
        ax.set_xticks(units)
    ax.set_title(f"Shape {num(risks.shape)}, where the plan assumes {num(risks.plan.shape)}")
    _plain_numbers(ax.xaxis)
    ax.yaxis.set_major_formatter(PercentFormatter(1))
    ax.legend(loc="upper left")
    return ax


def lots_to_catch(sampling: LotSampling, ax: Axes | None) -> Axes:
    ax = axes(ax)
    plan = sampling.plan
    top = 1.1 * (plan.theta0 or plan.max_time)
    grid = np.linspace(top / 5, top, 200)
    ax.plot(grid, sampling.lots_to_catch(grid), "-", color=COLORS.accept)
    for theta, name, marker in ((plan.theta0, "θ₀", "o"), (plan.theta1, "θ₁", "s")):
        if theta is not None:
            lots = sampling.lots_to_catch(theta)
            ax.plot(theta, lots, marker, color=COLORS.path, label=f"{num(lots, 3)} lots at {name}")
    ax.set(yscale="log", xlabel="True MTBF (h)", ylabel="Expected lots until production stops")
    _plain_numbers(ax.yaxis)
    ax.legend(loc="upper left")
    return ax
