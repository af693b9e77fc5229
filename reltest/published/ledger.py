"""What a line of the ledger is, and how it is classed."""

from dataclasses import dataclass
from decimal import Decimal

AGREES, ROUNDING, ERRATUM, UNEXPLAINED = "agrees", "rounding", "erratum", "unexplained"


def _read(printed: str) -> tuple[float, int, float]:
    """A printed number's value as written, its decimal places, and 100 if it is a percentage."""
    number = Decimal(printed.replace(",", "").replace("−", "-").removesuffix("%").strip())
    return float(number), -int(number.as_tuple().exponent), 100.0 if "%" in printed else 1.0


def miss(printed: str, value: float) -> float:
    """How far `value` is from a printed number, in units of its last digit."""
    number, places, scale = _read(printed)
    return abs(float(value) * scale - number) * 10.0**places


def rounds_to(printed: str, value: float) -> bool:
    """Whether `value` gives the printed digits."""
    return miss(printed, value) <= 0.5 + 1e-6


@dataclass(frozen=True)
class Entry:
    """One number that a source prints, beside the same number recomputed.

    Attributes
    ----------
    place, quantity : str
        Where it is printed, and what it is.
    printed : str
        The source's own digits, such as "0.0909" or "58.1%".
    value : float
        The recomputed value; a fraction where the source prints a percentage.
    note : str
        Why the two differ. A difference without a note is unexplained.
    via : float, optional
        The value recomputed from the source's own rounded inputs.
    right : str, optional
        For an erratum, the digits that should have been printed.
    """

    place: str
    quantity: str
    printed: str
    value: float
    note: str = ""
    via: float | None = None
    right: str | None = None

    @property
    def status(self) -> str:
        """One of "agrees", "rounding", "erratum" and "unexplained"."""
        agrees = rounds_to(self.printed, self.value)
        if self.right is not None:
            proved = self.note and not agrees and rounds_to(self.right, self.value)
            return ERRATUM if proved else UNEXPLAINED
        if agrees:
            return AGREES
        if self.via is not None:
            near = rounds_to(self.printed, self.via)
        else:
            near = miss(self.printed, self.value) <= 1.5
        return ROUNDING if self.note and near else UNEXPLAINED

    @property
    def recomputed(self) -> str:
        """The value in the source's format, with one more digit unless it is a whole number."""
        _, places, scale = _read(self.printed)
        if places > 0 or not float(self.value * scale).is_integer():
            places += 1
        return f"{self.value * scale:.{max(places, 0)}f}{'%' if scale == 100 else ''}"


@dataclass(frozen=True)
class Misprint:
    """A wrong formula or statement, which has no single number to recompute."""

    place: str
    printed: str
    right: str
    note: str = ""


@dataclass(frozen=True)
class Exhibit:
    """A figure or table of a source, and the chapter that redraws it.

    Its status is "recomputed" (drawn from computation), "sketch" (a diagram with no data behind
    it) or "reconstructed" (rebuilt from the text, where the original is missing or qualitative).
    """

    label: str
    title: str
    status: str
    chapter: str
