"""The file layouts of free float. Importing them declares them to the loader."""

from freefloat.importers import coefficients, registers

__all__ = ["coefficients", "registers"]
