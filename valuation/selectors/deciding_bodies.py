"""Opens the portfolios to the members and the secretary of a body that decides on them.

It is a backend of permissions, so every page, endpoint, file and reminder that asks `has_perm` obeys it.
"""

from datetime import timedelta
from typing import Any

from django.contrib.auth.backends import BaseBackend
from django.db.models import Q
from django.utils import timezone

from approvals.models import Proposal, Seat, Step
from approvals.models.enums import ApprovalRoute, Status
from approvals.models.roll import Roll
from core.models import User
from valuation.models import PolicyVersion

READING = "valuation.view_"
# The types of proposal that show what the fund holds.
OF_PORTFOLIOS = ("nav", "limit", "appraisal")
AFTER_DECIDING = timedelta(days=1)  # or the vote that settles a matter would lead to a refusal


class DecidingBodyBackend(BaseBackend):
    def has_perm(self, user_obj: Any, perm: str, obj: Any = None) -> bool:
        if obj is not None or not perm.startswith(READING) or not user_obj.is_active:
            return False
        if not hasattr(user_obj, "_decides_on_portfolios"):  # kept as Django keeps the roles' permissions
            user_obj._decides_on_portfolios = decides_on_portfolios(user_obj)
        return bool(user_obj._decides_on_portfolios)


def decides_on_portfolios(user: User) -> bool:
    """Say whether a person sits today on a body that the valuation rules name, or that has such a matter before it."""
    capacities = [capacity for capacity, permission in Seat.PERMISSIONS.items() if user.has_perm(permission)]
    if not capacities:
        return False
    today = timezone.localdate()
    current = Q(pk__in=PolicyVersion.objects.in_force(today).values("pk")) | Q(effective_from__gt=today)
    rules = PolicyVersion.objects.approved().filter(current).exclude(route=ApprovalRoute.PERSON)
    lately = Step.objects.filter(created_at__gte=timezone.now() - AFTER_DECIDING).exclude(body=None)
    matters = Proposal.objects.filter(Q(status=Status.SUBMITTED) | Q(steps__in=lately), kind__in=OF_PORTFOLIOS)
    matters = matters.exclude(submission__route=ApprovalRoute.PERSON)
    seats = Seat.objects.held_on(today).filter(user=user, capacity__in=capacities)
    if seats.filter(Q(body__in=rules.values("body")) | Q(body__in=matters.values("submission__body"))).exists():
        return True
    # Whoever was on the roll when a vote began keeps their vote, even if their seat is taken away meanwhile.
    rolls = Step.objects.filter(tally__has_key="roll", submission__in=matters.values("submission"))
    return any(Roll.of_data(tally).seats(user.pk, today) for tally in rolls.values_list("tally", flat=True) if tally)
