"""Drawing for the estimators' results."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from reltest._checks import Array
from reltest._style import COLORS, LINE_STYLES, axes, literal

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from reltest.estimation._band import Band

MOST_STEPS = 4000
_MOST_MARKERS = 100


def _unit_square(ax: Axes | None, label: str) -> Axes:
    ax = axes(ax)
    ax.plot([0, 1], [0, 1], "--", color=COLORS.neutral, lw=1.2, label=label)
    ax.set(xlim=(0, 1.02), ylim=(0, 1.02))
    return ax


def total_time_on_test(times: Array, end: float, ax: Axes | None) -> Axes:
    """The share of the failures against the share of the total time."""
    ax = _unit_square(ax, "constant rate")
    if times.size and end > 0:
        across, up = times / end, np.arange(1, times.size + 1) / times.size
        ax.step([0, *across, 1], [0, *up, 1], "-", where="post", color=COLORS.path, label="test")
        if times.size <= _MOST_MARKERS:
            ax.plot(across, up, "o", color=COLORS.path, ms=4)
        ax.text(0.03, 0.93, "above: rate falling", color=COLORS.neutral, fontsize=9)
        ax.text(0.97, 0.25, "below: rate rising", ha="right", color=COLORS.neutral, fontsize=9)
    else:
        ax.text(0.25, 0.7, "nothing to plot yet", color=COLORS.neutral, ha="center")
    ax.set(xlabel="Share of the total test time", ylabel="Share of the failures")
    ax.legend(loc="lower right")
    return ax


def gaps_on_test(shares: Array, ax: Axes | None) -> Axes:
    """The scaled total time on test of the gaps between failures, shortest first."""
    ax = _unit_square(ax, "exponential gaps")
    style = "o-" if shares.size <= _MOST_MARKERS else "-"
    up = np.linspace(0, 1, shares.size + 1)
    ax.plot([0, *shares], up, style, color=COLORS.path, ms=4, label="test")
    ax.set(xlabel="Share of the total time on test", ylabel="Share of the gaps, shortest first")
    ax.legend(loc="lower right")
    return ax


def survival(
    ages: Array, values: Array, band: Band | None, label: str | None, failing: bool, ax: Axes | None
) -> Axes:
    """Steps of survival or of its complement, with a band that holds between the ages."""
    ax = axes(ax)
    turn = sum(line.get_gid() == "survival" for line in ax.lines) % len(COLORS.cycle)
    color, name = COLORS.cycle[turn], None if label is None else literal(label)
    shown = 1 - values if failing else values
    first = 0.0 if failing else 1.0
    (line,) = ax.step([ages[0], *ages], [first, *shown], where="post", color=color, label=name)
    line.set(gid="survival", linestyle=LINE_STYLES[turn])
    if band is not None and band.times.size:
        low, high = (np.append(limit, limit[-1]) for limit in (band.lower, band.upper))
        if failing:
            low, high = 1 - high, 1 - low
        ax.fill_between(ages, low, high, step="post", color=color, alpha=0.15, lw=0)
    ax.set(xlabel="Age", ylabel="Probability of failure" if failing else "Probability of survival")
    ax.set_ylim(0, 1.03)
    if name:
        ax.legend()
    return ax


def bars(band: Band, ax: Axes | None, reference: float | None = None) -> Axes:
    """An interval at each age. Those that leave out the reference stand out."""
    ax = axes(ax)
    times, low, middle, high = (
        values.ravel() for values in (band.times, band.lower, band.estimate, band.upper)
    )
    finite = np.concatenate([low, middle, high])
    top = 1.2 * finite[np.isfinite(finite)].max(initial=1.0)
    apart = np.zeros(times.size, bool)
    if reference is not None:
        apart = (low > reference) | (high < reference)
        ax.axhline(reference, color=COLORS.neutral, ls="--", lw=1.2)
    kinds = (~apart, COLORS.accept, "o", "alike"), (apart, COLORS.reject, "s", "different")
    for chosen, color, marker, label in kinds:
        if chosen.any():
            ax.vlines(times[chosen], low[chosen], np.minimum(high[chosen], top), color=color)
            ax.plot(times[chosen], np.minimum(middle[chosen], top), marker, c=color, label=label)
            endless = times[chosen & np.isinf(high)]
            ax.plot(endless, np.full(endless.size, top), "^", color=color)
    ax.set(xlabel="Age", ylabel=band.quantity)
    if reference is not None:
        ax.legend()
    return ax


def risks(z: float, centre: float, ax: Axes | None) -> Axes:
    """Normal curves about 0 and about `centre`, with the limits of the screen at -z and z."""
    ax = axes(ax)
    x = np.union1d(np.linspace(-4, 4, 801), centre + np.linspace(-4, 4, 801))
    like, unlike = (np.exp(-((x - mean) ** 2) / 2) / np.sqrt(2 * np.pi) for mean in (0, centre))
    passes = np.abs(x) <= z
    ax.plot(x, like, "-", color=COLORS.accept, label="like the control")
    ax.plot(x, unlike, "--", color=COLORS.reject, label="truly different")
    ax.fill_between(x, like, where=list(~passes), fc=COLORS.accept, alpha=0.3, label="alpha")
    ax.fill_between(
        x, unlike, where=list(passes), fc="none", ec=COLORS.reject, hatch="////", lw=0, label="beta"
    )
    if np.isfinite(z):
        ax.vlines([-z, z], 0, 0.42, color=COLORS.neutral, lw=1)
    ax.set(xlabel="Test minus control survival (standard errors)", ylabel="Probability density")
    ax.set_ylim(0, 0.5)
    ax.legend(loc="upper center", ncols=4, columnspacing=1)
    return ax


def observed_and_expected(
    names: tuple[str, ...], observed: Array, expected: Array, ax: Axes | None
) -> Axes:
    """Each group's failures beside its fair share of them."""
    ax = axes(ax)
    places = np.arange(len(names))
    ax.bar(places - 0.2, observed, 0.4, color=COLORS.accept, label="observed")
    ax.bar(places + 0.2, expected, 0.4, fc="none", ec=COLORS.neutral, hatch="//", label="expected")
    ax.set_xticks(places, [literal(name) for name in names])
    ax.set(xlabel="Group", ylabel="Failures")
    ax.legend()
    return ax


def growth(
    times: Array,
    failures: Array,
    span: Array,
    line: Array,
    labels: tuple[str, str],
    ax: Axes | None,
) -> Axes:
    """Points and a power law on log scales. `span` is the first time, the end and the horizon."""
    ax = axes(ax)
    ax.loglog(times, failures, "o", color=COLORS.path, ms=4, label="observed")
    ax.loglog(span[:2], line[:2], "-", color=COLORS.accept, label="power law")
    if span[2] > span[1]:
        ax.loglog(span[1:], line[1:], ":", color=COLORS.accept, label="projected")
    ax.set(xlabel=labels[0], ylabel=labels[1])
    ax.legend()
    return ax
