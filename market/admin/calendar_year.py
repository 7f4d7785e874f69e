"""The page that shows a year of working and trading days."""

from calendar import Calendar as MonthLayout
from collections.abc import Sequence
from datetime import date
from typing import Any

from django.http import Http404
from django.utils import timezone
from django.utils.translation import gettext as _

from core.admin import Button, Page, admin_url
from core.engine.dates import YEARS
from market.engine.enums import HOME_VENUE
from market.models import CalendarDay
from market.selectors.inputs import trading_calendar


class YearPage(Page):
    template_name = "market/calendar.html"

    @property
    def year(self) -> int:
        year = int(self.kwargs.get("year", timezone.localdate().year))
        if year not in YEARS:
            raise Http404
        return year

    def get_title(self) -> str:
        return _("Calendar for %(year)s") % {"year": self.year}

    def get_buttons(self) -> Sequence[Button]:
        near = [year for year in (self.year - 1, self.year + 1) if year in YEARS]
        return [
            *(Button(str(year), f"{admin_url(CalendarDay, 'year')}{year}/") for year in near),
            Button(_("Overrides"), admin_url(CalendarDay), "edit_calendar"),
        ]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        calendar, may_add = trading_calendar(), self.actor.has_perm("market.add_calendarday")
        overrides = {row.date: row for row in CalendarDay.objects.filter(date__year=self.year, venue=HOME_VENUE)}

        def cell(day: date) -> dict[str, Any]:
            override, adding = overrides.get(day), admin_url(CalendarDay, "add", date=day) if may_add else ""
            return {
                "date": day,
                "working": calendar.is_working(day),
                "trading": calendar.is_trading(day),
                "override": override,
                "url": admin_url(override) if override else adding,
            }

        months = {
            date(self.year, month, 1): [
                [cell(day) if day.month == month else None for day in week]
                for week in MonthLayout().monthdatescalendar(self.year, month)
            ]
            for month in range(1, 13)
        }
        weekdays = MonthLayout().monthdatescalendar(self.year, 1)[0]
        return super().get_context_data(months=months, weekdays=weekdays, known=calendar.knows(self.year), **kwargs)
