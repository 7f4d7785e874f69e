"""The file layouts of indices: definitions, bases, the Moscow Exchange's workbook, and securities to weigh."""

from core import importers
from indices.importers import bases, definitions, workbook

__all__ = ["bases", "definitions", "register", "workbook"]


def register() -> None:
    """Register the tables of indices, and the workbook of bases as a file format."""
    importers.register(bases.IndexBases)
    importers.register(definitions.Indices)
    importers.file_format(workbook.workbook_of_bases)
