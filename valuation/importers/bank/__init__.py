"""Bank statements as files."""

from core.importers import file_format
from valuation.importers.bank.client_bank import redirect_statement


def register() -> None:
    """Have `load` say where a bank statement goes."""
    file_format(redirect_statement)
