"""What the five sources print, and the ledger that recomputes it."""

from reltest.published._registry import Source, sources

__all__ = ["Source", "sources"]
