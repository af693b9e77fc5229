"""From each unit's starts, stops and failures to the total test time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

import numpy as np

from reltest._checks import Array
from reltest.logs._options import LogError

FAILURES = ("failure", "irrelevant")


@dataclass
class Spells:
    """The spells in which units ran, and the rows that left something to be assumed."""

    starts: list[float] = field(default_factory=list)
    stops: list[float] = field(default_factory=list)
    left_at_failure: list[int] = field(default_factory=list)
    left_running: list[int] = field(default_factory=list)
    stopped_while_down: list[int] = field(default_factory=list)
    joined_late: list[int] = field(default_factory=list)

    def add(self, start: float, stop: float) -> None:
        self.starts.append(start)
        self.stops.append(stop)

    def total_at(self, times: Array) -> Array:
        """The running time summed over all units, up to each of `times` on the shared clock."""
        edges = np.array([0.0, *self.starts, *self.stops])
        steps = np.repeat([0, 1, -1], [1, len(self.starts), len(self.stops)])
        order = np.argsort(edges, kind="stable")
        edges, running = edges[order], np.cumsum(steps[order])
        totals = np.cumsum(np.append(0, running[:-1] * np.diff(edges)), dtype=np.longdouble)
        last = np.searchsorted(edges, times, side="right") - 1
        return np.asarray(totals[last] + running[last] * (times - edges[last]), dtype=np.float64)


@dataclass
class _Unit:
    """When a unit's present spell began (None while it is down), and its latest row."""

    since: float | None
    time: float = 0.0
    event: str = ""
    row: int = 0


@dataclass(frozen=True)
class History:
    """A log's rows in columns. With `dated`, a failure stops a unit until its next start."""

    times: list[float]
    events: list[str]
    rows: list[int]
    dated: bool

    def spells(self, units: Sequence[int], names: Sequence[str]) -> Spells:
        spells, close = Spells(), max(self.times)
        order = np.lexsort((self.times, units)).tolist()
        for unit, indices in groupby(order, units.__getitem__):
            self._follow(list(indices), names[unit], spells, close)
        return spells

    def _in_order(self, indices: list[int], state: _Unit) -> Iterator[int]:
        """Rows at one instant, in the order that makes sense whatever their order in the file."""
        for _, tied in groupby(indices, self.times.__getitem__):
            group = list(tied)
            if len(group) > 1:
                start = 2.5 if state.since is not None else 0
                rank = {"start": start, "failure": 1, "irrelevant": 1, "stop": 2, "end": 3}
                group.sort(key=lambda i: rank.get(self.events[i], 1))
            yield from group

    def _follow(self, indices: list[int], name: str, spells: Spells, close: float) -> None:
        state = _Unit(since=None if self.dated or self._joins(indices) else 0.0)
        if state.since is None and not self.dated and self.times[indices[0]] > 0:
            spells.joined_late.append(self.rows[indices[0]])
        for index in self._in_order(indices, state):
            time, event, row = self.times[index], self.events[index], self.rows[index]
            if event == "start":
                if state.since is not None:
                    if self.dated or state.event not in FAILURES:
                        raise LogError(
                            f"row {row}: {name} starts, but it is already running; "
                            "add the stop or failure that came before"
                        )
                    spells.add(state.since, state.time)
                state.since = time
            elif state.since is None:
                self._while_down(index, name, state, spells)
            elif event in ("stop", "end") or (self.dated and event in FAILURES):
                spells.add(state.since, time)
                state.since = None
            state.time, state.event, state.row = time, event, row
        if state.since is not None:
            spells.add(state.since, close if self.dated else state.time)
            if state.event in FAILURES:
                spells.left_at_failure.append(state.row)
            elif state.event == "start" or (self.dated and state.time < close):
                spells.left_running.append(state.row)

    def _joins(self, indices: list[int]) -> bool:
        """Whether a unit's first row is a start, as against a restart after an instant repair."""
        first = self.times[indices[0]]
        events = [self.events[i] for i in indices if self.times[i] == first]
        return "start" in events and (first == 0 or not {*events} & {*FAILURES, "stop"})

    def _while_down(self, index: int, name: str, state: _Unit, spells: Spells) -> None:
        time, event, row = self.times[index], self.events[index], self.rows[index]
        if not state.row:
            raise LogError(f"row {row}: {name} has not been started; add a start row before it")
        if time == state.time:
            return
        if event in ("stop", "end"):
            if state.event in FAILURES:
                spells.stopped_while_down.append(row)
            return
        raise LogError(
            f"row {row}: {name} has been off test since row {state.row}; "
            "add a start row between them"
        )
