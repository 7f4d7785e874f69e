"""The errors and percentages of an xls workbook, by sheet."""

import io

import xlrd

from core.importers.files.cell_formats import Shown, is_percent_format, percent_text


def shown_texts(content: bytes) -> dict[str, Shown]:
    book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    formats = {key for key, each in book.format_map.items() if is_percent_format(each.format_str or "")}
    percent_styles = {at for at, style in enumerate(book.xf_list) if style.format_key in formats}
    sheets: dict[str, Shown] = {}
    for sheet in book.sheets():
        shown = sheets[sheet.name] = {}
        for row, cells in enumerate(sheet.get_rows(), 1):
            for column, cell in enumerate(cells, 1):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    shown.setdefault(row, {})[column] = xlrd.error_text_from_code.get(cell.value, "#N/A")
                elif cell.ctype == xlrd.XL_CELL_NUMBER and cell.xf_index in percent_styles:
                    shown.setdefault(row, {})[column] = percent_text(cell.value)
    return sheets
