"""Lets `python -m reltest` stand in for the `reltest` command."""

import sys

from reltest.cli import main

if __name__ == "__main__":
    sys.exit(main())
