"""The workbench: choose a plan, upload a log and download the report, with no code in sight."""

import ipywidgets as widgets

from reltest._version import __version__
from reltest.views import report_parts
from reltest.views import workbench_parts as parts
from reltest.views.export import table_csv, table_xlsx
from reltest.views.report import bounds_html, report_html
from reltest.views.workbench_log import LogStep
from reltest.views.workbench_plan import PlanStep

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_CONFIDENCE = 0.9


class Workbench:
    """The page that `reltest app` serves. Its widget is `page`."""

    def __init__(self) -> None:
        self.plans, self.logs = PlanStep(self._judge), LogStep(self._judge)
        self.verdict, self.downloads = widgets.HTML(), widgets.HTML()
        self.title = parts.field("Heading of the report", hint="the equipment's name", width=400)
        parts.watch(self._offer_downloads, self.title)
        introduction = (
            f'{parts.STYLE}<h1>Reliability test workbench</h1><p class="quiet">reltest '
            f"{__version__}. Use one unit of time, such as hours, for the plan and the log.</p>"
        )
        self.page = widgets.VBox(
            [
                widgets.HTML(f"{introduction}<h2>1. Choose the plan</h2>"),
                self.plans.box,
                widgets.HTML("<h2>2. Upload the log</h2>"),
                self.logs.box,
                widgets.HTML("<h2>3. Read the verdict</h2>"),
                self.verdict,
                widgets.HTML("<h2>4. Download the report</h2>"),
                self.title,
                self.downloads,
            ]
        )
        self.page.add_class("rt").add_class("bench")
        self.plans.update()

    def _judge(self) -> None:
        # Whatever goes wrong below, the last plan's verdict and report must not stay on show.
        self.verdict.value, self.downloads.value = parts.WORKING, ""
        plan, log = self.plans.plan, self.logs.log
        if plan is None or log is None:
            missing = "a plan" if plan is None else "a log"
            self.verdict.value = report_parts.paragraph(f"The verdict needs {missing}.", "quiet")
        else:
            try:
                decision = plan.decide(log.failure_times, log.total_time)
                self.verdict.value = (
                    report_parts.verdict(decision, log)
                    + report_parts.path_chart(decision, log)
                    + bounds_html(decision, log, _CONFIDENCE)
                )
            except ValueError as error:
                self.verdict.value = parts.problem(error)
        self._offer_downloads()

    def _offer_downloads(self) -> None:
        plan, log = self.plans.plan, self.logs.log
        if plan is None:
            self.downloads.value = report_parts.paragraph("The report needs a plan.", "quiet")
            return
        self.downloads.value = parts.WORKING
        try:
            page = report_html(plan, log, title=self.title.value, confidence=_CONFIDENCE)
        except ValueError as error:
            self.downloads.value = parts.problem(error)
            return
        kind = "plan" if log is None else "report"
        self.downloads.value = (
            parts.download(f"Download the test {kind}", f"{kind}.html", page.encode(), "text/html")
            + parts.download("Table as XLSX", "decision-table.xlsx", table_xlsx(plan), _XLSX)
            + parts.download("Table as CSV", "decision-table.csv", table_csv(plan), "text/csv")
        )
