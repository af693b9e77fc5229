"""A plan in words and rows."""

from __future__ import annotations

from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import TYPE_CHECKING

from reltest._display import Table, num, percent

if TYPE_CHECKING:
    from reltest.plans.plan import Plan

_OBJECTIVES = {
    "theta0": "at theta0",
    "average": "averaged over theta0 and theta1",
    "worst": "in the worst case",
}


def boundary(time: float, *, up: bool) -> str:
    """A boundary time for print: whole if it has up to eight digits, else rounded to six."""
    if float(f"{time:.8g}") == float(f"{time:.13g}"):
        return num(time, 8)
    context = Context(prec=6, rounding=ROUND_CEILING if up else ROUND_FLOOR)
    return num(float(context.create_decimal(repr(float(time)))), 6)


def decision_table(plan: Plan) -> Table:
    rows: list[tuple[int, str | None, str | None]] = [
        (r, boundary(reject, up=False) if reject else None, boundary(accept, up=True))
        for r, (reject, accept) in enumerate(zip(plan.reject_times, plan.accept_times, strict=True))
    ]
    rows.append((plan.max_failures, rows[-1][2], None))
    return Table(["failures", "reject at or before", "accept at or after"], rows)


def _risk(true: float | None, nominal: float | None, needs: str) -> str:
    shown = f"not known without {needs}" if true is None else f"{percent(true)} true"
    return shown if nominal is None else f"{shown}, {num(100 * nominal)}% nominal"


def facts(plan: Plan) -> list[tuple[str, str]]:
    given = [(k, v) for k, v in (("theta0", plan.theta0), ("theta1", plan.theta1)) if v is not None]
    lines = [
        ("test MTBFs", ", ".join(f"{k} = {num(v, 6)}" for k, v in given) or "none given"),
        ("producer's risk", _risk(plan.true_alpha, plan.alpha, "theta0")),
        ("consumer's risk", _risk(plan.true_beta, plan.beta, "theta1")),
    ]
    if given:
        times = ", ".join(f"{num(plan.expected_time(v))} at {k}" for k, v in given)
        lines.append(("expected total time", times))
    longest = f"total time {boundary(plan.max_time, up=True)}, or failure {plan.max_failures}"
    lines.append(("ends at the latest by", longest))
    if best := plan.optimality:
        time, bound = boundary(best.expected_time, up=True), boundary(best.lower_bound, up=False)
        least = f"{time} {_OBJECTIVES[best.minimize]}, and no test can be below {bound}"
        lines.append(("gap to the lower bound", f"{percent(max(best.gap, 0.0))}; {least}"))
    return lines
