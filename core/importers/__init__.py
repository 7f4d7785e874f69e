"""Importing and exporting tables: file → sheets → parts (a sheet under a header) → typed rows → a table's `save`.

An app registers its tables in its `importers.register`, and every entry point calls `load`. Each package imports
only those before it: `values`, `files`, `schema`, `reading`, `saving`, `layouts`, `loading`, `exporting`.
"""

from core.importers.files.sources import Source
from core.importers.loading.loader import load
from core.importers.reading.formats import Extract, file_format
from core.importers.reading.report import Outcome, Remark, Report
from core.importers.reading.rows import Part, Row, Run
from core.importers.saving.model_table import ModelTable
from core.importers.saving.series import SeriesTable
from core.importers.schema.columns import Choice, Code, Column, Date, Measure, Number, Percent, Quotient, Text, YesNo
from core.importers.schema.references import Reference
from core.importers.schema.tables import Table, register
from core.importers.values.cells import BadCell, Unknown

__all__ = [
    "BadCell",
    "Choice",
    "Code",
    "Column",
    "Date",
    "Extract",
    "Measure",
    "ModelTable",
    "Number",
    "Outcome",
    "Part",
    "Percent",
    "Quotient",
    "Reference",
    "Remark",
    "Report",
    "Row",
    "Run",
    "SeriesTable",
    "Source",
    "Table",
    "Text",
    "Unknown",
    "YesNo",
    "file_format",
    "load",
    "register",
]
