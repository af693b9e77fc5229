"""One self-contained, printable page that states a plan and, given a log, its verdict."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable
from datetime import date
from html import escape
from typing import TYPE_CHECKING

from reltest import _checks
from reltest._display import Table, num, percent
from reltest._files import PathLike, check_target, write_atomically
from reltest._version import __version__
from reltest.estimation import check_constant_rate
from reltest.logs import TestLog, read_test_log
from reltest.plans import Decision, Plan
from reltest.views import report_parts as parts
from reltest.views.report_parts import facts, paragraph

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PAGE_STYLE = """
body { max-width: 48em; margin: 2em auto; padding: 0 1em; background: #fff; }
.side { display: grid; grid-template-columns: repeat(auto-fit, minmax(17em, 1fr)); gap: 0 2em;
  align-items: start; }
.side > *, .keep { break-inside: avoid; }
.sign { width: 100%; table-layout: fixed; text-align: left; }
.rt .sign tbody > tr > * { height: 2.6em; border-bottom: 1px solid #767676;
  vertical-align: bottom; font-weight: 400; }
ul { padding-left: 1.2em; margin: .4em 0; }
@page { margin: 16mm 18mm; @bottom-right { content: counter(page) " of " counter(pages);
  font: 8pt sans-serif; } }
@media print { body.rt { max-width: none; margin: 0; padding: 0; font-size: 9.5pt; } }
"""
_ASSUMPTIONS = (
    "The failure rate is constant, and the same for every unit. Units fail independently.",
    "Time is total test time, summed over all units, in the same unit for the plan and the log.",
    "A failed unit is repaired or replaced with no change of design, or else it leaves the test.",
    "The plan, and the rules for calling a failure not relevant, are agreed before the test.",
    "The test's conditions stand for those in service, and its units for those delivered.",
)
_ROWS_IN_A_BLOCK = 30


def write_report(
    path: PathLike,
    plan: Plan,
    log: TestLog | PathLike | None = None,
    *,
    title: str | None = None,
    confidence: float = 0.9,
    inputs: Iterable[PathLike | None] = (),
) -> None:
    """Write a report to be signed, as one HTML file that needs no network and runs no script.

    Parameters
    ----------
    path : path
        The file to write, whole or not at all. It may not be the log.
    plan : Plan
        The agreed plan. Alone, it gives a test plan to sign before the test.
    log : TestLog or path, optional
        The log to judge. It adds the verdict, the chart of the test's path, bounds on the MTBF,
        a check of the constant failure rate, and how the log was read, with its checksum.
    title : str, optional
        The heading, such as the name of the equipment.
    confidence : float
        The confidence level of the bounds.
    inputs : iterable of paths
        Other files that must not be overwritten.

    Examples
    --------
    >>> from pathlib import Path
    >>> write_report("plan.html", rt.standard_plan("III-D", theta1=100), title="Pump P-7")
    >>> "<h1>Pump P-7</h1>" in Path("plan.html").read_text(encoding="utf-8")
    True
    """
    if isinstance(log, str | os.PathLike):
        log = read_test_log(log)
    protected = [*inputs, log.reading.path if isinstance(log, TestLog) else None]
    check_target(path, protected)
    page = report_html(plan, log, title=title, confidence=confidence)
    write_atomically(path, page, inputs=protected)


def report_html(
    plan: Plan, log: TestLog | None = None, *, title: str | None = None, confidence: float = 0.9
) -> str:
    """The page that `write_report` writes."""
    if not isinstance(plan, Plan):
        raise ValueError(f"plan must be a Plan, got {_checks.brief(plan)}")
    if not isinstance(log, TestLog | None):
        raise ValueError(f"log must be a file name or a TestLog, got {_checks.brief(log)}")
    confidence = _checks.probability(confidence, "confidence")
    kind = "Reliability test plan" if log is None else "Reliability test report"
    heading = escape(kind if title is None else _checks.text(title, "title").strip() or kind)
    stamp = f"Written on {date.today()} by reltest {__version__}"
    stamp = stamp if heading == kind else f"{kind}. {stamp}"
    sections = {"Requirement and plan": _requirement(plan)}
    if log is None:
        caption = "A test starts at the bottom left and ends in the first region that it reaches."
        top = ""
        sections["Decision chart"] = parts.chart(plan.plot, caption, (7.0, 3.2))
    else:
        decision = plan.decide(log.failure_times, log.total_time)
        top = parts.verdict(decision, log) + parts.path_chart(decision, log)
        sections["Bounds on the MTBF"] = bounds_html(decision, log, confidence)
        sections["How the log was read"] = parts.reading(log) + _failures(decision, log)
        sections["Check of the constant failure rate"] = _constant_rate(log)
    sections["Decision table"] = _decision_table(plan)
    sections["What the plan does at other MTBFs"] = _curves(plan)
    sections["Assumptions"] = f"<ul>{''.join(f'<li>{a}</li>' for a in _ASSUMPTIONS)}</ul>"
    sections["Sign-off"] = _signatures()
    body = "".join(
        f'<section class="keep"><h2>{name}</h2>{content}</section>\n'
        for name, content in sections.items()
    )
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        '<meta http-equiv="Content-Security-Policy" '
        "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n"
        f"<title>{heading}</title><style>{parts.STYLE}{_PAGE_STYLE}</style></head>\n"
        f'<body class="rt"><h1>{heading}</h1>{paragraph(stamp, "quiet")}\n{top}\n{body}'
        "</body></html>\n"
    )


def _requirement(plan: Plan) -> str:
    lines = [paragraph(plan.provenance or "The plan's boundaries were given by the user.", "quiet")]
    for who, act, name, theta, true, nominal in (
        ("consumer's", "accepted", "theta1", plan.theta1, plan.true_beta, plan.beta),
        ("producer's", "rejected", "theta0", plan.theta0, plan.true_alpha, plan.alpha),
    ):
        if theta is not None and true is not None:
            text = (
                f"Equipment with an MTBF of {num(theta, 6)} ({name}) is {act} "
                f"{percent(true)} of the time."
            )
            if nominal is not None and true > nominal * (1 + 1e-6):
                text += f" That is more than the nominal {who} risk of {num(100 * nominal)}%."
            lines.insert(0, paragraph(text))
    return facts([("plan", plan._title()), *plan._facts()]) + "".join(lines)


def bounds_html(decision: Decision, log: TestLog, confidence: float) -> str:
    """The estimate and its exact bounds."""
    lower, both = decision.mtbf_bounds(confidence), decision.mtbf_bounds(confidence, "two")
    level = f"{num(100 * confidence, 9)}%"

    def shown(value: float) -> str:
        return parts.amount(value, log, 5) if math.isfinite(value) else "no finite value"

    upper = f"to {shown(both.upper)}" if math.isfinite(both.upper) else "and upwards"
    note = "The bounds are exact, and allow for the plan's rule for stopping."
    if decision.verdict == "continue":
        note += " They treat the test as if it had been due to stop now."
    return facts(
        [
            ("observed MTBF", shown(lower.estimate)),
            (f"{level} lower bound", shown(lower.lower)),
            (f"{level} two-sided interval", f"{num(both.lower, 5)} {upper}"),
        ]
    ) + paragraph(note, "quiet")


def _blocks(table: Table) -> str:
    """A long table cut into blocks that stand two abreast."""
    rows = table.rows
    blocks = 1 if len(rows) <= 8 else 2 * math.ceil(len(rows) / (2 * _ROWS_IN_A_BLOCK))
    size = math.ceil(len(rows) / blocks)
    pieces = (Table(table.headers, rows[i : i + size]) for i in range(0, len(rows), size))
    return f'<div class="side">{"".join(piece._repr_html_() for piece in pieces)}</div>'


def _failures(decision: Decision, log: TestLog) -> str:
    if not decision.failures:
        return ""
    rows = [
        (r + 1, log.failure_rows[r], num(log.failure_times[r], 8)) for r in range(decision.failures)
    ]
    return _blocks(Table(["failure judged", "row of the log", "at total time"], rows))


def _constant_rate(log: TestLog) -> str:
    check = check_constant_rate(log.failure_times, log.total_time)
    table = check._table()
    conclusion, *notes = check._notes()
    return (
        paragraph(conclusion, "box check" if check.verdict == "not constant" else "")
        + ("" if table is None else table._repr_html_())
        + paragraph(" ".join(["The check uses the whole log.", *notes]), "quiet")
    )


def _decision_table(plan: Plan) -> str:
    rule = (
        "Find the row for the relevant failures so far. Reject if the latest came at or before the "
        "reject time; accept on reaching the accept time. A failure exactly at an accept time "
        f"counts first. Failure {plan.max_failures} always rejects."
    )
    return paragraph(rule) + _blocks(plan.decision_table())


def _curves(plan: Plan) -> str:
    def oc(ax: Axes) -> None:
        plan.plot_oc(ax)
        if legend := ax.get_legend():
            legend.remove()  # it would cover the curve at this size

    size = (4.0, 2.8)
    return (
        '<div class="side">'
        + parts.chart(oc, "The OC curve, with marks at the test MTBFs.", size)
        + parts.chart(plan.plot_time, "The total test time to expect.", size)
        + "</div>"
    )


def _signatures() -> str:
    head = "".join(f"<th>{word}</th>" for word in ("Role", "Name", "Signature", "Date"))
    rows = "".join(
        f'<tr><th scope="row">{role}</th>{"<td></td>" * 3}</tr>'
        for role in ("Test engineer", "For the producer", "For the consumer")
    )
    return f'<table class="sign"><thead><tr>{head}</tr></thead><tbody>{rows}</tbody></table>'
