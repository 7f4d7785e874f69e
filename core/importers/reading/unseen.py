"""Telling a person of the rows and columns that are loaded though the sheet hides them or strikes them out."""

from collections.abc import Iterable
from itertools import groupby

from django.utils.translation import gettext as _

from core.engine.lazy import cell_names
from core.importers.reading.report import Remark
from core.importers.reading.rows import Part
from core.importers.values.cells import text_of

MAX_RUNS = 20


def report_unseen(part: Part) -> None:
    markup, header = part.sheet.markup, part.header
    hidden, struck = _filled_rows(part, markup.hidden_rows), _filled_rows(part, _ranges(markup.struck_rows))
    columns = [
        f"{cell_names.xl_col_to_name(at + markup.first_column - 1)} ({text_of(header.cells[at])})"
        for at in sorted(header.positions)
        if any(at + markup.first_column in run for run in markup.hidden_columns)
    ]
    found = [
        (_listed(hidden), _("These rows are hidden or filtered out, and were read like the others: %(places)s.")),
        (", ".join(columns), _("These columns are hidden, and were read like the others: %(places)s.")),
        (_listed(struck), _("These rows have struck-out text, and were read like the others: %(places)s.")),
    ]
    remarks = (Remark(str(part.sheet), message % {"places": places}) for places, message in found if places)
    part.run.report.warnings.extend(remarks)


def _filled_rows(part: Part, runs: list[range]) -> list[int]:
    """Return the rows of these runs that are under the header and have something in them."""
    waiting, numbers = sorted(runs, key=lambda run: run.start, reverse=True), []
    for number, cells in part.sheet.lines() if runs else ():
        while waiting and waiting[-1].stop <= number:
            waiting.pop()
        if waiting and number in waiting[-1] and number > part.header.number and any(cell != "" for cell in cells):
            numbers.append(number)
    return numbers


def _ranges(numbers: Iterable[int]) -> list[range]:
    runs = ([number for _at, number in run] for _key, run in groupby(enumerate(sorted(numbers)), lambda p: p[1] - p[0]))
    return [range(run[0], run[-1] + 1) for run in runs]


def _listed(numbers: list[int]) -> str:
    runs = [f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in _ranges(numbers)]
    return ", ".join(runs[:MAX_RUNS]) + ("…" if len(runs) > MAX_RUNS else "")
