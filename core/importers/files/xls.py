"""The markup of an xls workbook, by sheet."""

import io
from typing import Any

from core.engine.lazy import xlrd
from core.importers.files.cell_formats import Style
from core.importers.files.limits import Budget
from core.importers.files.markup import Markup, Merge, Shown


def markup_of(content: bytes, budget: Budget) -> dict[str, Markup]:
    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
    )
    codes = {key: each.format_str or "" for key, each in book.format_map.items()}
    struck = {at for at, font in enumerate(book.font_list) if font.struck_out}
    styles = {at: Style.of(codes.get(xf.format_key, ""), xf.font_index in struck) for at, xf in enumerate(book.xf_list)}
    sheets = {}
    for at, name in enumerate(book.sheet_names()):
        budget.add_sheet(name)
        sheets[name] = _sheet(book.sheet_by_index(at), styles, budget)
        book.unload_sheet(at)
    return sheets


def shown_texts(content: bytes) -> dict[str, Shown]:
    return {name: markup.shown for name, markup in markup_of(content, Budget()).items()}


def _sheet(sheet: Any, styles: dict[int, Style], budget: Budget) -> Markup:
    markup = Markup(
        hidden_rows=[range(at + 1, at + 2) for at, row in sorted(sheet.rowinfo_map.items()) if row.hidden],
        hidden_columns=[range(at + 1, at + 2) for at, column in sorted(sheet.colinfo_map.items()) if column.hidden],
    )
    for row in range(1, sheet.nrows + 1):
        for column, kind in enumerate(sheet.row_types(row - 1), 1):
            if kind in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                continue
            cell = sheet.cell(row - 1, column - 1)
            budget.add_cell(row, column, len(cell.value) if kind == xlrd.XL_CELL_TEXT else 0)
            if kind == xlrd.XL_CELL_ERROR:
                markup.shown.setdefault(row, {})[column] = xlrd.error_text_from_code.get(cell.value, "#N/A")
            elif style := styles.get(cell.xf_index):
                style.mark(markup, row, column, cell.value if kind == xlrd.XL_CELL_NUMBER else None)
    budget.reach(sheet.nrows, 1)  # xlrd sets aside even the rows that only have a format
    for top, bottom, left, right in sheet.merged_cells:
        markup.merges.append(budget.add_merge(Merge(top + 1, left + 1, bottom, right)))
    return markup
