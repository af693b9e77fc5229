"""Tests of one MTBF: the plan, its exact engine, designs and the catalogue."""

from reltest.plans.candidates import candidate_plans, side_by_side
from reltest.plans.catalogue import standard_plan, standard_plan_names
from reltest.plans.decision import Decision
from reltest.plans.fixed import (
    failure_terminated_plan,
    fixed_plan,
    limiting_quality_plan,
    stepwise_plan,
)
from reltest.plans.optimal import optimal_plan
from reltest.plans.plan import Optimality, Plan
from reltest.plans.tuned import tuned_plan
from reltest.plans.wald import WaldLines, wald_plan

__all__ = [
    "Decision",
    "Optimality",
    "Plan",
    "WaldLines",
    "candidate_plans",
    "failure_terminated_plan",
    "fixed_plan",
    "limiting_quality_plan",
    "optimal_plan",
    "side_by_side",
    "standard_plan",
    "standard_plan_names",
    "stepwise_plan",
    "tuned_plan",
    "wald_plan",
]
