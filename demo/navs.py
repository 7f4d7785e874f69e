"""Takes the fund's NAVs through approval. Those between the year's month ends are too slow to load, and come later."""

from collections.abc import Collection
from contextlib import suppress
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from approvals import services as workflow
from approvals.models.enums import Verdict
from core.models import User
from core.presentation.formatting import written_in
from core.validation.errors import Refused
from demo.fund_books import HOLDINGS
from demo.models import Demo
from demo.staff import PEOPLE, Staff
from market.engine.calendar import days_between
from market.selectors.inputs import trading_calendar
from valuation.engine.nav.days import is_nav_day
from valuation.models import Nav, Portfolio
from valuation.selectors.fair_value.pricing_cache import cached_pricing
from valuation.services.nav.navs import strike_day


@transaction.atomic
def close_day(day: date, portfolios: Collection[Portfolio], people: Staff, *, approve: bool = True) -> None:
    """Have the accountant strike and submit a day's NAVs, and the approver approve them."""
    navs = strike_day(day, people["accountant"], portfolios)
    with cached_pricing():
        submissions = [workflow.submit(nav.proposal, people["accountant"]) for nav in navs]
        for submission in submissions if approve else ():
            workflow.decide(submission, people["approver"], workflow.DecisionData(Verdict.APPROVE))


def missing_days() -> list[date]:
    """Return the NAV dates between the loaded ones on which nobody has struck a NAV, the latest first."""
    if (demo := Demo.objects.first()) is None:
        raise Refused(_("This database does not hold the demo."))
    loaded = Nav.objects.filter(portfolio__code__in=HOLDINGS, date__lt=demo.loaded_on)
    struck, calendar = set(loaded.values_list("date", flat=True)), trading_calendar()
    days = days_between(min(struck), max(struck)) if struck else ()
    return sorted((day for day in days if day not in struck and is_nav_day(day, calendar)), reverse=True)


def add_daily_navs(most: int | None = None) -> None:
    """Close the missing days, each in a transaction of its own. One that the user's changes have spoilt is left."""
    days, people = missing_days()[:most], User.objects.in_bulk(PEOPLE, field_name="username")
    for day in days:
        with written_in("ru"), suppress(Refused):
            close_day(day, Portfolio.objects.filter(code__in=HOLDINGS), people)
