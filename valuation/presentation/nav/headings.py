"""How a statement's kind, manager and bank differ from another statement's, or from those on record."""

from collections.abc import Collection
from datetime import date

from django.db.models import Prefetch
from django.utils.translation import gettext as _

from core.history.diffs import FieldChange
from core.presentation.formatting import NOTHING, day
from valuation.models import Nav, Portfolio
from valuation.selectors.nav.terms import TERM_NAMES, changed_terms


def heading_changes(old: Nav, new: Nav) -> list[FieldChange]:
    """Return the terms in which two statements differ."""
    before, after = _stated(old), _stated(new)
    return [_change(name, before[name], after[name]) for name in TERM_NAMES if before[name] != after[name]]


def changes_on_record(nav: Nav) -> list[FieldChange]:
    """Return the terms that are on record for a NAV's date otherwise than it gives them."""
    terms, stated = nav.portfolio.terms_on(nav.date), _stated(nav)
    now = {"kind": terms.pool.label, "manager": terms.manager, "bank": terms.bank and terms.bank.code}
    return [_change(name, stated[name], now[name]) for name in changed_terms(nav)]


def changes_by_nav(ids: Collection[int]) -> dict[int, list[FieldChange]]:
    """Return `changes_on_record` for many NAVs by id, in a fixed number of queries."""
    navs = Nav.objects.filter(pk__in=ids).prefetch_related(Prefetch("portfolio", Portfolio.objects.with_terms()))
    return {nav.pk: changes_on_record(nav) for nav in navs}


def correction_warning(portfolio: Portfolio, start: date | None) -> str:
    """Return what to tell of a change from `start` that reaches approved NAVs, or an empty string."""
    approved = portfolio.navs.standing().filter(date__gte=start or date.min)
    first = approved.for_lists().order_by("date").first()
    if first is None:
        return ""
    message = _(
        "NAV is approved for %(date)s, so this change is a correction. "
        "Approved statements stand as they are: restate them under “Late corrections”."
    )
    return message % {"date": day(first.date)}


def undated_notice(start: date) -> str:
    """Return what to tell of an edit that named no date, and took effect from one."""
    message = _("The new terms hold from %(date)s, and earlier days keep theirs. For another day, give its date.")
    return message % {"date": day(start)}


def _stated(nav: Nav) -> dict[str, str]:
    return {"kind": nav.get_kind_display(), "manager": nav.manager_name, "bank": nav.evidence.books.bank}


def _change(name: str, before: object, after: object) -> FieldChange:
    label = getattr(Portfolio._meta.get_field(name), "verbose_name", name)
    return FieldChange(str(label), str(before or NOTHING), str(after or NOTHING))
