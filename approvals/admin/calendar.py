"""The calendar's page, and the personal feed of it."""

from calendar import Calendar
from collections import defaultdict
from collections.abc import Sequence
from datetime import date, timedelta
from functools import cached_property
from typing import Any

from django.conf import settings
from django.core.exceptions import BadRequest, ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import formats, timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from approvals.presentation.calendar_feed import feed_of
from approvals.selectors.calendar import Period, calendar_of
from core.admin import Button, Page, admin_url
from core.admin.tokens import FeedPage
from core.db.fields import validate_year
from core.db.reading import one_reading
from core.engine.dates import add_months
from core.models import Token
from core.presentation.formatting import written_in
from core.security import tokens
from market.selectors.inputs import load_calendar

FEED_BEHIND, FEED_AHEAD = timedelta(days=31), timedelta(days=366)


class CalendarPage(Page):
    template_name = "approvals/calendar.html"

    def check_permission(self) -> None:
        """Allow every staff member: each sees only their own entries."""

    @cached_property
    def month(self) -> date:
        try:
            first = date.fromisoformat(f"{self.request.GET.get('month') or f'{timezone.localdate():%Y-%m}'}-01")
            validate_year(first)
        except (ValueError, ValidationError) as error:
            raise BadRequest from error
        return first

    def get_title(self) -> str:
        title = _("Calendar")
        return f"{title} · {formats.date_format(self.month, 'F Y')}"

    def get_buttons(self) -> Sequence[Button]:
        buttons = []
        for step, icon in ((-1, "arrow_back"), (1, "arrow_forward")):
            month = add_months(self.month, step)
            url = reverse("calendar", query={"month": f"{month:%Y-%m}"})
            buttons.append(Button(formats.date_format(month, "F"), url, icon))
        return [*buttons, Button(FeedPage.title, admin_url(Token, "calendar"), "rss_feed")]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        period = Period(self.month, add_months(self.month, 1) - date.resolution)
        entries, working_days = calendar_of(self.actor, period), load_calendar()
        by_day = defaultdict(list)
        for entry in entries:
            if entry.day in period:
                by_day[entry.day].append(entry)
        weeks = Calendar().monthdatescalendar(self.month.year, self.month.month)
        return super().get_context_data(
            late=[each for each in entries if each.is_late],
            days=list(by_day.items()),
            weeks=[[(day, by_day.get(day, []), working_days.is_working(day)) for day in week] for week in weeks],
            month=self.month,
            today=timezone.localdate(),
            calendar_known=working_days.knows(self.month.year),
            **kwargs,
        )


@require_safe
@never_cache
def feed(request: HttpRequest, secret: str) -> HttpResponse:
    """Answer with the calendar of whoever owns the secret, under the rights that they have now."""
    if (token := tokens.use(secret, is_feed=True)) is None:
        raise Http404
    owner, today = token.owner, timezone.localdate()
    with written_in(owner.language), one_reading():
        content = feed_of(owner, calendar_of(owner, Period(today - FEED_BEHIND, today + FEED_AHEAD)), settings.SITE_URL)
    return HttpResponse(content, content_type="text/calendar; charset=utf-8", headers={"X-Robots-Tag": "noindex"})
