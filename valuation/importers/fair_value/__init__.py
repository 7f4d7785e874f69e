"""The file layouts of expert inputs and appraisals."""

from core import importers
from valuation.importers.fair_value import judgements


def register() -> None:
    """Register the tables of expert inputs and appraisals."""
    importers.register(judgements.ExpertInputTable)
    importers.register(judgements.AppraisalTable)
