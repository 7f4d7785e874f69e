"""Loading files: all or nothing, and one load at a time."""

import io
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from itertools import chain, islice
from pathlib import PurePath

from django.db import transaction
from django.utils.translation import gettext as _

from core.db.locks import advisory_lock
from core.importers.files.delimited import read_text
from core.importers.files.file_store import LOADED
from core.importers.files.limits import MAX_PATH_LENGTH
from core.importers.files.pages import is_page, read_page
from core.importers.files.sheets import Sheet
from core.importers.files.sources import BadFile, Source, check_size
from core.importers.files.workbooks import SIGNATURES, read_workbook
from core.importers.layouts import saved
from core.importers.layouts.headings import columns_of, mapped_header, places_of
from core.importers.layouts.layout import Layout
from core.importers.layouts.plan import LayoutPlan, Layouts
from core.importers.layouts.unread_money import money_columns
from core.importers.loading.progress import Meter, Progress
from core.importers.loading.requests import LoadRequest
from core.importers.loading.sheets import part_of, report_continuation
from core.importers.reading.formats import Extract, extracts_of
from core.importers.reading.headers import FaultyHeader, UnknownSheet, table_named
from core.importers.reading.reader import Reader
from core.importers.reading.report import MAX_FAULTS, Remark, Report, TooManyFaults
from core.importers.reading.rows import Part, Row, Run
from core.importers.reading.screen import UPLOAD, Screen, screen_for
from core.importers.saving.series import SeriesTable
from core.importers.schema.tables import Table, all_tables, rank
from core.importers.values.cells import Cell
from core.models import Installation, User
from core.validation.errors import NotAllowed, Refused


def load(
    sources: Iterable[Source],
    actor: User | None,
    *,
    dry_run: bool = False,
    given: Mapping[str, Cell] | None = None,
    only: str | Table = "",
    progress: Progress | None = None,
    layouts: LayoutPlan | None = None,
    screen: Screen | None = None,
    reason: str = "",
) -> Report:
    """Load files for a person, or for the command line if `actor` is None. Bad input comes back as `faults`.

    `given` has values for columns that a file may leave out. `only` is, or names, the one table that is expected.
    A dry run does all the same work, and undoes it. `progress` is told how many rows of how many have been read.
    `layouts` says how to read unfamiliar headings. By default, a saved layout that fits them does.
    The `screen` holds back what needs a second person, who is then told the `reason`.
    """
    sources = list(sources)
    run = Run(actor, given or {}, screen=screen or (screen_for(UPLOAD) if actor else Screen()))
    report = run.report
    tables = [only] if isinstance(only, Table) else [table for table in all_tables() if only in ("", table.name)]
    plan = layouts or LayoutPlan()
    known = Layouts(plan, [*map(saved.layout_of, saved.used_by(actor))] if plan.use_saved else [], tables)
    with transaction.atomic():
        run.screen.start()
        try:
            parts = [part for source in sources for part in _parts(source, tables, run, known)]
            _check_request(parts, run)
            advisory_lock("load")
            meter = Meter(parts, progress)
            for table in sorted(dict.fromkeys([*tables, *(part.header.table for part in parts)]), key=rank):
                _save(table, [part for part in parts if part.header.table is table], run, meter)
            report.saved = not report.faults and run.screen.lets_stand(report) and not dry_run
            if report.saved:
                for source in {part.sheet.source for part in parts if part.tally.load}:
                    LOADED.put(source)
        except TooManyFaults:
            report.faults.append(Remark("", _("Checking stopped after %(limit)s faults.") % {"limit": MAX_FAULTS}))
        transaction.set_rollback(not report.saved)
    if not report.saved:
        for tally in report.tallies:
            tally.load = None
    if not (dry_run or report.faults):
        as_read = plan.as_checked(list(map(asdict, report.sheets)))
        run.screen.refer(LoadRequest(sources, actor, run.given, only, as_read, reason), report)
    return report


def completed(plan: LayoutPlan, source: Source) -> Layout:
    """Return a plan's common layout with an entry for every heading of a file, as a saved one needs."""
    layout = plan.common or Layout()
    table = saved.table_of(layout.table)
    faults = []
    for sheet in plan.wanted_among(sheets_of(source, Layouts(plan, [], [table]).is_heading)):
        try:
            header = mapped_header(sheet, table, layout, {*table.suppliable, *layout.values, *layout.asked})
        except BadFile as fault:
            faults.append(Remark(str(sheet), str(fault), fault.row))
            continue
        # Money that nobody has confirmed stays out, so that the load refuses it.
        named = {at for heading in layout.columns for at in places_of(heading, header.cells)}
        return replace(layout, columns=columns_of(header, {*money_columns(sheet, header)} - named))
    raise Refused("\n".join(map(str, faults)))


def _head(source: Source) -> bytes:
    if len(source.name) > MAX_PATH_LENGTH:
        raise BadFile(_("The file's name is over %(limit)s characters long.") % {"limit": MAX_PATH_LENGTH})
    try:
        with source.open() as stream:
            head = stream.read(8)
            check_size(stream.seek(0, io.SEEK_END))
    except OSError as error:
        raise BadFile(_("The file cannot be read: %(cause)s.") % {"cause": error.strerror}) from error
    return head


def sheets_of(source: Source, is_heading: Callable[[Cell], bool]) -> list[Sheet]:
    """Return a file's sheets that have something in them. `is_heading` helps to find a text file's separator."""
    if _head(source).startswith(SIGNATURES):
        sheets = read_workbook(source)
    else:
        sheets = read_page(source) if is_page(source) else [read_text(source, is_heading)]
    sheets = [sheet for sheet in sheets if any(any(cells) for _number, cells in sheet.lines())]
    if all(sheet.hidden for sheet in sheets):
        raise BadFile(_("The file is empty."))
    return sheets


def _parts(source: Source, tables: Sequence[Table], run: Run, layouts: Layouts) -> Iterator[Part]:
    named = table_named(PurePath(source.name).stem, tables)
    try:
        _head(source)
        # An entry point that expects one table takes no feeds.
        if len(tables) > 1 and not layouts.plan.common and (extracts := extracts_of(source, run)) is not None:
            yield from extracts
            return
        sheets = layouts.plan.wanted_among(sheets_of(source, layouts.is_heading))
        if parts := next(filter(None, (table.hand_over(sheets, run) for table in tables)), None):
            yield from parts
            return
    except BadFile as fault:
        run.give_up_on(named)
        run.report.refuse(Remark(source.name, str(fault), fault.row))
        return
    skipped, covers = [], list[Sheet]()
    part: Part | None = None
    for sheet in sheets:
        try:
            if sheet.hidden:
                raise UnknownSheet(_("This sheet is hidden, so it was not read."))
            part = part_of(sheet, tables, run, layouts)
            part.covers = covers
            yield part
        except UnknownSheet as fault:
            covers += [] if sheet.hidden else [sheet]
            if part and not sheet.hidden and Reader(part).could_read(sheet):
                report_continuation(sheet, part)
            else:
                skipped.append(Remark(str(sheet), str(fault)))
        except BadFile as fault:
            run.give_up_on(fault.table if isinstance(fault, FaultyHeader) else named)
            run.report.refuse(Remark(str(sheet), str(fault), fault.row))
    if len(skipped) < len(sheets):  # a workbook may have a cover or notes beside its tables
        run.report.warnings.extend(skipped)
    else:
        run.give_up_on(named)
        run.report.faults.extend(skipped)


def _check_request(parts: Sequence[Part], run: Run) -> None:
    tables = [part.header.table for part in parts]
    installation = Installation.objects.current()
    for table in dict.fromkeys(tables):
        # The other business's market data does no harm, but nothing would ever look after its books.
        if not installation.does(table.business):
            message = _("The table “%(table)s” is not used in this installation, which is set up as “%(edition)s”.")
            raise NotAllowed(message % {"table": table.title, "edition": installation})
        if run.actor and not table.allows(run.actor):
            message = _("Your role does not allow loading the table “%(table)s”. Upload the other files without it.")
            raise NotAllowed(f"{message % {'table': table.title}} {_who_may_load(table)}")
    unused = run.given.keys() - {name for table in tables for name in table.suppliable}
    if unused and not run.report.faults:
        message = _("None of these files takes one value for all its rows: %(names)s.")
        run.report.refuse(Remark("", message % {"names": ", ".join(sorted(unused))}))


def _who_may_load(table: Table) -> str:
    able = filter(table.allows, User.objects.filter(is_active=True).order_by("pk"))
    if names := ", ".join(map(str, islice(able, 3))):
        return _("Ask a colleague who may: %(names)s.") % {"names": names}
    return _("Nobody has a role that does. Whoever runs the server can load it on the command line.")


def _save(table: Table, parts: Sequence[Part], run: Run, meter: Meter) -> None:
    if not parts:
        return
    faults = run.report.faults
    start = len(faults)
    run.report.tallies.extend(part.tally for part in parts)
    try:
        table.save(meter.watch(chain.from_iterable(map(_rows, parts))), run)
    except NotAllowed:
        raise
    except Refused as refusal:
        run.report.refuse(Remark(", ".join(part.tally.file for part in parts), str(refusal)))
    faults[start:] = sorted(faults[start:], key=lambda fault: (fault.file, fault.row or 0))
    for part in parts:
        part.record_counts()
        if isinstance(part, Extract) and not part.tally.counts.total():
            run.report.tallies.remove(part.tally)


def _rows(part: Part) -> Iterator[Row]:
    if isinstance(part, Extract):
        return part.rows()
    table = part.header.table
    return (table.reader(part) if isinstance(table, SeriesTable) else Reader(part)).rows()
