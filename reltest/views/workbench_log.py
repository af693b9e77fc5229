"""The workbench's second step: an uploaded log, and the settings that settle how to read it."""

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from reltest.logs import LogError, TestLog, read_test_log
from reltest.logs._words import SECONDS
from reltest.views import report_parts
from reltest.views import workbench_parts as parts

_AUTOMATIC = ("as the file shows", None)
_FORMS = """<p class="quiet">A CSV or XLSX table with one row for each event. The file stays on
this computer.</p><details><summary>What a log looks like</summary>
<p>Hours already summed over all units:</p>
<pre>total_hours,event\n130,failure\n800,end</pre>
<p>Each unit's own hours. Every unit needs an end row:</p>
<pre>unit,hours,event,relevant\nA,50,failure,yes\nA,330,end,\nB,330,end,</pre>
<p>Dates. A failure stops a unit's clock until its next start:</p>
<pre>unit,timestamp,event\nA,2026-05-13 08:00,start\nA,2026-05-17 12:00,failure
A,2026-05-18 12:00,start\nA,2026-05-31 08:00,stop</pre></details>"""


def _settings() -> dict[str, Any]:
    """A control for each option of the reader."""
    return {
        "form": parts.menu(
            "The times are",
            [
                _AUTOMATIC,
                ("summed over all units", "total"),
                ("each unit's, on the test's clock", "units"),
                ("readings of each unit's meter", "meters"),
                ("dates", "calendar"),
            ],
        ),
        "decimal": parts.menu(
            "Decimal mark", [_AUTOMATIC, ("point: 1,200.5", "point"), ("comma: 1.200,5", "comma")]
        ),
        "date_order": parts.menu(
            "Order of dates",
            [_AUTOMATIC, ("day first", "dmy"), ("month first", "mdy"), ("year first", "ymd")],
        ),
        "time_unit": parts.menu("Turn times into", [_AUTOMATIC, *((u, u) for u in SECONDS)]),
        "time_zone": parts.field("Time zone", hint="Europe/London", width=250),
        "sheet": parts.field("Sheet", hint="its name", width=250),
        "columns": parts.field("Columns", hint="time=Rig clock; event=Code", width=250),
        "events": parts.field("Event words", hint="trip=failure; 1=end", width=250),
        "encoding": parts.field("Encoding", hint="cp1251", width=250),
    }


class LogStep:
    """The upload and its settings. `changed` is called whenever `log` has changed."""

    def __init__(self, changed: Callable[[], None]) -> None:
        self.log: TestLog | None = None
        self._changed = changed
        self._busy = False
        self.upload = parts.uploader("Upload the log")
        self.settings = _settings()
        self.drawer = widgets.Accordion(
            [parts.row(*self.settings.values())], titles=["Settings for reading the log"]
        )
        self.account = widgets.HTML()
        self.box = widgets.VBox([widgets.HTML(_FORMS), self.upload, self.account, self.drawer])
        parts.set_visible(self.drawer, False)
        parts.watch(self._new_file, self.upload)
        parts.watch(self.update, *self.settings.values())

    def _new_file(self) -> None:
        """What settled one file could silently misread the next, so the settings start afresh."""
        self._busy = True
        for control in self.settings.values():
            if isinstance(control, widgets.Dropdown):
                control.index = 0
            else:
                control.value = ""
        self._busy = False
        self.drawer.selected_index = None
        self.update()

    def _options(self) -> dict[str, Any]:
        given = {name: (control.value or "").strip() for name, control in self.settings.items()}
        options: dict[str, Any] = {name: value for name, value in given.items() if value}
        for name in options.keys() & {"columns", "events"}:
            pairs = [pair.partition("=") for pair in options[name].split(";") if pair.strip()]
            if not all(equals for _, equals, _ in pairs):
                control = self.settings[name]
                raise ValueError(f"write {control.description} like this: {control.placeholder}")
            options[name] = {key.strip(): value.strip() or None for key, _, value in pairs}
        return options

    def update(self) -> None:
        """Read the file, and show how it was understood or why it could not be."""
        if self._busy or not self.upload.value:
            return
        self.log, self.account.value = None, parts.WORKING
        parts.set_visible(self.drawer, True)
        try:
            self.log = read_test_log(parts.uploaded(self.upload), **self._options())
            self.account.value = report_parts.reading(self.log)
        except ValueError as error:
            advice = ""
            if isinstance(error, LogError) and error.option in self.settings:
                label = self.settings[error.option].description
                advice = f"Settle it under “{label}” below, or mend the file and upload it again."
                self.drawer.selected_index = 0
            self.account.value = parts.problem(error, advice)
        self._changed()
