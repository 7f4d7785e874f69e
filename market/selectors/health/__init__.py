"""The checks that find what is missing or suspect in market data."""

from market.selectors.health.report import DataProblem, HealthReport, ProblemType

__all__ = ["DataProblem", "HealthReport", "ProblemType"]
