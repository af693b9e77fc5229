"""Independent ways to evaluate a plan, sharing no code with the engine."""

from fractions import Fraction
from itertools import pairwise
from math import exp, factorial

import numpy as np
from hypothesis import strategies as st
from scipy.linalg import expm

import reltest as rt


def simulate(plan, mtbf, runs, seed):
    """Whether each run accepted, when it stopped, and with how many failures."""
    size = plan.max_failures
    times = np.random.default_rng(seed).exponential(mtbf, (runs, size)).cumsum(axis=1)
    accepts = times > plan.accept_times
    rejects = times <= np.append(plan.reject_times[1:], np.inf)
    step = (accepts | rejects).argmax(axis=1)
    rows = np.arange(runs)
    accepted = accepts[rows, step]
    return (
        accepted,
        np.where(accepted, plan.accept_times[step], times[rows, step]),
        step + ~accepted,
    )


def by_matrix_exponential(plan, mtbf):
    """Acceptance probability and expected time, from a Markov chain with a clock state."""
    size = plan.max_failures
    state, accepted = np.eye(size + 1)[0], 0.0
    for start, end in pairwise(sorted({0.0, *plan.accept_times, *plan.reject_times})):
        rates = np.zeros((size + 1, size + 1))
        for r in range(size):
            rates[r, r], rates[r, size] = -1 / mtbf, 1
            if r + 1 < size and plan.reject_times[r + 1] <= start:
                rates[r, r + 1] = 1 / mtbf
        state = state @ expm(rates * (end - start))
        done = np.flatnonzero(plan.accept_times == end)
        accepted += state[done].sum()
        state[done] = 0
    return accepted, state[size]


def by_volumes(plan, mtbf):
    """Acceptance with each count, from the volume of its paths in exact fractions (Steck)."""
    accept = [Fraction(t) for t in plan.accept_times]
    reject = [Fraction(t) for t in plan.reject_times]
    volumes = [Fraction(1)]
    for n in range(1, plan.max_failures):
        volumes.append(
            sum(
                (-1) ** (n - k - 1)
                * volumes[k]
                * max(accept[k] - reject[n], 0) ** (n - k)
                / factorial(n - k)
                for k in range(n)
            )
        )
    rate = 1 / Fraction(mtbf)
    return [float(v * rate**r) * exp(-accept[r] * rate) for r, v in enumerate(volumes)]


@st.composite
def staircases(draw):
    """Small plans with ties, flat runs and unreachable rows."""
    size = draw(st.integers(1, 8))
    steps = st.lists(st.sampled_from([0, 0, 0.25, 1, 1.7]), min_size=size, max_size=size)
    accept = draw(st.sampled_from([0.25, 1, 3])) + np.cumsum(draw(steps))
    return rt.Plan(accept, np.minimum(np.cumsum([0, *draw(steps)[1:]]), accept))
