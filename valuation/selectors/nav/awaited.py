"""Which NAVs may be changed by facts that wait for a decision."""

from collections.abc import Iterator
from datetime import date

from django.db.models import Q, QuerySet
from django.db.models.functions import Least

from approvals.models.enums import Status
from approvals.selectors.amendments import amendments_waiting_by
from market.selectors.reach import Reach
from valuation.models import Appraisal, ExpertInput, Nav
from valuation.selectors.reliance import days_reached


def navs_awaiting_facts(navs: QuerySet[Nav]) -> QuerySet[Nav]:
    """Keep the NAVs that a submitted amendment, expert input or appraisal reaches."""
    amended = (reach for reaches in amendments_waiting_by(date.max).values() for reach in reaches)
    reached = {(pk, *days) for _reach, pk, days in days_reached([*amended, *_judged()], navs) if days}
    periods = (Q(portfolio=pk, date__range=days) for pk, *days in reached)
    return navs.filter(Q(*periods, _connector=Q.OR)) if reached else navs.none()


def _judged() -> Iterator[Reach]:
    """Yield what submitted judgements reach: their own day onward, or that of the one that they correct."""
    inputs = ExpertInput.objects.filter(proposal__status=Status.SUBMITTED)
    first = Least("date", "proposal__corrects__expertinput__date")
    for day, security, entity in inputs.values_list(first, "security", "entity"):
        yield Reach(ExpertInput, day, security=security, entities=(entity,) if entity else ())
    reports = Appraisal.objects.filter(proposal__status=Status.SUBMITTED)
    first = Least("date", "proposal__corrects__appraisal__date")
    for day, security, estate in reports.values_list(first, "security", "estate"):
        yield Reach(Appraisal, day, security=security, parent=estate)
