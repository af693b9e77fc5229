"""`reltest reproduce`: print the ledger, and fail on any unexplained difference."""

import argparse
import dataclasses
from collections import Counter

from reltest._display import Table
from reltest.cli._common import print_json, progress
from reltest.published import sources
from reltest.published.ledger import AGREES, ERRATUM, ROUNDING, UNEXPLAINED, Entry


def add_arguments(parser: argparse.ArgumentParser) -> None:
    keys = ", ".join(source.key for source in sources())
    parser.add_argument("--source", metavar="NAME", help=f"only one of {keys}")
    parser.add_argument("--differences", action="store_true", help="leave out values that agree")
    parser.add_argument("--json", action="store_true", help="print JSON instead of text")
    parser.epilog = "Exits with 1 if any difference is unexplained."


def _row(entry: Entry) -> tuple[str, ...]:
    reason = "" if entry.status == AGREES else entry.note
    return entry.place, entry.quantity, entry.printed, entry.recomputed, entry.status, reason


def run(args: argparse.Namespace) -> int:
    ledger = {source: source.entries() for source in progress(sources(args.source), "recomputing")}
    tally = Counter(entry.status for entries in ledger.values() for entry in entries)
    if args.differences:
        ledger = {s: [e for e in entries if e.status != AGREES] for s, entries in ledger.items()}
    if args.json:
        rows = [
            {"source": source.key, **dataclasses.asdict(entry), "status": entry.status}
            for source, entries in ledger.items()
            for entry in entries
        ]
        counts = {status: tally[status] for status in (AGREES, ROUNDING, ERRATUM, UNEXPLAINED)}
        print_json({"counts": counts, "entries": rows})
    else:
        headers = ["place", "quantity", "printed", "recomputed", "class", "reason"]
        for source, entries in ledger.items():
            print(f"{source.key}: {source.title}\n\n{Table(headers, map(_row, entries))}\n")
            for misprint in source.misprints():
                words = f"printed {misprint.printed}; should be {misprint.right}. {misprint.note}"
                print(f"{misprint.place}: {words}".strip())
            print()
        print(
            f"{tally.total()} printed values: {tally[AGREES]} agree, {tally[ROUNDING]} differ by "
            f"rounding, {tally[ERRATUM]} are errata, {tally[UNEXPLAINED]} unexplained."
        )
    return 1 if tally[UNEXPLAINED] else 0
