"""The rows of `portfolios` that change a portfolio's kind, manager or bank from a date."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from core.engine.names import name_key
from core.importers import Outcome, Row
from core.importers.saving.model_table import conflict_with, storable
from core.importers.values.cells import as_reloaded
from core.presentation.formatting import day
from valuation.models import Portfolio
from valuation.models.portfolios import Terms
from valuation.presentation.nav.headings import correction_warning, undated_notice
from valuation.selectors.nav.terms import TERM_NAMES, first_open_day
from valuation.services.nav.terms import change_terms, edit_portfolio


def sort_out(rows: Iterable[Row]) -> tuple[list[Row], list[list[Row]]]:
    """Return the rows that are saved as they stand, and each portfolio's other rows, oldest first.

    A new portfolio's earliest row holds from the beginning.
    """
    by_code = defaultdict(list)
    for row in rows:
        by_code[row["code"]].append(row)
    stored = Portfolio.objects.with_terms().in_bulk(by_code, field_name="code")
    plain, changes = list[Row](), list[list[Row]]()
    for code, own in by_code.items():
        portfolio = stored.get(code)
        if not any(row["from"] for row in own) and not (portfolio and first_open_day(portfolio)):
            plain += own
            continue
        own = _agreeing(sorted(own, key=lambda row: row["from"] or date.min))
        if portfolio is None:
            plain.append(own.pop(0))
        changes += [own] if own else []
    return plain, changes


def save(changes: Iterable[Sequence[Row]]) -> None:
    """Save each portfolio's rows. A name has no date, and the last row gives it."""
    for rows in changes:
        last = rows[-1]
        portfolio = Portfolio.objects.filter(code=last["code"]).first()
        if portfolio is None:  # its first row was refused
            continue
        is_renamed = _rename(portfolio, last)
        for row in rows:
            is_changed = _change(portfolio, row) if last["from"] else _edit(portfolio, row)
            row.part.count(Outcome.CHANGED if is_changed or (is_renamed and row is last) else Outcome.UNCHANGED)


def _agreeing(rows: Sequence[Row]) -> list[Row]:
    """Return one row for each date, and refuse a repeat that says otherwise."""
    first: dict[date | None, Row] = {}
    for row in rows:
        earlier = first.setdefault(row["from"], row)
        if other := [name for name in row.values if name in earlier.values and row[name] != earlier[name]]:
            row.refuse(conflict_with(earlier.part.tally.file, earlier.number), other[0])
        elif earlier is not row:
            earlier.values.update(row.values)
            row.part.count(Outcome.UNCHANGED)
    return list(first.values())


def _rename(portfolio: Portfolio, row: Row) -> bool:
    try:
        name = storable(Portfolio._meta.get_field("name"), row["name"])
    except ValidationError as error:
        row.refuse(error.messages[0], "name")
        return False
    if name in (portfolio.name, as_reloaded(portfolio.name)):
        return False
    if name_key(name) != name_key(portfolio.name):
        message = _("This replaces “%(old)s”, which was on record for %(key)s.")
        row.warn(message % {"old": portfolio.name, "key": portfolio.code}, "name")
    portfolio.name, portfolio.load = name, row.part.load
    portfolio.save_by(row.part.run.actor, row.part.reason)
    return True


def _change(portfolio: Portfolio, row: Row) -> bool:
    start, part = row["from"], row.part
    if not (changes := _differences(row, portfolio.terms_on(start or date.min))):
        return False
    change_terms(portfolio, start, changes, part.run.actor, part.reason, part.load)
    if warning := correction_warning(portfolio, start):
        row.warn(warning, "from")
    return True


def _edit(portfolio: Portfolio, row: Row) -> bool:
    """Save a row with no date. One that repeats former terms is taken for an old file, and changes nothing."""
    *former, latest = portfolio.periods()
    if not (changes := _differences(row, latest)):
        return False
    if repeated := [terms for terms in former if not _differences(row, terms)]:
        message = _("These terms ended on %(date)s, so they were left as they are. To return to them, give the date.")
        row.warn(message % {"date": day(repeated[-1].last_day)}, next(iter(changes)))
        return False
    for name, value in changes.items():
        setattr(portfolio, name, value)
    if start := edit_portfolio(portfolio, row.part.run.actor, row.part.reason, row.part.load):
        row.warn(undated_notice(start), next(iter(changes)))
    return True


def _differences(row: Row, terms: Terms) -> dict[str, Any]:
    return {name: row[name] for name in TERM_NAMES if name in row.values and row[name] != getattr(terms, name)}
