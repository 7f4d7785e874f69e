"""The list of a day's stored fair values."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any, cast

from django.contrib import admin
from django.contrib.admin.options import IncorrectLookupParameters
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _

from core.admin import Button, ReadOnlyAdmin, Route, admin_url, badge, number_column
from core.admin.columns import figure_column
from core.models import User
from core.presentation import formatting
from valuation.admin.fair_value import explanation
from valuation.admin.fair_value.exceptions import TONES, ExceptionsPage, ValueNowPage, last_valued, value_now_buttons
from valuation.admin.fair_value.history import ValueHistoryPage
from valuation.models import Valuation, ValuationRun
from valuation.presentation.freshness import STALE
from valuation.selectors.freshness import valuations_with_staleness

DAYS_OFFERED = 10


class DayFilter(admin.SimpleListFilter):
    """A filter to one date's current values, by default the last date's.

    The whole table is too long to count or sort.
    """

    title = _("date")
    parameter_name = "day"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        days = ValuationRun.objects.order_by("-date").values_list("date", flat=True).distinct()[:DAYS_OFFERED]
        return [(day.isoformat(), formatting.day(day)) for day in days]

    def value(self) -> str | None:
        return super().value() or next((day for day, _label in self.lookup_choices), None)

    def choices(self, changelist: Any) -> Iterator[Any]:
        _all, *days = super().choices(changelist)
        return iter(days)

    def queryset(self, request: HttpRequest, queryset: Any) -> QuerySet[Valuation]:
        try:
            day = date.fromisoformat(self.value() or "")
        except ValueError as error:
            raise IncorrectLookupParameters from error
        current = valuations_with_staleness(queryset.filter(date=day).current())
        return cast(QuerySet[Valuation], current.with_previous().with_rules_replaced().with_yields())


@admin.register(Valuation)
class ValuationAdmin(ReadOnlyAdmin):
    list_display = [
        "date",
        "security",
        "type",
        number_column("value", _("fair value"), formatting.price),
        "currency",
        figure_column("move", _("Change, %"), lambda valuation: formatting.signed(valuation.move)),
        figure_column("yield", _("Yield, %"), lambda valuation: formatting.fixed(valuation.bond_yield.percent)),
        figure_column(
            "duration", _("Duration, days"), lambda valuation: formatting.number(valuation.bond_yield.duration)
        ),
        "marks",
    ]
    list_display_links = ["date", "security"]
    list_filter = [DayFilter, "level", "type", "impaired"]
    list_select_related = ["security"]
    search_fields = ["security__code", "security__name", "security__isin"]
    ordering = ["security__code"]
    show_full_result_count = False
    show_facets = admin.ShowFacets.NEVER
    empty_hint = _("Securities are valued each working day, once its quotes are loaded. You can also value a day now.")
    routes = [
        Route("exceptions/", ExceptionsPage, "exceptions"),
        Route("start/", ValueNowPage, "start"),
        Route("history/", ValueHistoryPage, "series"),
        *explanation.ROUTES,
    ]

    def list_buttons(self, request: HttpRequest) -> Sequence[Button]:
        exceptions = admin_url(Valuation, "exceptions", date=request.GET.get("day", ""))
        return [
            *([Button(ExceptionsPage.title, exceptions, "report")] if last_valued() else []),
            Button(explanation.WhatIfPage.title, admin_url(Valuation, "what_if"), "calculate"),
            *value_now_buttons(cast(User, request.user)),
        ]

    @admin.display(description=_("remarks"))
    def marks(self, valuation: Valuation) -> str:
        marks = [(concern.label, TONES[concern]) for concern in valuation.concerns]
        if valuation.rules_replaced:
            marks.append((_("Valued under replaced rules"), "warning"))
        elif valuation.is_stale:
            marks.append((STALE, "warning"))
        if valuation.impaired:
            marks.append((_("Impaired"), "danger"))
        if valuation.number > 1:
            marks.append((_("Recalculated"), "neutral"))
        return format_html_join(" ", "{}", ((badge(*mark),) for mark in marks))
