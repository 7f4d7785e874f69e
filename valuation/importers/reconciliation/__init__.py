"""Statements of net assets as files: their layout, upload and download."""

from datetime import date

from core.importers.layouts.saved import register_page_table
from valuation.importers.reconciliation.statement import StatementFile
from valuation.services.reconciliation.reconciliations import UPLOAD


def register() -> None:
    """Let whoever sends statements save their layouts."""
    register_page_table(StatementFile(date.min), lambda actor: actor.has_perm(UPLOAD))
