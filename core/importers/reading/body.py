"""The lines under a header, read with what the sheet says of them: merged cells, number formats and a cut-off end."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from django.utils.translation import gettext as _

from core.engine.lazy import cell_names
from core.importers.files.cell_formats import SCALED
from core.importers.files.markup import Line, Merge
from core.importers.files.sources import BadFile
from core.importers.reading.rows import Part
from core.importers.schema.columns import Column, Measure, Number, Percent
from core.importers.values.cells import Cell, text_of
from core.importers.values.unit_phrases import phrases_in

_LOT = "per"  # how many units a rate is for
_NOTE_MARKS = ("*", "#", "†", "¹", "²", "³")


def body_lines(part: Part) -> Iterator[Line]:
    """Return a part's lines. Those of a plain sheet come straight from it."""
    lines, markup = part.sheet.lines(), part.sheet.markup
    if markup.units:
        lines = _with_units(lines, part)
    if part.header.stacked:
        lines = _without_repeated_header(lines, part)
    if markup.merges:
        lines = _with_merges(lines, part)
    return _checked_to_the_end(lines, part) if part.sheet.unended else lines


def _without_repeated_header(lines: Iterable[Line], part: Part) -> Iterator[Line]:
    return (line for line in lines if line[0] <= part.header.number or line[1] not in part.header.stacked)


def _with_merges(lines: Iterable[Line], part: Part) -> Iterator[Line]:
    header, markup = part.header, part.sheet.markup
    for number, own, merges in markup.with_merges(lines):
        cells = list(own)
        if number > header.number and cells != header.cells:
            merges = [merge for merge in merges if markup.positions(merge).start < len(cells)]
            # A heading that is merged down beside a row of units is not a part of that row.
            for merge in merges:
                if merge.top <= header.number:
                    cells[markup.positions(merge).start] = ""
            if sum(cell != "" for cell in cells) > 1:
                for merge in merges:
                    _spread(merge, number, cells, part)
        yield number, cells


def _spread(merge: Merge, number: int, cells: list[Cell], part: Part) -> None:
    """Give a merged value to the columns that it covers in one row."""
    covered, header = part.sheet.markup.positions(merge), part.header
    value = cells[covered.start]
    columns = {at: column for at, column in header.positions.items() if at in covered and at < len(cells)}
    text = text_of(value)
    if not (text and columns) or header.table.is_total(text):
        return
    # A name that is stretched over its neighbours is still only a name.
    names = {at: column for at, column in columns.items() if column.required and not column.holds_figures}
    if names and any(map(str.isalpha, text)):
        columns = names
    summed = [at for at, column in columns.items() if _adds_up(column, part)]
    if summed and any(digit in text for digit in "123456789") and (number > merge.top or len(columns) > 1):
        message = _(
            "The cell %(cell)s under “%(heading)s” is merged, so %(value)s would be counted more than once. "
            "Unmerge it, and give each row and column its own figure."
        )
        raise BadFile(message % {"cell": merge, "heading": header.cells[summed[0]], "value": text[:50]}, merge.top)
    cells[covered.start] = ""
    for at in columns:
        cells[at] = value


def _adds_up(column: Column, part: Part) -> bool:
    """Say whether a column's rows add up. A price or a rate may be shared, but a stake may not."""
    if not isinstance(column, Number):
        return False
    is_stake = column.percent is not Percent.REFUSED and part.header.table.reads_totals
    return is_stake or (column.measure in (Measure.COUNT, Measure.MONEY) and column.name != _LOT)


def _with_units(lines: Iterable[Line], part: Part) -> Iterator[Line]:
    """Write a format's unit beside its figure, where it is checked as if it had been typed."""
    header, markup = part.header, part.sheet.markup
    for number, cells in lines:
        for column, unit in markup.units.get(number, {}).items() if number > header.number else ():
            at = column - markup.first_column
            if isinstance(header.positions.get(at), Number) and isinstance(figure := cells[at], Decimal):
                if unit.startswith(SCALED):
                    _check_divided(part, number, column)
                    # The cell holds the whole figure, and its scale only tells how it is shown.
                    unit = next((phrase.unit for phrase in phrases_in(unit[1:], heading=True)), "")
                if phrases_in(unit, heading=True):
                    # With three decimals, it could be taken for thousands.
                    cells[at] = f"{text_of(figure)}{'0' * (figure.as_tuple().exponent == -3)} {unit}"
        yield number, cells


def _check_divided(part: Part, number: int, column: int) -> None:
    heading = text_of(part.header.cells[column - part.sheet.markup.first_column])
    texts = [*part.header.titles, part.sheet.name]
    phrases = [*phrases_in(heading, heading=True), *(phrase for text in texts for phrase in phrases_in(text))]
    if any(phrase.scale for phrase in phrases):
        message = _(
            "The format of the cell %(cell)s shows less than the cell holds, so the stated scale may be meant for "
            "either. Give the column a plain number format, and check its heading."
        )
        raise BadFile(message % {"cell": cell_names.xl_rowcol_to_cell(number - 1, column - 1)}, number)


def _checked_to_the_end(lines: Iterable[Line], part: Part) -> Iterator[Line]:
    """Refuse a last record that is short and has no line end, unless the file leaves out blank cells elsewhere too."""
    header = part.header
    width = max(at for at, cell in enumerate(header.cells) if cell != "") + 1
    last: Line | None = None
    is_ragged = False
    for line in lines:
        if last:
            is_ragged = is_ragged or (len(last[1]) < width and last[0] > header.number and _is_record(last[1], part))
            yield last
        last = line
    if last and len(last[1]) < width and last[0] > header.number and _is_record(last[1], part) and not is_ragged:
        message = _("The last row has fewer cells than the others and no line end, so the file seems to be cut short.")
        advice = _("Get it again, or complete the row.")
        raise BadFile(f"{message} {advice}", last[0])
    if last:
        yield last


def _is_record(cells: list[Cell], part: Part) -> bool:
    """Say whether a line could be taken for a record, and not for a note or a signature."""
    positions = part.header.positions
    texts = {at: text_of(cell) for at, cell in enumerate(cells) if cell != ""}
    if len(texts) < 2 or texts[min(texts)].startswith(_NOTE_MARKS):
        return False
    figures = [at for at, column in positions.items() if column.holds_figures]
    has_figure = not figures or any(any(map(str.isdigit, texts.get(at, ""))) for at in figures)
    return has_figure and all(at in texts for at, column in positions.items() if column.required)
