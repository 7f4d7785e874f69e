"""Changes a portfolio's kind, manager or bank from a date."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from core.models import Load, User
from core.security.permissions import require
from core.validation.errors import Refused
from valuation.models import FormerTerms, Portfolio
from valuation.models.nav.locks import share_books
from valuation.models.portfolios import BANKS, NOT_A_BANK, Terms
from valuation.selectors.nav.terms import TERM_NAMES, first_open_day

CHANGE = "valuation.change_portfolio"


@transaction.atomic
def change_terms(
    portfolio: Portfolio,
    start: date | None,
    changes: Mapping[str, Any],
    actor: User | None,
    reason: str,
    load: Load | None = None,
) -> bool:
    """Give a portfolio another kind, manager or bank from `start` until that one next changes.

    No `start` means from the beginning, and no actor the command line. It returns whether anything changed.
    Approved NAVs stay as they are, and the check for late corrections lists those that the change reaches.
    """
    if actor:
        require(actor, CHANGE)
    if (bank := changes.get("bank")) and bank.kind not in BANKS:
        raise ValidationError({"bank": NOT_A_BANK})
    stored = _locked(portfolio)
    before = list(stored.periods())
    periods = _split(before, start)
    for name, value in changes.items():
        periods = _with_value(periods, start or date.min, name, value)
    if (periods := _merged(periods)) == _merged(before):
        return False
    _store(stored, periods, actor, reason, load)
    portfolio.refresh_from_db()
    return True


def record_change(
    portfolio: Portfolio, start: date | None, changes: Mapping[str, Any], actor: User, reason: str
) -> None:
    """Do a person's `change_terms`, and refuse one that would change nothing."""
    if not change_terms(portfolio, start, changes, actor, reason):
        raise Refused(_("This changes nothing: these terms already hold on that day."))


@transaction.atomic
def edit_portfolio(portfolio: Portfolio, actor: User | None, reason: str, load: Load | None = None) -> date | None:
    """Save a portfolio that was edited with no date, and return the first day of its new terms, if they have one.

    Terms that an approved NAV or an upload rests on are kept for the past. Otherwise the edit corrects a slip,
    as naming a bank or clearing it always does.
    """
    if portfolio.pk is None:
        portfolio.save_by(actor, reason)
        return None
    stored, start = _locked(portfolio), None
    changes = {
        name: getattr(portfolio, name) for name in TERM_NAMES if getattr(portfolio, name) != getattr(stored, name)
    }
    if "bank" in changes and not (stored.bank and portfolio.bank):
        change_terms(stored, _held_since(stored, "bank"), {"bank": changes.pop("bank")}, actor, reason, load)
    if changes:
        start = first_open_day(stored)
        change_terms(stored, start, changes, actor, reason, load)
    if portfolio.name != stored.name:
        stored.name, stored.load = portfolio.name, load or stored.load
        stored.save_by(actor, reason)
    portfolio.refresh_from_db()
    return start


def _locked(portfolio: Portfolio) -> Portfolio:
    share_books()  # no NAV is approved meanwhile
    return Portfolio.objects.select_for_update(no_key=True).get(pk=portfolio.pk)


def _held_since(portfolio: Portfolio, name: str) -> date | None:
    """Return the day from which the latest value of one of the terms has held."""
    other = [terms for terms in portfolio.periods() if getattr(terms, name) != getattr(portfolio, name)]
    return other[-1].until if other else None


def _split(periods: list[Terms], day: date | None) -> list[Terms]:
    """Return the same terms, with a period that starts on a day."""
    parts = []
    for terms in periods:
        if day and terms.covers(day) and terms.start != day:
            parts += [terms._replace(until=day), terms._replace(start=day)]
        else:
            parts.append(terms)
    return parts


def _with_value(periods: list[Terms], start: date, name: str, value: Any) -> list[Terms]:
    periods = list(periods)
    first = next(place for place, terms in enumerate(periods) if terms.covers(start))
    old = getattr(periods[first], name)
    for place in range(first, len(periods)):
        if getattr(periods[place], name) != old:
            break
        periods[place] = periods[place]._replace(**{name: value})
    return periods


def _merged(periods: list[Terms]) -> list[Terms]:
    """Join neighbours that say the same, so that a change that is taken back leaves no period behind."""
    merged = periods[:1]
    for terms in periods[1:]:
        if _values(terms) == _values(merged[-1]):
            merged[-1] = merged[-1]._replace(until=terms.until)
        else:
            merged.append(terms)
    return merged


def _store(portfolio: Portfolio, periods: list[Terms], actor: User | None, reason: str, load: Load | None) -> None:
    rows = {row.until: row for row in portfolio.former_terms.all()}
    for terms in periods:
        record: Any = portfolio
        if terms.until:
            record = rows.pop(terms.until, None) or FormerTerms(portfolio=portfolio, until=terms.until)
        if record.pk is None or _values(record) != _values(terms):
            for name, value in _values(terms).items():
                setattr(record, name, value)
            record.load = load or record.load
            record.save_by(actor, reason)
    for row in rows.values():
        row.delete_by(actor, reason)


def _values(terms: Terms | Portfolio | FormerTerms) -> dict[str, Any]:
    return {name: getattr(terms, name) for name in TERM_NAMES}
