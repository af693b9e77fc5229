"""The options that name an existing plan."""

import argparse

from reltest.plans import Plan, WeibullPlan, standard_plan
from reltest.storage import load_plan


def add_plan_options(parser: argparse.ArgumentParser) -> None:
    """Add --plan, --standard, --table and the options that go with them."""
    group = parser.add_argument_group("the plan")
    one = group.add_mutually_exclusive_group()
    one.add_argument("--plan", metavar="FILE.json", help="a plan saved with --save")
    one.add_argument("--standard", metavar="NAME", help="a standard plan, such as III-D or C-11")
    one.add_argument("--table", metavar="FILE", help="a contract's own table, as CSV or XLSX")
    group.add_argument("--theta0", type=float, metavar="MTBF", help="the upper (good) test MTBF")
    group.add_argument("--theta1", type=float, metavar="MTBF", help="the lower (poor) test MTBF")
    add = parser.add_argument_group(
        "reading --table", "A refusal names the one to give."
    ).add_argument
    add("--table-unit", choices=("time", "theta1", "theta0"), help="what its times are in")
    add("--table-sheet", metavar="SHEET", help="the workbook's sheet, by name or position")
    add("--table-decimal", choices=("point", "comma"), help="its decimal mark")


def plan_from(args: argparse.Namespace) -> Plan:
    """The plan that those options name."""
    reading = {
        "table_unit": args.table_unit,
        "sheet": args.table_sheet,
        "decimal": args.table_decimal,
    }
    if args.table is None and any(reading.values()):
        raise ValueError("--table-unit, --table-sheet and --table-decimal go with --table FILE")
    if args.standard is not None:
        return standard_plan(args.standard, theta0=args.theta0, theta1=args.theta1)
    if args.table is not None:
        from reltest.logs import read_plan_table

        return read_plan_table(args.table, theta0=args.theta0, theta1=args.theta1, **reading)
    if args.plan is None:
        raise ValueError("name a plan with --plan FILE.json, --standard NAME or --table FILE")
    if args.theta0 is not None or args.theta1 is not None:
        raise ValueError("--theta0 and --theta1 cannot change a saved plan; leave them out")
    plan = load_plan(args.plan)
    if isinstance(plan, WeibullPlan):
        raise ValueError(f"{args.plan} is a Weibull plan, which is judged in Python by its decide")
    if not isinstance(plan, Plan):
        raise ValueError(f"{args.plan} is a plan that compares two MTBFs; use reltest compare")
    return plan
