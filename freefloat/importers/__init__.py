"""The file layouts of free float. Importing them declares them to the loader."""

from freefloat.importers import registers, values

__all__ = ["registers", "values"]
