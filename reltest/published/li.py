"""What Li and Jiang print."""

from collections.abc import Iterator

from reltest.plans import Plan, fixed_plan, limiting_quality_plan, standard_plan
from reltest.published.ledger import Entry, Exhibit, Misprint

EXHIBITS = (
    Exhibit("Table 1", "Acceptance under six standard schemes", "recomputed", "04-scheme-14"),
    Exhibit("Table 2", "Acceptance under limiting-quality schemes", "recomputed", "04-scheme-14"),
)

MISPRINTS = (
    Misprint(
        "Section 3.2",
        "Schemes 10, 11, 13, 14, 15 and 16",
        "Schemes 10, 11, 13, 14, 16 and 17",
        "Table 1 has Scheme 17 and no Scheme 15.",
    ),
)

# Table 1: scheme, true producer's and consumer's risks, and acceptance at 150 h. The times and
# failures allowed are the schemes' definitions, so they are inputs here.
_TABLE_1 = (
    (10, "10.9%", "21.4%", "89.1%"),
    (11, "19.7%", "19.6%", "80.3%"),
    (13, "9.8%", "20.9%", "68.3%"),
    (14, "19.9%", "21.0%", "58.1%"),
    (16, "10.9%", "21.3%", "51.6%"),
    (17, "17.5%", "19.7%", "45.5%"),
)
# Table 2: failures allowed, time, and acceptance at 150 h.
_TABLE_2 = ((0, "161", "34.2%"), (5, "791", "56.9%"), (10, "1365", "69.4%"), (19, "2363", "82.8%"))
_LAST_DIGIT = "Off by one in the last digit."


def _risks(place: str, what: str, plan: Plan, alpha: str, beta: str) -> Iterator[Entry]:
    yield Entry(place, f"{what}: true producer's risk", alpha, plan.true_alpha or 0.0)
    yield Entry(place, f"{what}: true consumer's risk", beta, plan.true_beta or 0.0)


def entries() -> Iterator[Entry]:
    """Every result that the paper prints, recomputed."""
    scheme = {n: standard_plan(f"GJB899-{n}", theta1=100) for n, *_ in _TABLE_1}
    yield from _risks("Section 2.1", "Scheme 17", scheme[17], "17.46%", "19.74%")
    designed = fixed_plan(3, 1, 0.2, 0.2)
    yield Entry("Section 2.1", "Scheme 17: time / theta1", "4.3", designed.max_time)
    yield Entry("Section 2.1", "Scheme 17: failures allowed", "2", designed.max_failures - 1)

    zero = limiting_quality_plan(1, 0.1, allowed_failures=0)
    yield Entry("Section 2.2", "Scheme 10-1: time / theta1", "2.3026", zero.max_time)
    for alpha, ratio in ((0.3, "6.4557"), (0.2, "10.3188"), (0.1, "21.8545")):
        needed = zero.mtbf_to_pass(1 - alpha)
        yield Entry(
            "Section 2.2",
            f"Scheme 10-1: d for alpha = {alpha:.0%}",
            ratio,
            needed,
            _LAST_DIGIT if alpha > 0.1 else "Follows from the time rounded to 2.3026.",
            via=None if alpha > 0.1 else needed * round(zero.max_time, 4) / zero.max_time,
        )

    for number, alpha_printed, beta_printed, chance in _TABLE_1:
        plan, what = scheme[number], f"Scheme {number}"
        yield from _risks("Table 1", what, plan, alpha_printed, beta_printed)
        passes = plan.accept_probability(150)
        yield Entry("Table 1", f"{what}: acceptance at 150 h", chance, passes, _LAST_DIGIT)
    yield Entry(
        "Section 3.2.1",
        "Scheme 16: acceptance at 150 h",
        "58.1%",
        scheme[16].accept_probability(150),
        "The text repeats Scheme 14's value.",
        right="51.5%",
    )

    for allowed, time, chance in _TABLE_2:
        what = f"Scheme 20-{allowed + 1}"
        plan = limiting_quality_plan(100, 0.2, allowed_failures=allowed)
        yield Entry("Table 2", f"{what}: time (h)", time, plan.max_time)
        passes = plan.accept_probability(150)
        yield Entry("Table 2", f"{what}: acceptance at 150 h", chance, passes, _LAST_DIGIT)
