"""`reltest plan`: design a test or look one up, and state its true risks."""

import argparse
import dataclasses
import inspect
import textwrap
from collections.abc import Callable
from typing import Any

from reltest import plans
from reltest._display import num
from reltest._files import check_target
from reltest.cli._common import print_json, working
from reltest.cli._plan_options import add_plan_options, plan_from
from reltest.plans import Plan
from reltest.plans.candidates import nearest_standard_plan
from reltest.plans.catalogue import FAMILIES
from reltest.storage import save_plan

_KINDS: dict[str, Callable[..., Plan]] = {
    "optimal": plans.optimal_plan,
    "fixed": plans.fixed_plan,
    "failure-terminated": plans.failure_terminated_plan,
    "limiting-quality": plans.limiting_quality_plan,
    "stepwise": plans.stepwise_plan,
    "wald": plans.wald_plan,
    "tuned": plans.tuned_plan,
}
# Each of these options is the argument of the same name of a design function.
_DESIGN: dict[str, dict[str, Any]] = {
    "alpha": {"type": float, "metavar": "RISK", "help": "the producer's risk, such as 0.1"},
    "beta": {"type": float, "metavar": "RISK", "help": "the consumer's risk, such as 0.1"},
    "max_time": {"type": float, "metavar": "TIME", "help": "the most total test time"},
    "minimize": {"metavar": "WHAT", "help": "optimal: theta0 (the default), average or worst"},
    "truncation": {"metavar": "RULE", "help": "wald: H108 (the default), 781A or none"},
    "max_failures": {"type": int, "metavar": "N", "help": "wald, tuned: the failure that rejects"},
    "allowed_failures": {"type": int, "metavar": "N", "help": "limiting-quality: failures allowed"},
    "last_step": {"type": int, "metavar": "N", "help": "stepwise: the last step's failures"},
    "corrected": {"action": "store_const", "const": True, "help": "stepwise: keep the stated risk"},
}


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_plan_options(parser)
    design = parser.add_argument_group("or a new design, from --theta0, --theta1 and")
    kinds = ", ".join(_KINDS)
    design.add_argument("--kind", choices=_KINDS, metavar="KIND", help=f"{kinds}; default optimal")
    for name, details in _DESIGN.items():
        design.add_argument(_flag(name), **details)
    add = parser.add_argument_group("output").add_argument
    add("--units", type=int, metavar="N", help="also give the time on the clock with N units")
    add("--save", metavar="FILE.json", help="save the plan, for reltest decide --plan")
    add("--report", metavar="FILE.html", help="write a printable report")
    add("--export", metavar="FILE", help="write the decision table as .csv or .xlsx")
    add("--json", action="store_true", help="print JSON instead of text")
    add("--list", action="store_true", help="list the standard plans")


def _design(args: argparse.Namespace) -> Plan:
    kind = args.kind or "optimal"
    takes = inspect.signature(_KINDS[kind]).parameters
    given = {
        n: getattr(args, n) for n in ("theta0", "theta1", *_DESIGN) if getattr(args, n) is not None
    }
    if stray := [_flag(name) for name in given if name not in takes]:
        raise ValueError(f"{', '.join(stray)} does not apply to --kind {kind}")
    if missing := [_flag(n) for n, p in takes.items() if p.default is p.empty and n not in given]:
        raise ValueError(
            f"a new {kind} plan needs {', '.join(missing)}; "
            "or name an existing one with --standard, --plan or --table"
        )
    with working("designing"):
        return _KINDS[kind](**given)


def _existing(args: argparse.Namespace) -> Plan:
    if stray := [_flag(name) for name in ("kind", *_DESIGN) if getattr(args, name) is not None]:
        raise ValueError(f"{', '.join(stray)} cannot change an existing plan; leave that out")
    return plan_from(args)


def _as_json(plan: Plan, units: int | None) -> dict[str, Any]:
    mtbfs = {k: v for k, v in (("theta0", plan.theta0), ("theta1", plan.theta1)) if v is not None}
    figures = ("true_alpha", "true_beta", "max_time", "max_failures")
    result = plan.to_dict() | {name: getattr(plan, name) for name in figures}
    result["expected_time"] = {k: plan.expected_time(v) for k, v in mtbfs.items()}
    if units is not None:
        result["calendar_time"] = {k: plan.calendar_time(v, units) for k, v in mtbfs.items()}
    return result


def _write(plan: Plan, args: argparse.Namespace) -> list[str]:
    """Write the files that were asked for, once all of their names are known to be usable."""
    outputs = [path for path in (args.export, args.report, args.save) if path is not None]
    targets = {check_target(path, [args.plan, args.table]).resolve() for path in outputs}
    if len(targets) < len(outputs):
        raise ValueError("--save, --report and --export must name different files")
    if args.export is not None or args.report is not None:
        from reltest import views

        if args.export is not None:
            views.export_table(plan, args.export)
        if args.report is not None:
            views.write_report(args.report, plan)
    if args.save is not None:
        save_plan(plan, args.save)
    return outputs


def run(args: argparse.Namespace) -> int:
    if args.list:
        names = {family: plans.standard_plan_names(family) for family in FAMILIES}
        if args.json:
            print_json(names)
        else:
            for family, listed in names.items():
                print(f"{family}:\n{textwrap.fill(' '.join(listed), 88, break_on_hyphens=False)}\n")
        return 0
    if args.units is not None and args.units < 1:
        raise ValueError(f"--units must be at least 1, got {args.units}")
    new = all(value is None for value in (args.plan, args.standard, args.table))
    plan = _design(args) if new else _existing(args)
    others = []
    if new and args.kind in (None, "optimal"):
        need = args.theta0, args.theta1, args.alpha, args.beta
        others = [plans.fixed_plan(*need), nearest_standard_plan(*need)]
    written = _write(plan, args)
    result = _as_json(plan, args.units)
    if args.json:
        # Each alternative's risks and times are at the MTBFs that were asked for.
        alike = (dataclasses.replace(other, theta0=plan.theta0) for other in others)
        print_json(result | {"alternatives": [_as_json(other, args.units) for other in alike]})
        return 0
    print(f"{plan}\n\n{plan.decision_table()}\n\nTimes are total test time, summed over all units.")
    if args.units is not None:
        waits = [f"{num(time)} expected at {key}" for key, time in result["calendar_time"].items()]
        waits.append(f"{num(plan.max_time / args.units)} at most")
        print(f"On the clock, with {args.units} running and repairs instant: {', '.join(waits)}.")
    if others:
        print("\nBeside the shortest fixed plan and the nearest standard plan, at your MTBFs:\n")
        print(plans.side_by_side([plan, *others], args.theta0, args.theta1))
    for path in written:
        print(f"Wrote {path}")
    return 0
