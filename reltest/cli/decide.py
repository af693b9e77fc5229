"""`reltest decide`: judge a test log against a plan."""

import argparse
import sys

from reltest._files import check_target
from reltest.cli._common import print_json, working
from reltest.cli._log_options import add_log_options, log_options
from reltest.cli._plan_options import add_plan_options, plan_from
from reltest.logs import read_test_log
from reltest.logs._options import FORMS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the log, the plan and the outputs."""
    add = parser.add_argument
    add("log", metavar="LOG", help="the test log, as CSV, TSV or XLSX; - for standard input")
    add("--form", choices=FORMS, help="what the log's times are, if its headers leave it open")
    add("--confidence", type=float, default=0.9, help="of the bounds on the MTBF (default 0.9)")
    add("--json", action="store_true", help="print JSON in place of text")
    add("--report", metavar="FILE.html", help="also write a report to be signed")
    add("--title", help="the report's heading, such as the name of the equipment")
    add_plan_options(parser)
    add_log_options(parser)


def run(args: argparse.Namespace) -> int:
    """Print the verdict, the bounds on the MTBF and how the log was understood."""
    inputs = (args.log, args.plan, args.table)
    if args.report is not None:
        if check_target(args.report, inputs).suffix.lower() not in (".html", ".htm"):
            raise ValueError(f"--report must name an .html file, got {args.report!r}")
    elif args.title is not None:
        raise ValueError("--title is the heading of a report; add --report FILE.html")
    plan = plan_from(args)
    with working("reading the log"):
        source = sys.stdin.buffer if args.log == "-" else args.log
        log = read_test_log(source, form=args.form, **log_options(args))
    decision = plan.decide(log.failure_times, log.total_time)
    bounds = decision.mtbf_bounds(args.confidence)
    if args.report is not None:
        from reltest.views.report import write_report

        write_report(
            args.report, plan, log, title=args.title, confidence=args.confidence, inputs=inputs
        )
    for warning in log.reading.warnings:
        print(f"reltest decide: check the log: {warning}", file=sys.stderr)
    if args.json:
        risks = {"true_alpha": plan.true_alpha, "true_beta": plan.true_beta}
        details = {"mtbf_bounds": bounds.to_dict(), "plan": plan.to_dict() | risks}
        print_json(decision.to_dict() | details | {"log": log.to_dict()})
    else:
        print(decision, bounds, log, plan, sep="\n\n")
        if args.report is not None:
            print(f"\nWrote {args.report}")
    return 0
