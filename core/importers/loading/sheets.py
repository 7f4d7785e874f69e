"""Putting a sheet under its header: by the layout that was chosen, by a saved one, or by its own headings."""

from collections.abc import Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from core.importers.files.sheets import Sheet
from core.importers.files.sources import BadFile
from core.importers.layouts.descriptions import summary_of
from core.importers.layouts.headings import places_of
from core.importers.layouts.layout import Layout
from core.importers.layouts.parts import MappedPart
from core.importers.layouts.plan import Layouts, Match, outgrown, sheet_key, sole_fit
from core.importers.layouts.unread_money import check_unread_money
from core.importers.reading.headers import UnknownSheet, find_header
from core.importers.reading.report import Remark, SheetReading
from core.importers.reading.rows import Part, Run
from core.importers.schema.tables import Table


def part_of(sheet: Sheet, tables: Sequence[Table], run: Run, layouts: Layouts) -> Part:
    """Return a sheet under its header, and note in the report how it was read."""
    reading = SheetReading(sheet_key(sheet), str(sheet), needs_choices=True)
    run.report.sheets.append(reading)
    chosen = layouts.plan.layout_of(sheet)
    matches = [] if chosen else layouts.matches(sheet)
    if layout := chosen or sole_fit(matches):
        reading.layout = layout.as_data()
        part = _mapped(sheet, layout, run, layouts)
    else:
        try:
            part = _familiar(sheet, tables, run, matches, layouts.plan.unread)
        except UnknownSheet:
            reading.is_unfamiliar = True
            raise
    _leave_unread(part, layouts.plan.unread)
    reading.needs_choices = check_unread_money(part, layouts.plan.unread)
    return part


def report_continuation(sheet: Sheet, part: Part) -> None:
    """Refuse a sheet that goes on with a table and has no headings. Two columns may be mere particulars, and warn."""
    message = _("These rows seem to continue “%(table)s”, but have no headings. Join the two, or repeat the headings.")
    remark = Remark(str(sheet), message % {"table": part.sheet.name})
    if len(part.header.positions) > 2:
        part.run.report.refuse(remark)
    else:
        part.run.report.warnings.append(remark)


def _leave_unread(part: Part, headings: Sequence[str]) -> None:
    """Drop the columns that a person leaves unread although the table knows them, unless it needs them."""
    header = part.header
    for at in (at for heading in headings for at in places_of(heading, header.cells)):
        if (column := header.positions.get(at)) and not header.table.missing(
            {*header.names, *part.given} - {column.name}
        ):
            del header.positions[at], part.positions[column.name]


def _mapped(sheet: Sheet, layout: Layout, run: Run, layouts: Layouts) -> Part:
    if (table := layouts.tables.get(layout.table)) is None:
        raise BadFile(_("The layout “%(name)s” is for another table.") % {"name": layout.name})
    part = MappedPart(sheet, table, layout, run)
    if layout.name:
        part.notice(summary_of(layout, table))
    return part


def _familiar(sheet: Sheet, tables: Sequence[Table], run: Run, near: Sequence[Match], unread: Sequence[str]) -> Part:
    """Read a sheet by its own headings, unless that would lose what a layout that nearly fits says of its figures."""
    try:
        header = find_header(sheet, tables, run.given)
    except BadFile as fault:
        if near:
            raise outgrown(near[0]) from fault
        raise
    for match in near:
        layout, usual = match.layout, {header.cells[at]: column.name for at, column in header.positions.items()}
        differs = any(usual.get(heading, name) != name for heading, name in layout.columns.items())
        if differs or layout.scales or {*layout.values, *layout.asked} - header.names:
            raise outgrown(match)
    left_out = {at for heading in unread for at in places_of(heading, header.cells)}
    rest = replace(header, positions={at: column for at, column in header.positions.items() if at not in left_out})
    return Part(sheet, header if rest.missing(run.given) else rest, run)
