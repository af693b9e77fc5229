"""Timing that the benchmarks share."""

import statistics
import time
from collections.abc import Callable


def median_seconds(*tasks: Callable[[], object], repeats: int) -> list[float]:
    """Each task's median time on the clock, run in turn after one warm-up round."""
    times: list[list[float]] = [[] for _ in tasks]
    for _ in range(repeats + 1):
        for task, taken in zip(tasks, times, strict=True):
            began = time.perf_counter()
            task()
            taken.append(time.perf_counter() - began)
    return [statistics.median(taken[1:]) for taken in times]


def timed(function: Callable[..., object], *arguments: object, **options: object) -> tuple:
    """One call's time on the clock, and its result."""
    began = time.perf_counter()
    result = function(*arguments, **options)
    return time.perf_counter() - began, result
