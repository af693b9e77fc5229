"""The five publications, and where each one's printed numbers are kept."""

import re
from dataclasses import dataclass
from importlib import import_module
from types import ModuleType

from reltest import _checks
from reltest.published.ledger import Entry, Exhibit, Misprint


@dataclass(frozen=True)
class Source:
    """A publication that the handbook teaches.

    Attributes
    ----------
    key : str
        Its short name: "Theall", "ARC", "Li", "Michlin" or "Williams".
    authors, title : str
        How it is cited.

    Examples
    --------
    >>> from reltest.published import sources
    >>> {entry.status for entry in sources("ARC")[0].entries()} >= {"agrees", "rounding"}
    True
    """

    key: str
    authors: str
    title: str
    _modules: tuple[str, ...]

    def _parts(self) -> list[ModuleType]:
        return [import_module(f"reltest.published.{name}") for name in self._modules]

    def entries(self) -> list[Entry]:
        """Every number that it prints, recomputed now."""
        return [entry for part in self._parts() for entry in part.entries()]

    def misprints(self) -> list[Misprint]:
        """Its wrong formulas and statements."""
        return [misprint for part in self._parts() for misprint in part.MISPRINTS]

    def exhibits(self) -> list[Exhibit]:
        """Its figures and tables."""
        return [exhibit for part in self._parts() for exhibit in part.EXHIBITS]


_SOURCES = (
    Source(
        "Theall",
        "Theall",
        "Sequential Reliability Tests Applied to Checkout Equipment",
        ("theall_tests", "theall_costs"),
    ),
    Source("ARC", "the A.R.C. report", "Report replacing A.R.C. 25 953", ("arc",)),
    Source(
        "Li",
        "Li and Jiang",
        "Selection of Parameters in Fixed-Duration Reliability Qualification Test Scheme",
        ("li",),
    ),
    Source(
        "Michlin",
        "Michlin and Grabarnik",
        "Comparison Sequential Test for Mean Times Between Failures",
        ("michlin",),
    ),
    Source(
        "Williams",
        "Williams and Kruger",
        "Estimation Procedures to Measure and Monitor Failure Rates of Components During "
        "Thermal-Vacuum Testing",
        ("williams",),
    ),
)


def sources(key: str | None = None) -> list[Source]:
    """The five sources, or the one with a given short name.

    Examples
    --------
    >>> from reltest.published import sources
    >>> [source.key for source in sources()]
    ['Theall', 'ARC', 'Li', 'Michlin', 'Williams']
    """
    if key is None:
        return list(_SOURCES)
    wanted = _checks.one_of(key, "source", [source.key for source in _SOURCES])
    return [source for source in _SOURCES if source.key == wanted]


def find_exhibit(reference: str) -> tuple[Source, Exhibit]:
    """The exhibit that a reference such as "Theall Figure 7" names."""
    key, _, label = reference.partition(" ")
    (source,) = sources(key)
    for exhibit in source.exhibits():
        if exhibit.label == label:
            return source, exhibit
    raise ValueError(f"source {reference!r} names no figure or table of {source.authors}")


def anchor(reference: str) -> str:
    """The id under which the book shows an exhibit."""
    return re.sub(r"\W+", "-", reference.lower()).strip("-")
