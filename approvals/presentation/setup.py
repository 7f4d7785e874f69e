"""The first steps of every installation, and the checklist as the home page shows it."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from django.db.models import Exists, OuterRef, Value
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from approvals.models import Seat
from approvals.models.roles import Role
from approvals.selectors.checklist import SetupStep, checklist_of, register_steps, somebody_is
from core.models import Business, Installation, User
from market.engine.calendar import Calendar
from market.engine.enums import HOME_VENUE
from market.models import CalendarDay

adding_people = partial(SetupStep, route="admin:core_user_add", role=Role.ADMINISTRATOR, permission="core.add_user")


@dataclass(frozen=True)
class ChecklistRow:
    """A step for one reader. It has a `url` only if they can do it."""

    step: SetupStep
    is_done: bool
    is_next: bool
    url: str


def checklist_for(user: User) -> list[tuple[Any, list[ChecklistRow]]]:
    """Return the checklist under its headings: one list, or while two businesses are being set up, three."""
    ticked = checklist_of(user)
    businesses = [business for business in Business if any(step.business == business for step in ticked)]
    missing = [step for step, is_done in ticked.items() if not (is_done or step.is_optional)]
    following = [next((step for step in missing if step.business in (None, each)), None) for each in businesses]
    lists: dict[Any, list[ChecklistRow]] = {}
    for step, is_done in ticked.items():
        url = reverse(step.route) if user.has_perm(step.permission) else ""
        row = ChecklistRow(step, is_done, step in following, url)
        lists.setdefault(step.business if businesses[1:] else None, []).append(row)
    return [(business.label if business else _("Getting started"), rows) for business, rows in lists.items()]


def _two_administrators() -> Exists:
    administrators = User.objects.filter(is_active=True, groups__name=Role.ADMINISTRATOR)
    return Exists(administrators.filter(Exists(administrators.exclude(pk=OuterRef("pk")))))


def _year_is_known() -> Any:
    year = timezone.localdate().year
    stated = CalendarDay.objects.filter(venue=HOME_VENUE, date__year=year, working__isnull=False)
    return Value(True) if Calendar().knows(year) else Exists(stated)


def register() -> None:
    """Register the steps that an exchange and a fund share."""
    register_steps(
        adding_people(
            10,
            _("Create the first administrator"),
            _("The operator runs “fairfloat init” on the server."),
            lambda: somebody_is(Role.ADMINISTRATOR),
        ),
        SetupStep(
            20,
            _("Choose an exchange or a fund"),
            _("Until then, the menus and this list show both."),
            lambda: Exists(Installation.objects.all()),
            "admin:core_installation_choose",
            Role.ADMINISTRATOR,
            "core.change_installation",
            is_optional=True,
        ),
        adding_people(
            30,
            _("Add a second administrator"),
            _(
                "A role that decides or administers needs a second administrator's confirmation. "
                "While there is none, the operator confirms with “fairfloat confirm_access”."
            ),
            _two_administrators,
            is_optional=True,
        ),
        adding_people(
            40,
            _("Add an approver"),
            _("Nobody approves their own work. The account starts to work once its access request is confirmed."),
            lambda: somebody_is(Role.APPROVER),
        ),
        SetupStep(
            50,
            _("Enter the members of the governing bodies"),
            _("Only for a body that your rules name. Give each person the role of board member first."),
            lambda: Exists(Seat.objects.filled_on(timezone.localdate()).filter(capacity=Seat.Capacity.MEMBER)),
            "admin:approvals_body_changelist",
            Role.ADMINISTRATOR,
            "approvals.change_body",
            is_optional=True,
        ),
        SetupStep(
            60,
            _("Enter this year's transfers of days off"),
            _("The built-in calendar does not know them yet, and deadlines are counted in working days."),
            _year_is_known,
            "admin:market_calendarday_year",
            Role.ADMINISTRATOR,
            "market.add_calendarday",
        ),
    )
