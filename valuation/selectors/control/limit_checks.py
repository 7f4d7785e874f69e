"""The kept checks of NAVs against limits, and which NAVs are due for another."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from functools import cache

from django.db.models import Min, Model, OuterRef, Q, Subquery

from approvals.models.enums import APPROVED_STATUSES, OPEN, Status
from core.db.reading import once_per_reading
from core.engine import documents
from market.models import Entity, Event, FactChange, Listing, Rating, RatingFloor, Relation, Security, ShareCount
from valuation.engine.control.limit_evidence import LimitEvidence
from valuation.engine.control.limit_terms import LimitTerms, Of, Per
from valuation.models import ExpertInput, LimitCheck, LimitCheckpoint, Nav
from valuation.models.control.limit_checks import Occasion
from valuation.selectors.control.limits import LimitBook, check_navs


def terms_digest(terms: tuple[LimitTerms, ...]) -> str:
    return documents.digest(documents.dumps(terms))


NO_LIMITS = terms_digest(())


@once_per_reading
def check_today(nav: Nav) -> LimitEvidence:
    """Return a stored NAV's check against the limits and records as they stand."""
    return check_navs([nav])[nav.pk]


def kept_check(nav: Nav, occasion: Occasion) -> LimitCheck | None:
    """Return a NAV's last check on an occasion. There is none if no limit had applied to it by then."""
    return nav.limit_checks.filter(occasion=occasion).select_related("evidence").first()


def check_at_decision(nav: Nav) -> LimitCheck | None:
    """Return the check that a NAV was approved with or, if it was rejected, its last."""
    return kept_check(nav, Occasion.APPROVED) if nav.proposal.approved_on else nav.limit_checks.first()


def due_for_check() -> dict[date, list[int]]:
    """Return the ids of the NAVs to check again by date, oldest first.

    They are those whose limits have changed, or the records that their limits read, and in any case those that await
    a decision and each portfolio's last approved one.
    """
    if not (book := LimitBook()):
        return {}
    last_terms = Subquery(LimitCheck.objects.filter(nav=OuterRef("pk")).values("terms_digest")[:1])
    latest = Nav.objects.standing().order_by("portfolio_id", "-date").distinct("portfolio_id").values("pk")
    current = Q(pk__in=latest) | Q(proposal__status=Status.SUBMITTED)
    navs = Nav.objects.filter(proposal__status__in=(*OPEN, *APPROVED_STATUSES)).annotate(is_current=current)
    digest, due, changed = cache(terms_digest), defaultdict(list), _records_changed()
    rows = navs.order_by("date").values_list("pk", "portfolio", "kind", "date", "is_current", last_terms)
    for pk, portfolio, kind, day, is_current, checked_against in rows:
        terms = book.terms(portfolio, kind, day)
        is_reached = any(changed.get(model._meta.db_table, date.max) <= day for x in terms for model in _read_by(x))
        if is_current or is_reached or digest(terms) != (checked_against or NO_LIMITS):
            due[day].append(pk)
    return due


def _records_changed() -> dict[str, date]:
    """Return by table the first day that its changes reach, since the NAVs were last checked again."""
    position = LimitCheckpoint.objects.values_list("position", flat=True).first() or 0
    return dict(FactChange.objects.since(position, date.max).values_list("source").annotate(Min("reaches")))


def _read_by(limit: LimitTerms) -> Iterator[type[Model]]:
    """Yield the records by which a limit sorts a statement's assets."""
    yield from (Entity, Security)
    if limit.per == Per.GROUP:
        yield Relation
    if limit.of == Of.ISSUE:
        yield from (ShareCount, Event)
    if limit.listing_levels:
        yield Listing
    if limit.rating_groups:
        yield from (Rating, RatingFloor, ExpertInput)
