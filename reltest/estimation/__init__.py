"""Estimate and monitor failure rates from data."""

from reltest.estimation._constant_rate import ConstantRateCheck, RateTest, check_constant_rate
from reltest.estimation._mtbf import mtbf_bounds

__all__ = ["ConstantRateCheck", "RateTest", "check_constant_rate", "mtbf_bounds"]
