"""The workbench's first step: from a requirement, a standard's name or a table to a plan."""

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets
import numpy as np

from reltest._display import Table
from reltest._style import literal
from reltest.logs import read_plan_table
from reltest.plans import Plan, candidate_plans, side_by_side, standard_plan, standard_plan_names
from reltest.views import report_parts
from reltest.views import workbench_parts as parts

_REQUIREMENT, _STANDARD, _TABLE = "From a requirement", "A standard plan", "My contract's table"
_HELP = {
    _REQUIREMENT: "The producer's risk is the chance of rejecting equipment that has the good "
    "MTBF. The consumer's risk is the chance of accepting equipment that has the poor one.",
    _STANDARD: "Type or pick a name, such as III-D, Scheme 14 or C-11, and give the poor MTBF or "
    "the good one. The plan fixes their ratio.",
    _TABLE: "Upload a CSV or XLSX table with the columns failures, reject and accept. "
    "Give both MTBFs to see its true risks.",
}


class PlanStep:
    """The controls that name a plan. `changed` is called whenever `plan` has changed."""

    def __init__(self, changed: Callable[[], None]) -> None:
        self.plan: Plan | None = None
        self._changed = changed
        self._plans: list[Plan] = []
        self.source = widgets.ToggleButtons(options=list(_HELP), style={"button_width": "195px"})
        self.theta0 = parts.field("Good MTBF, theta0", "200")
        self.theta1 = parts.field("Poor MTBF, theta1", "100")
        self.alpha = parts.field("Producer's risk (%)", "10")
        self.beta = parts.field("Consumer's risk (%)", "10")
        self.name = widgets.Combobox(
            "III-D",
            options=standard_plan_names(),
            description="Standard plan",
            continuous_update=False,
            layout={"width": "195px"},
        ).add_class("field")
        self.table = parts.uploader("Upload the table")
        self.choice = widgets.RadioButtons(layout={"width": "auto"})
        self.help, self.candidates, self.summary = widgets.HTML(), widgets.HTML(), widgets.HTML()
        typed = (self.name, self.theta0, self.theta1, self.alpha, self.beta)
        self.box = widgets.VBox(
            [
                *(self.source, self.help, parts.row(*typed, self.table)),
                *(self.candidates, self.choice, self.summary),
            ]
        )
        self._busy = False
        self._put_aside = ""
        parts.watch(self.update, *typed, self.table)
        parts.watch(self._choose, self.choice)
        self.source.observe(self._switch, "value")

    def _switch(self, change: Any) -> None:
        """A standard plan sets its own theta0, so the one typed is put aside while it is used."""
        self._busy = True
        if change.new == _STANDARD and self.theta1.value.strip():
            self._put_aside, self.theta0.value = self.theta0.value, ""
        elif change.old == _STANDARD:
            self.theta0.value = self.theta0.value or self._put_aside
        self._busy = False
        self.update()

    def update(self) -> None:
        """Build the plans that the controls describe, or say why there are none."""
        if self._busy:
            return
        source = self.source.value
        self.help.value = report_parts.paragraph(_HELP[source], "quiet")
        self.theta0.placeholder = "set by the plan" if source == _STANDARD else ""
        for control, used in (
            (self.name, _STANDARD),
            (self.alpha, _REQUIREMENT),
            (self.beta, _REQUIREMENT),
            (self.table, _TABLE),
        ):
            parts.set_visible(control, source == used)
        self.candidates.value = parts.WORKING
        self._plans = []
        try:
            self._plans = self._build()
            self.candidates.value = _comparison(self._plans) if len(self._plans) > 1 else ""
        except ValueError as error:
            self.candidates.value = parts.problem(error)
        self._busy = True
        kept = min(self.choice.index or 0, len(self._plans) - 1)
        self.choice.options = [(f"Use: {p._title()}", i) for i, p in enumerate(self._plans)]
        self.choice.index = kept if self._plans else None
        parts.set_visible(self.choice, len(self._plans) > 1)
        self._busy = False
        self._choose()

    def _build(self) -> list[Plan]:
        theta0, theta1 = parts.number(self.theta0), parts.number(self.theta1)
        if self.source.value == _STANDARD:
            return [standard_plan(self.name.value, theta0=theta0, theta1=theta1)]
        if self.source.value == _TABLE:
            chosen = [parts.uploaded(self.table)] if self.table.value else []
            return [read_plan_table(file, theta0, theta1) for file in chosen]
        if theta0 is None or theta1 is None:
            raise ValueError("fill in both the good and the poor MTBF")
        return candidate_plans(theta0, theta1, _risk(self.alpha), _risk(self.beta))

    def _choose(self) -> None:
        if self._busy:
            return
        self.plan = self._plans[self.choice.index] if self._plans else None
        self.summary.value = "" if self.plan is None else _summary(self.plan)
        self._changed()


def _risk(box: Any) -> float:
    value = parts.number(box)
    if value is None or not 0 < value <= 50:
        raise ValueError(f"{box.description} must be above 0 and at most 50; for 10% type 10")
    if value < 1 and "%" not in box.value:
        raise ValueError(
            f"{box.description} is a percentage: for {100 * value:g}% type {100 * value:g}, "
            f"and if you do mean {value:g}% type the % sign too"
        )
    return value / 100


def _comparison(plans: list[Plan]) -> str:
    theta0, theta1 = plans[0].theta0 or 0.0, plans[0].theta1 or 0.0
    headers = ["Candidate", "True producer's risk", "True consumer's risk"]
    times = ["Mean time if good", "Mean time if poor", "Longest time"]
    table = Table([*headers, *times], side_by_side(plans, theta0, theta1).rows)

    def draw(ax: Any) -> None:
        mtbf = np.linspace(theta1 / 4, 1.6 * theta0, 120)
        for plan in plans:
            ax.plot(mtbf, plan.expected_time(mtbf), label=literal(plan._title()))
        ax.set(xlabel="True MTBF", ylabel="Mean total test time", ylim=(0, None))
        ax.legend(loc="upper left", bbox_to_anchor=(1, 1))

    caption = (
        "Times are summed over all units. Every candidate is judged here at your two MTBFs; "
        "the standard plan is only the nearest, and may miss your risks."
    )
    return table._repr_html_() + report_parts.chart(draw, caption, (8.4, 2.6))


def _summary(plan: Plan) -> str:
    return (
        report_parts.facts([("plan", plan._title()), *plan._facts()])
        + report_parts.paragraph(plan.provenance, "quiet")
        + f"<details><summary>Decision table</summary>{plan.decision_table()._repr_html_()}"
        "</details>"
    )
