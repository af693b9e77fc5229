"""How the estimators' results are written out."""

from reltest._checks import Array
from reltest._display import Table, num

MOST_ROWS = 40


def p_value_text(p: float) -> str:
    """A p-value to two digits, without false precision in the far tail."""
    return num(p, 2) if p >= 1e-4 else "<0.0001"


def shortened(headers: list[str], columns: list[Array]) -> Table:
    """Columns, of which the first holds ages, with the middle of a long table left out."""
    size, half = columns[0].size, MOST_ROWS // 2

    def rows(indices: range) -> list[list[object]]:
        return [[num(columns[0][i], 6), *(float(c[i]) for c in columns[1:])] for i in indices]

    if size <= MOST_ROWS:
        return Table(headers, rows(range(size)))
    gap: list[object] = [f"({size - MOST_ROWS:,} more)", *[""] * (len(headers) - 1)]
    return Table(headers, [*rows(range(half)), gap, *rows(range(size - half, size))])
