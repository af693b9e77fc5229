"""Reading logs and contract tables as people save them: CSV, TSV, XLSX and pandas frames."""

from reltest.logs._comparison_log import ComparisonLog, read_comparison_log
from reltest.logs._life_table import LifeTable, read_life_table
from reltest.logs._options import LogError, LogOptions
from reltest.logs._plan_table import read_plan_table
from reltest.logs._reading import Reading
from reltest.logs._test_log import TestLog, read_test_log

__all__ = [
    "ComparisonLog",
    "LifeTable",
    "LogError",
    "LogOptions",
    "Reading",
    "TestLog",
    "read_comparison_log",
    "read_life_table",
    "read_plan_table",
    "read_test_log",
]
