import json
import math

import pytest

from reltest.cli import main
from reltest.published import li
from reltest.published.ledger import Entry


@pytest.mark.parametrize(
    ("printed", "value", "details", "status"),
    [
        ("58.1%", 0.58091, {}, "agrees"),
        ("1,365", 1365.4, {}, "agrees"),
        ("0.100", 0.101, {}, "unexplained"),
        ("0.100", 0.101, {"note": "why"}, "rounding"),
        ("0.100", 0.102, {"note": "why"}, "unexplained"),
        ("0.100", 0.11, {"note": "why", "via": 0.1002}, "rounding"),
        ("0.100", 0.101, {"note": "why", "via": 0.101}, "unexplained"),
        ("7.86", 2.851, {"note": "why", "right": "2.85"}, "erratum"),
        ("7.86", 2.9, {"note": "why", "right": "2.85"}, "unexplained"),
        ("7.86", 2.851, {"right": "2.85"}, "unexplained"),
        ("7.86", 7.86, {"note": "why", "right": "7.9"}, "unexplained"),
        ("1", math.nan, {"note": "why"}, "unexplained"),
    ],
)
def test_classes(printed, value, details, status):
    assert Entry("here", "this", printed, value, **details).status == status


def test_no_printed_number_is_unexplained(capsys):
    status = main(["reproduce", "--json"])
    entries = json.loads(capsys.readouterr().out)["entries"]
    assert [entry for entry in entries if entry["status"] == "unexplained"] == []
    assert {entry["source"] for entry in entries} == {"Theall", "ARC", "Li", "Michlin", "Williams"}
    assert status == 0


def test_an_unexplained_difference_fails_the_command(capsys, monkeypatch):
    monkeypatch.setattr(li, "entries", lambda: [Entry("Table 9", "a slip", "1.0", 2.0)])
    assert main(["reproduce", "--source", "li"]) == 1
    assert "1 unexplained" in capsys.readouterr().out
