"""The tables of free float: shareholder registers, and coefficients approved elsewhere."""

from core import importers
from freefloat.importers import coefficients, registers

__all__ = ["coefficients", "register", "registers"]


def register() -> None:
    """Register the tables of free float."""
    importers.register(registers.Registers)
    importers.register(coefficients.FreeFloatValues)
