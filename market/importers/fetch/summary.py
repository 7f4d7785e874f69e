"""Words the outcome of a fetch."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from core.importers import Remark
from core.importers.reading.report import folded
from core.validation.errors import Refused
from market.models import Feed, Fetched

MAX_FAILURES_TOLD = 20
MAX_WARNINGS_TOLD = 3  # of each kind
# Warnings that start alike, apart from their codes and figures, are of one kind.
KIND_LETTERS = 40
_CODE_OR_FIGURE = re.compile(r"\S*([A-Z]{2}|\d)\S*")


@dataclass
class FetchSummary:
    """The records of one fetch, with what it skipped or gave up."""

    fetched: list[Fetched] = field(default_factory=list)
    skipped: int = 0
    given_up: bool = False
    cut_short: set[Feed] = field(default_factory=set)
    left_out: list[Feed] = field(default_factory=list)

    @property
    def failures(self) -> list[Fetched]:
        return [record for record in self.fetched if record.status == Fetched.Status.FAILED]

    @property
    def warnings(self) -> list[str]:
        """Return the loader's first warnings of each kind, so that thousands of one do not hide another."""
        said: defaultdict[str, list[str]] = defaultdict(list)
        for record in self.fetched:
            for line in record.message.splitlines() if record.has_warnings else ():
                said[_CODE_OR_FIGURE.sub("", line.partition(": ")[2])[:KIND_LETTERS]].append(line)
        return [line for lines in said.values() for line in _first(lines, MAX_WARNINGS_TOLD)]

    def __str__(self) -> str:
        counts = Counter(str(record.status) for record in self.fetched)
        totals = _("Loaded: %(loaded)s; empty: %(empty)s; failed: %(failed)s; fetched earlier: %(skipped)s.")
        lines = [totals % {"skipped": self.skipped, **{status: counts[status] for status in Fetched.Status.values}}]
        lines += _first([f"{record}: {record.message}" for record in self.failures], MAX_FAILURES_TOLD)
        for message, feeds in (
            (_("%(feed)s: so many requests in a row failed that the rest were not made."), sorted(self.cut_short)),
            (_("%(feed)s: your role may not load this, so it was left out."), self.left_out),
        ):
            lines += [message % {"feed": feed.label} for feed in feeds]
        if self.given_up:
            lines.append(_("The service is unavailable, so the rest was not asked for."))
        if self.failures:
            lines.append(_("What was loaded is saved. Fetch again to get the rest."))
        if warnings := self.warnings:
            lines += [_("Warnings:"), *warnings]
        return "\n".join(lines)

    def raise_failures(self) -> None:
        if self.failures:
            raise Refused(str(self))


def remarks_text(remarks: list[Remark]) -> str:
    """Return remarks as lines. Those about a whole file come first, and like ones are counted, so none is buried."""
    more = _("More like it: %(count)s.")
    lines = [
        f"{remark} {more % {'count': len(alike)}}" if alike else str(remark)
        for remark, alike in folded(sorted(remarks, key=lambda remark: bool(remark.row)))
    ]
    return "\n".join(_first(lines, MAX_FAILURES_TOLD))


def _first(lines: list[str], limit: int) -> list[str]:
    rest = len(lines) - limit
    return [*lines[:limit], _("And %(count)s more.") % {"count": rest}] if rest > 0 else lines
