"""The file layouts of indices. Importing them declares them to the loader."""

from indices.importers import bases, definitions, workbook

__all__ = ["bases", "definitions", "workbook"]
