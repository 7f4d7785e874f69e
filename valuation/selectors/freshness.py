"""Which stored figures are stale: a fact that may bear on them has changed since they were worked out.

It asks only the journal of changes, so any page can afford it. A stale figure may yet come out the same.
"""

from collections.abc import Iterator
from datetime import date
from typing import Any, TypeVar

from django.db.models import Exists, Min, Model, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce

from approvals.models.enums import Status
from market.models import Entity, Event, FactChange, Relation, Security, ShareCount
from valuation.engine.nav.editions import CURRENT
from valuation.models import (
    ExpertInput,
    FormerTerms,
    Nav,
    NavCheckpoint,
    OpeningBalance,
    Operation,
    PolicyVersion,
    Portfolio,
    Valuation,
    ValuationCheckpoint,
)

R = TypeVar("R", bound=QuerySet[Any])

# The tables by which a portfolio comes to hold a security.
_HOLDINGS = (Operation, OpeningBalance)
# A NAV that was stored under earlier rulings. A submission is compared with the facts when it is decided.
_UNKNOWN = (Q(checkpoint=None) | Q(checkpoint__edition__lt=CURRENT)) & ~Q(proposal__status=Status.SUBMITTED)


def navs_with_staleness(navs: R) -> R:
    """Annotate each NAV with `is_stale`. An approved one is stale until it is checked for late corrections."""
    return navs.annotate(is_stale=_nav_is_stale())


def stale_navs(navs: R) -> R:
    return navs.filter(_nav_is_stale())


def discrepancies_with_staleness(discrepancies: R) -> R:
    return discrepancies.annotate(is_stale=Exists(stale_navs(Nav.objects.filter(pk=OuterRef("nav")))))


def is_stale(nav: Nav) -> bool:
    # Beside so costly a condition every join looks cheap to the planner, which would read all the proposals.
    return stale_navs(Nav.objects.filter(pk=nav.pk, proposal=nav.proposal_id)).exists()


def first_unchecked(navs: QuerySet[Nav]) -> date | None:
    """Return the first date of these NAVs that is stale. Those that no change reaches are not asked one by one."""
    positions = navs.filter(checkpoint__isnull=False).values_list("checkpoint__position", flat=True)
    changes = FactChange.objects.since(positions.order_by("checkpoint__position").first() or 0, date.max)
    # Asked apart, each of these is answered from an index, without reading years of NAVs and their proposals.
    unmarked = Nav.objects.filter(~Exists(NavCheckpoint.objects.filter(nav=OuterRef("pk")))).order_by().values("pk")
    outdated = NavCheckpoint.objects.filter(edition__lt=CURRENT).values("nav")
    unknown = navs.filter(pk__in=unmarked.union(outdated, all=True))
    firsts = (changes.aggregate(first=Min("reaches")), unknown.aggregate(first=Min("date")))
    if (since := min((each["first"] for each in firsts if each["first"]), default=None)) is None:
        return None
    return stale_navs(navs.filter(date__gte=since)).order_by("date").values_list("date", flat=True).first()


def valuations_with_staleness(valuations: R) -> R:
    """Annotate each fair value with `is_stale`. One that has been replaced is marked as its day's current one is."""
    issued = Security.objects.filter(issuer=OuterRef(OuterRef("security__issuer"))).values("pk")
    own = Q(security_id=OuterRef("security")) | Q(security_id__in=issued) | Q(entity_id=OuterRef("security__issuer"))
    return valuations.annotate(is_stale=Exists(_changes_to_values(OuterRef("date"), OuterRef(OuterRef("date")), own)))


def day_is_stale(day: date) -> bool:
    """Say whether any of a day's stored fair values is stale."""
    valued = Valuation.objects.filter(date=day)
    return valued.exists() and _changes_to_values(day, day, Q(security_id__in=valued.values("security"))).exists()


def _nav_is_stale() -> Q:
    """Return the condition on a NAV.

    A dealing in a security bears on every portfolio, since a payment overdue in one impairs the issuer in all.
    """
    by_then = {"security": OuterRef("security_id"), "date__lte": OuterRef(OuterRef("date"))}
    held = Q(*(Exists(model.objects.filter(**by_then)) for model in _HOLDINGS), _connector=Q.OR)
    dealt = held | Q(portfolio_id__isnull=False)
    changes = _changes(Coalesce(OuterRef("checkpoint__position"), 0), OuterRef("date"), dealt).filter(
        Q(portfolio_id=None) | Q(portfolio_id=OuterRef("portfolio")) | Q(security_id__isnull=False)
    )
    return ~Q(proposal__status__in=(Status.REJECTED, Status.SUPERSEDED)) & (_UNKNOWN | Q(Exists(changes)))


def _changes_to_values(day: Any, outer_day: Any, valued: Q) -> QuerySet[FactChange]:
    position = Subquery(ValuationCheckpoint.objects.filter(date=outer_day).values("position"))
    return _changes(Coalesce(position, 0), day, valued).filter(Q(portfolio_id=None) | Q(security_id__isnull=False))


def _changes(position: Any, day: Any, of_securities: Q) -> QuerySet[FactChange]:
    """Return the changes since a position that reach a day, less those of records that the fund does not read."""
    stand_ins = _referred_to("security_id", Security, (Security, Event, ExpertInput), besides="security")
    converted = Q(security_id__in=Event.objects.exclude(successor=None).values("security"))
    parties = _referred_to("entity_id", Entity, (Security, Portfolio, FormerTerms, *_HOLDINGS))
    return FactChange.objects.since(position, day).filter(
        ~Q(source=ShareCount._meta.db_table),  # only limits read it
        Q(security_id=None) | of_securities | converted | Q(*stand_ins, _connector=Q.OR),
        Q(~Q(source=Entity._meta.db_table), *parties, _connector=Q.OR),
        ~Q(source=Relation._meta.db_table) | Exists(PolicyVersion.objects.exclude(fund="")),
    )


def _referred_to(column: str, target: type[Model], tables: tuple[Any, ...], besides: str = "") -> Iterator[Q]:
    """Yield, for each foreign key from these tables to a model, the condition that it names a change's record."""
    for table in tables:
        for field in table._meta.fields:
            if field.related_model is target and field.name != besides:
                yield Q(**{f"{column}__in": table.objects.exclude(**{field.name: None}).values(field.name)})
