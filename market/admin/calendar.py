"""The list of days that differ from the built-in calendar."""

from collections.abc import Sequence
from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from core.admin import AuditedAdmin, Button, Route, admin_url
from market.admin.calendar_year import YearPage
from market.models import CalendarDay


@admin.register(CalendarDay)
class CalendarDayAdmin(AuditedAdmin):
    routes = [Route("year/", YearPage, "year"), Route("year/<int:year>/", YearPage, "year")]
    list_display = ["date", "venue", "working", "trading"]
    date_hierarchy = "date"
    empty_hint = _("The Russian production calendar is built in. Add only the days that differ from it.")

    def list_buttons(self, request: HttpRequest) -> Sequence[Button]:
        year = Button(_("The year at a glance"), admin_url(CalendarDay, "year"), "calendar_month")
        return [year, *super().list_buttons(request)]

    def formfield_for_nullboolean_field(self, db_field: Any, request: HttpRequest, **options: Any) -> Any:
        field = super().formfield_for_nullboolean_field(db_field, request, **options)
        field.widget.choices = [("unknown", _("By the usual rule")), ("true", _("Yes")), ("false", _("No"))]
        return field
