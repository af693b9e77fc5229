"""Design reliability tests, state their true risks and judge their logs."""

from reltest._bounds import Bounds
from reltest._version import __version__
from reltest.plans import (
    Decision,
    Plan,
    WaldLines,
    failure_terminated_plan,
    fixed_plan,
    limiting_quality_plan,
    standard_plan,
    standard_plan_names,
    stepwise_plan,
    wald_plan,
)

__all__ = [
    "Bounds",
    "Decision",
    "Plan",
    "WaldLines",
    "__version__",
    "failure_terminated_plan",
    "fixed_plan",
    "limiting_quality_plan",
    "standard_plan",
    "standard_plan_names",
    "stepwise_plan",
    "wald_plan",
]
