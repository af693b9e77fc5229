"""Drawings of the comparison results."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from reltest._display import num
from reltest._style import COLORS, axes, literal

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from reltest.comparison._assessment import FormulaAssessment
    from reltest.comparison._decision import ComparisonDecision
    from reltest.comparison._intercept_map import InterceptMap
    from reltest.comparison._intercepts import InterceptSearch
    from reltest.comparison._plan import ComparisonPlan
    from reltest.comparison._regression import PlanningFormulas
    from reltest.comparison._untruncated import GroupSplit, WaldComparison

_COUNTS = {"xlabel": "Basic failures, $r_b$", "ylabel": "New failures, $r_n$"}
_INTERCEPTS = {
    "xlabel": "Accept intercept $h'_b$ (basic failures)",
    "ylabel": "Reject intercept $h_n$ (new failures)",
}


def _count_axes(ax: Axes, basic: float, new: float) -> None:
    ax.set(xlim=(-0.02 * basic, 1.06 * basic), ylim=(-0.03 * new, 1.08 * new), **_COUNTS)
    ax.locator_params(integer=True)


def lattice(plan: ComparisonPlan, ax: Axes | None) -> Axes:
    """The decision points, with the lines behind them if there are any."""
    ax = axes(ax)
    (basic, new), rows = plan._lattice.exits, plan.max_new
    size = float(np.clip(45 / plan.max_failures**0.5, 1.5, 8))
    ax.plot(basic[:rows], new[:rows], "o", color=COLORS.accept, ms=size, label="accept")
    ax.plot(basic[rows:], new[rows:], "x", color=COLORS.reject, ms=size, label="reject")
    if plan.h_accept is not None and plan.h_reject is not None:
        top, right, s = plan.max_new, plan.max_basic, plan.slope
        start, corner = min(plan.h_accept, right), np.clip((right - plan.h_accept) * s, 0, top)
        ax.plot([start, right, right], [0, corner, top], "-", color=COLORS.accept, lw=0.8)
        start, corner = min(plan.h_reject, top), np.clip((top - plan.h_reject) / s, 0, right)
        ax.plot([0, corner, right], [start, top, top], "--", color=COLORS.reject, lw=0.8)
    ax.plot(plan.max_basic, rows, "*", color=COLORS.path, ms=9, label="apex")
    _count_axes(ax, plan.max_basic, rows)
    ax.set_title(literal(plan._title()))
    ax.legend(loc="upper left")
    return ax


def path(decision: ComparisonDecision, ax: Axes | None) -> Axes:
    """The plan with the test's path on it."""
    ax = lattice(decision.plan, ax)
    basic, new = np.transpose(decision.path)
    ax.plot(basic, new, "-", color=COLORS.path, label="the test")
    ax.plot(basic[-1], new[-1], "o", color=COLORS.path, mfc="none", ms=10)
    ax.set_title(decision._title())
    ax.legend(loc="upper left")
    return ax


def oc_curve(
    test: ComparisonPlan | WaldComparison, chance: Callable[[Any], Any], ax: Axes | None, label: str
) -> Axes:
    """The chance of acceptance, with the two test ratios marked."""
    ax = axes(ax)
    phi = np.geomspace(test.phi1 / test.d, test.phi0 * test.d**0.75, 200)
    (line,) = ax.plot(phi, chance(phi), label=literal(label))
    marked = [test.phi1, test.phi0]
    ax.plot(marked, chance(marked), "o", color=line.get_color())
    ax.set(xlabel=r"True MTBF ratio $\Phi$, new / basic", ylabel="Chance of acceptance")
    ax.set_ylim(-0.02, 1.02)
    ax.legend(loc="lower right")
    return ax


def split(result: GroupSplit, ax: Axes | None) -> Axes:
    """Duration against the number of new items."""
    ax = axes(ax)
    marker = "." if len(result.new_items) < 60 else ""
    ax.plot(result.new_items, result.good_durations, marker=marker, label="at the good ratio")
    ax.plot(result.new_items, result.poor_durations, marker=marker, label="at the poor ratio")
    ax.axvline(result.n_new, color=COLORS.neutral, ls=":", label=f"best: {result.n_new} new")
    least = max(result.good_durations.min(), result.poor_durations.min())
    ax.set(xlabel=f"New items among {result.n_basic + result.n_new}", ylim=(0, 3 * least))
    ax.set_ylabel("Mean duration (basic MTBFs)")
    ax.locator_params(axis="x", integer=True)
    ax.legend(loc="lower left")
    return ax


def apex_construction(formulas: PlanningFormulas, ax: Axes | None) -> Axes:
    """The hyperbola of Eq 30 crossing the centre line."""
    ax = axes(ax)
    basic, new = formulas.apex
    slopes = formulas.slope * np.geomspace(1 / 30, 30, 300)
    heights = formulas.scale * (1 + slopes)
    ax.plot(heights / slopes, heights, label=f"apexes for $d$ = {num(formulas.d)}")
    ax.plot([0, 2 * basic], [0, 2 * new], label=f"centre line, $s$ = {num(formulas.slope, 3)}")
    ax.plot(basic, new, "*", color=COLORS.path, ms=11, label=f"apex ({basic:.1f}, {new:.1f})")
    _count_axes(ax, 1.8 * basic, 1.8 * new)
    ax.legend(loc="lower right")
    return ax


def search_path(search: InterceptSearch, ax: Axes | None) -> Axes:
    """Each evaluation, marked by its stage and joined in order after the corners."""
    ax = axes(ax)
    stages, points = np.array(search.stages), search.path[:, :2]
    ax.plot(*points[stages != "corner"].T, "-", color=COLORS.neutral, lw=0.8)
    for stage, marker, color in zip(dict.fromkeys(stages), "sD^o", COLORS.cycle, strict=False):
        ax.plot(*points[stages == stage].T, marker, color=color, ms=6, label=stage)
    best = points[search.path[:, 2].argmin()]
    ax.plot(*best, "o", color=COLORS.path, mfc="none", ms=13, label="best found")
    ax.set(**_INTERCEPTS)
    ax.legend()
    return ax


def intercept_map(found: InterceptMap, ax: Axes | None) -> Axes:
    """A dot for each plan, under contours of the two measures."""
    ax = axes(ax)
    across, up = np.meshgrid(found.h_accept, found.h_reject)
    ax.plot(across.ravel(), up.ravel(), ".", color=COLORS.neutral, ms=2, label="a distinct plan")
    for values, color, style, label in (
        (found.risk_deviation, COLORS.accept, "-", "$R_D$"),
        (found.asn_excess, COLORS.reject, "--", "$R_{ASN}$"),
    ):
        if min(values.shape) > 1:
            lines = ax.contour(across, up, 100 * values, 7, colors=color, linestyles=style)
            ax.clabel(lines, fmt="%g%%", fontsize=8)
            ax.plot([], [], style, color=color, label=label)
    ax.set(**_INTERCEPTS)
    ax.grid(False)
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3)
    return ax


def formula_errors(assessment: FormulaAssessment, ax: Axes | None) -> Axes:
    """The relative misses of both risks against the discrimination ratio."""
    ax = axes(ax)
    d = np.array([case.formulas.d for case in assessment.cases])
    alpha, beta = 100 * np.transpose([case.risk_errors() for case in assessment.cases])
    ax.plot(d * 0.992, alpha, "o", ms=3, alpha=0.5, color=COLORS.accept, label="producer's risk")
    ax.plot(d * 1.008, beta, "x", ms=3, alpha=0.5, color=COLORS.reject, label="consumer's risk")
    ax.set(xlabel="Discrimination ratio $d$", ylabel="True risk less target (% of target)")
    ax.legend(loc="upper left")
    return ax
