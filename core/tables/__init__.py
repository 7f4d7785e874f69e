"""The one loader: file → sheets → parts (a sheet under a table's header) → typed rows → the table's `save`.

An app declares its tables in a module named `tables`, and every door calls `load`.
"""

from core.tables.cells import BadCell, Unknown
from core.tables.columns import Choice, Code, Column, Date, Number, Percent, Text, YesNo
from core.tables.declaring import Table, register
from core.tables.formats import Extract, file_format
from core.tables.references import Reference
from core.tables.report import Outcome, Remark, Report
from core.tables.rows import Part, Row, Run
from core.tables.saving import ModelTable
from core.tables.series import SeriesTable
from core.tables.service import load
from core.tables.sources import Source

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
