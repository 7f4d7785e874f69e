"""Tables of daily figures, which come by the million. They are saved through COPY, in flat memory."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from datetime import timedelta
from itertools import groupby, islice, repeat
from typing import Any

from django.db import models
from django.utils import timezone

from core.importers.reading.reader import HANDFUL, Reader
from core.importers.reading.report import MAX_FAULTS, Outcome
from core.importers.reading.rows import Part, Row, Run
from core.importers.saving.blocks import Block, BlockReader
from core.importers.saving.model_table import ModelTable, conflict_with
from core.importers.saving.staging import Staging, select
from core.presentation.formatting import value_text
from core.validation.periods import IN_THE_FUTURE

MAX_DOUBTS = 100
# A smaller addition leaves the database's statistics good enough.
ANALYZE_AFTER_ROWS = 10_000


@dataclass(frozen=True)
class SeriesWarning:
    """A check of saved rows. `sql` selects the `batch` and `number` of the rows of `incoming` that it flags.

    After those it selects a column for each of `facts`, which fill in the message.
    """

    sql: str
    column: str
    message: Any
    facts: Sequence[str] = ()


@dataclass(slots=True)
class Batch:
    """The rows of one part that give the same columns."""

    number: int
    part: Part
    columns: tuple[str, ...]
    rows: int = 0


@dataclass(frozen=True, slots=True)
class FlaggedRow:
    part: Part
    number: int
    column: str
    message: Any


class SeriesTable(ModelTable):
    """A table of daily figures, saved in bulk.

    Its model keeps no history of its own, and no part of its key is null. It warns by `doubts`, not `review`.
    """

    doubts: Sequence[SeriesWarning] = ()
    # What is impossible, though no constraint says so. These are asked before the rows are saved.
    refusals: Sequence[SeriesWarning] = ()
    # How many days ahead of today its publisher may date a figure.
    days_ahead = 0

    def reader(self, part: Part) -> Reader:
        return BlockReader(part, self._fields) if part.sheet.delimiter else Reader(part)

    def save(self, rows: Iterator[Row], run: Run) -> None:
        figures = [field for name, field in self._fields.items() if name not in self.key]
        staging = Staging(self.model, self._key_fields, figures)
        staging.create()
        batches = self._stage(rows, staging)
        _tell(Row.refuse, [*self._impossible(staging, batches), *self._conflicts(staging, batches)])
        if not any(batch.part.faulty for batch in batches):
            self._screen(staging, batches, run)
            for doubt in [self._future(), *(self.doubts if self._merge(staging, batches) else ())]:
                _tell(Row.warn, _found(doubt, MAX_DOUBTS, batches))
        staging.drop()

    def _future(self) -> SeriesWarning:
        """Return the check for rows dated too far ahead. One warning says it for all the rows of a day."""
        last = timezone.localdate() + timedelta(days=self.days_ahead)
        sql = f"SELECT DISTINCT ON (date) batch, number FROM incoming WHERE date > '{last}' ORDER BY date, position"  # noqa: S608
        return SeriesWarning(sql, "date", IN_THE_FUTURE)

    def _stage(self, rows: Iterator[Row], staging: Staging) -> list[Batch]:
        batches: dict[tuple[Part, tuple[str, ...]], Batch] = {}
        staged: list[tuple[Any, ...]] = []
        with staging.receiving() as copy:
            for row in rows:
                if ready := self._ready(row, staging):
                    kind = (row.part, tuple(row.stored if isinstance(row, Block) else row.values))
                    batch = batches.get(kind) or batches.setdefault(kind, Batch(len(batches), *kind))
                    batch.rows += row.size
                    staged.extend(zip(repeat(batch.number), *ready))
                if len(staged) >= HANDFUL:
                    copy.add(staged)
                    staged.clear()
            copy.add(staged)
        staging.finish(is_one_batch=len(batches) == 1)
        return list(batches.values())

    def _ready(self, row: Row, staging: Staging) -> list[Iterable[Any]]:
        """Return the lines' numbers and then their values for each field, or nothing for a refused row."""
        if isinstance(row, Block):
            absent = {field: repeat(field.get_default()) for field in self._key_fields}
            columns = absent | {self._fields[name]: values for name, values in row.stored.items()}
            return [row.numbers, *(columns.get(field, repeat(None)) for field in staging.fields)]
        if (values := self._values(row)) is None:
            return []
        return [[row.number], *([values.get(field.attname)] for field in staging.fields)]

    def _impossible(self, staging: Staging, batches: Sequence[Batch]) -> Iterator[FlaggedRow]:
        for constraint in self.model._meta.constraints:
            if isinstance(constraint, models.CheckConstraint):
                column, message = self._column_of(constraint), constraint.get_violation_error_message()
                yield from _found(
                    SeriesWarning(staging.breaking(constraint.name), column, message), MAX_FAULTS, batches
                )
        for refusal in self.refusals:
            yield from _found(refusal, MAX_FAULTS, batches)

    def _conflicts(self, staging: Staging, batches: Sequence[Batch]) -> list[FlaggedRow]:
        places = {name: 2 + staging.fields.index(field) for name, field in self._fields.items()}
        findings: list[FlaggedRow] = []
        with closing(staging.repeated()) as repeated:
            for _key, rows in groupby(repeated, lambda row: row[2 : 2 + len(self.key)]):
                firsts: dict[str, tuple[Any, ...]] = {}
                for row in rows:
                    batch = batches[row[0]]
                    for name in batch.columns:
                        first = firsts.setdefault(name, row)
                        if first[places[name]] != row[places[name]]:
                            message = conflict_with(batches[first[0]].part.tally.file, first[1])
                            findings.append(FlaggedRow(batch.part, row[1], name, message))
                            break
                    if len(findings) == MAX_FAULTS:
                        return findings
        return findings

    def _figures(self, batch: Batch) -> list[Any]:
        return [self._fields[name] for name in batch.columns if name not in self.key]

    def _screen(self, staging: Staging, batches: Sequence[Batch], run: Run) -> None:
        """Show the screen the changes that it asks for, and take out those that must wait for approval."""
        if spans := run.screen.narrow(self.model, staging.spans):
            found = staging.rewrites(spans, {batch.number: self._figures(batch) for batch in batches})
            if withheld := run.screen.withholds([rewrite for rewrite, _positions in found]):
                staging.leave_out([position for place in withheld for position in found[place][1]])

    def _merge(self, staging: Staging, batches: Sequence[Batch]) -> bool:
        """Merge the staged rows into the model's table, and say whether anything was new."""
        any_news, unanalyzed = False, 0
        for batch in batches:
            figures = self._figures(batch)
            added = changed = 0
            if staging.has_news(batch.number, figures):
                changed = staging.update(batch.number, figures, batch.part.load.pk)
                added = staging.insert(batch.number, batch.part.load.pk)
                any_news, unanalyzed = True, unanalyzed + added
            if unanalyzed >= ANALYZE_AFTER_ROWS:
                staging.analyze()
                unanalyzed = 0
            batch.part.count(Outcome.ADDED, added)
            batch.part.count(Outcome.CHANGED, changed)
            batch.part.count(Outcome.UNCHANGED, batch.rows - added - changed)
        return any_news


def _found(check: SeriesWarning, limit: int, batches: Sequence[Batch]) -> Iterator[FlaggedRow]:
    query = f"SELECT * FROM ({check.sql}) found ORDER BY batch, number LIMIT {limit}"  # noqa: S608
    for batch, number, *values in select(query):
        facts = dict(zip(check.facts, map(value_text, values), strict=False))
        yield FlaggedRow(batches[batch].part, number, check.column, check.message % facts if facts else check.message)


def _tell(say: Callable[[Row, Any, str], None], findings: Iterable[FlaggedRow]) -> None:
    """Report flagged rows. The rows are long gone, so their sheets are read again for the cells to quote."""
    by_part = defaultdict(list)
    for finding in findings:
        by_part[finding.part].append(finding)
    for part, own in by_part.items():
        numbers = {finding.number for finding in own}
        cells = dict(islice((line for line in part.sheet.lines() if line[0] in numbers), len(numbers)))
        for finding in own:
            say(Row(part, finding.number, cells.get(finding.number, [])), finding.message, finding.column)
