"""Reconciliation: our statement set against another party's, by values or by quantities alone."""

from valuation.engine.reconciliation.causes import DifferenceCause
from valuation.engine.reconciliation.comparison import Difference, differences
from valuation.engine.reconciliation.entries import ComparedLine, compared_lines, net

__all__ = ["ComparedLine", "Difference", "DifferenceCause", "compared_lines", "differences", "net"]
