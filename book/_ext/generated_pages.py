"""The parts of the book that are written from the code, as Markdown."""

import argparse
import inspect
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from importlib import import_module

import reltest as rt
from reltest._display import num, percent
from reltest.cli import command_parsers
from reltest.plans.catalogue import FAMILIES
from reltest.published import Source, sources
from reltest.published._registry import anchor
from reltest.published.ledger import AGREES, ERRATUM, ROUNDING, UNEXPLAINED, Entry

MODULES = ("plans", "comparison", "estimation", "logs", "views", "published")


def _text(value: object) -> str:
    """Plain text, with nothing that Markdown would take for markup."""
    return re.sub(r"([\\`*_<>\[\]|$])", r"\\\1", str(value))


def _table(headers: Sequence[str], rows: Iterable[Sequence[str]], widths: str) -> str:
    lines = ["| " + " | ".join(row) + " |" for row in (headers, ["---"] * len(headers), *rows)]
    return f":::{{table}}\n:widths: {widths}\n:class: longtable\n\n" + "\n".join(lines) + "\n:::\n"


def _heading(source: Source) -> str:
    return f"## {source.authors[0].upper()}{source.authors[1:]}\n\n"


@cache
def _entries(source: Source) -> list[Entry]:
    return source.entries()


def ledger_summary() -> str:
    rows = []
    for source in sources():
        tally = Counter(entry.status for entry in _entries(source))
        counts = [tally.total(), *(tally[s] for s in (AGREES, ROUNDING, ERRATUM, UNEXPLAINED))]
        rows.append([_heading(source)[3:].strip(), *map(str, counts)])
    headers = ["Source", "Values", "Agree", "Rounding", "Errata", "Unexplained"]
    return _table(headers, rows, "3 1 1 2 1 2")


def ledger() -> str:
    headers = ["Place", "Quantity", "Printed", "Recomputed", "Class"]
    return "\n".join(
        _heading(source)
        + _table(
            headers,
            (
                [*map(_text, (e.place, e.quantity, e.printed, e.recomputed)), _status(e)]
                for e in _entries(source)
            ),
            "4 9 3 4 3",
        )
        for source in sources()
    )


def _status(entry: Entry) -> str:
    return entry.status if entry.status == AGREES else f"**{entry.status}**"


def errata() -> str:
    parts = []
    for source in sources():
        lines = {ERRATUM: [], ROUNDING: [], "words": []}
        for e in _entries(source):
            if e.status in lines:
                right = e.right or e.recomputed
                said = _text(f"{e.quantity}: printed {e.printed}, recomputed {right}. {e.note}")
                lines[e.status].append(f"- **{_text(e.place)}.** {said}")
        for m in source.misprints():
            said = f"Printed: {m.printed.rstrip('.')}. Right: {m.right.rstrip('.')}. {m.note}"
            lines["words"].append(f"- **{_text(m.place)}.** {_text(said)}")
        parts.append(_heading(source))
        titles = {ERRATUM: "Wrong numbers", "words": "Formulas and words", ROUNDING: "Rounding"}
        parts += [f"### {titles[k]}\n\n" + "\n".join(lines[k]) + "\n" for k in titles if lines[k]]
    return "\n".join(parts)


def exhibits() -> str:
    def order(label: str) -> tuple[str, int]:
        digits = re.search(r"\d+", label)
        return (label[: digits.start()], int(digits[0])) if digits else (label, 0)

    parts = []
    for source in sources():
        rows = [
            [
                f'<a href="../notebooks/{e.chapter}.html#{anchor(f"{source.key} {e.label}")}">'
                f"{e.label}</a>",
                _text(e.title),
                "redrawn as a sketch" if e.status == "sketch" else e.status,
                f"[{int(e.chapter[:2])}](../notebooks/{e.chapter}.ipynb)",
            ]
            for e in sorted(source.exhibits(), key=lambda exhibit: order(exhibit.label))
        ]
        parts.append(
            _heading(source) + _table(["Original", "Shows", "How", "Chapter"], rows, "3 9 4 2")
        )
    return "\n".join(parts)


def _catalogue(family: str) -> str:
    rows = []
    for name in rt.standard_plan_names(family):
        plan = rt.standard_plan(name, theta1=1)
        producer = [f"{plan.alpha:.0%}", percent(plan.true_alpha, 1)] if plan.alpha else ["-"] * 2
        consumer = [f"{plan.beta:.0%}", percent(plan.true_beta, 1)]
        ratio = num(plan.theta0) if plan.theta0 else "-"
        label = name if family in ("H108", "limiting-quality") else plan.name
        rows.append(
            [label, ratio, *producer, *consumer, num(plan.max_time), str(plan.max_failures)]
        )
    headers = ["Name", "$d$", r"$\alpha$", r"$\alpha'$", r"$\beta$", r"$\beta'$", "Longest", "$R$"]
    return _table(headers, rows, "7 2 2 2 2 2 3 2")


def commands() -> str:
    parts = []
    for name, parser in command_parsers()[1].items():
        parser.formatter_class = lambda prog: argparse.HelpFormatter(prog, width=84)
        usage = re.sub(r"\x1b\[[\d;]*m", "", parser.format_help())
        parts.append(f"## reltest {name}\n\n```text\n{usage}```\n")
    return "\n".join(parts)


def _api(name: str) -> str:
    """Each public name once, under the shortest path that exports it."""
    module = import_module(name)
    parts = []
    for member in sorted(module.__all__, key=str.lower):
        value = getattr(module, member)
        if member.startswith("_") or (module is not rt and member in rt.__all__):
            continue
        if inspect.isclass(value):
            options = ":members:\n   :inherited-members: tuple, dict, BaseException"
            directive = f"autoclass:: {name}.{member}\n   {options}"
        elif callable(value):
            directive = f"autofunction:: {name}.{member}"
        else:
            directive = f"py:data:: {name}.{member}\n\n   {inspect.getdoc(value)}"
        parts.append(f"```{{eval-rst}}\n.. {directive}\n```\n")
    return "\n".join(parts)


PARTS: dict[str, Callable[[], str]] = {
    "ledger-summary": ledger_summary,
    "ledger": ledger,
    "errata": errata,
    "exhibits": exhibits,
    "commands": commands,
    "api": partial(_api, "reltest"),
    **{f"api-{name}": partial(_api, f"reltest.{name}") for name in MODULES},
    **{f"catalogue-{family}": partial(_catalogue, family) for family in FAMILIES},
}
