"""The one loader: file → sheets → parts (a sheet under a table's header) → typed rows → the table's `save`.

An app declares its tables in a module named `tables`, and every door calls `load`.
"""

from core.importers.cells import BadCell, Unknown
from core.importers.columns import Choice, Code, Column, Date, Number, Percent, Text, YesNo
from core.importers.formats import Extract, file_format
from core.importers.loader import load
from core.importers.model_table import ModelTable
from core.importers.references import Reference
from core.importers.registry import Table, register
from core.importers.report import Outcome, Remark, Report
from core.importers.rows import Part, Row, Run
from core.importers.series import SeriesTable
from core.importers.sources import Source

__all__ = [
    "BadCell",
    "Choice",
    "Code",
    "Column",
    "Date",
    "Extract",
    "ModelTable",
    "Number",
    "Outcome",
    "Part",
    "Percent",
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
