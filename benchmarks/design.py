"""How long `optimal_plan` and `tuned_plan` take, and how near the lower bound the plans come."""

import itertools

from benchmarks._timing import timed
from reltest.plans import optimal_plan, standard_plan, standard_plan_names, tuned_plan

RATIOS = (1.25, 1.5, 2, 3, 5, 10)
RISKS = (0.01, 0.1, 0.3)
OBJECTIVES = ("theta0", "average", "worst")


def grid_rows() -> list[tuple[str, str, str]]:
    """Every pair of risks at every ratio, under each objective, with the default time limit."""
    gaps, missed, seconds = [], 0, {ratio: [] for ratio in RATIOS}
    for d, alpha, beta, minimize in itertools.product(RATIOS, RISKS, RISKS, OBJECTIVES):
        took, plan = timed(optimal_plan, 100 * d, 100, alpha, beta, minimize=minimize)
        seconds[d].append(took)
        gaps.append(plan.optimality.gap)
        missed += plan.true_alpha > alpha or plan.true_beta > beta
    grid = f"{len(gaps)} designs, ratios 1.25 to 10, risks 0.01 to 0.3"
    usual = max(max(seconds[d]) for d in RATIOS if d >= 1.5)
    near = max(seconds[1.25])
    return [
        (f"optimal_plan: greatest gap to the lower bound in {grid}", "0.5%", f"{max(gaps):.2%}"),
        ("optimal_plan: of those, designs with a true risk above its target", "0", str(missed)),
        ("optimal_plan: slowest of those at ratios of 1.5 and above", "1 s", f"{usual:.2f} s"),
        ("optimal_plan: slowest of those at a ratio of 1.25", "none", f"{near:.2f} s"),
    ]


def growth_row(design) -> tuple[str, str, str]:
    """The usual requirement, and one that needs ten times the failures."""
    (short, few), (long, many) = (
        min((timed(design, theta0, 100, 0.1, 0.1) for _ in range(3)), key=lambda run: run[0])
        for theta0 in (200, 124)
    )
    return (
        f"{design.__name__}: risks of 0.1, {few.max_failures} failures and {many.max_failures}",
        "none",
        f"{short:.3f} s and {long:.2f} s ({long / short:.0f} times)",
    )


def saving_row() -> tuple[str, str, str]:
    savings = []
    for name in standard_plan_names("sequential"):
        old = standard_plan(name, theta1=100)
        new = optimal_plan(old.theta0, 100, old.true_alpha, old.true_beta, old.max_time)
        savings.append(1 - new.expected_time(old.theta0) / old.expected_time(old.theta0))
    return (
        "optimal_plan: time saved at theta0 on the eight standard plans, at their true risks",
        "above 0",
        f"{min(savings):.1%} to {max(savings):.1%}",
    )


def measure() -> list[tuple[str, str, str]]:
    return [saving_row(), *grid_rows(), growth_row(optimal_plan), growth_row(tuned_plan)]
