"""The lists of daily figures. These come in bulk, so they are corrected by loading a file."""

from collections.abc import Sequence
from functools import cached_property, partial
from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.utils.html import format_html
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from unfold.paginator import InfinitePaginator

from core.admin import Button, ReadOnlyAdmin, Route, admin_url, link, number_column
from core.admin.filters import PeriodFilter
from core.presentation.charts import Chart, ChartSeries
from core.presentation.formatting import at_least, number
from market.admin.buttons import upload_buttons
from market.admin.curve import CurvePage
from market.admin.health import HealthPage
from market.admin.replaced_values import replaced_urls
from market.models import CurveDay, FxRate, IndexedFace, Indicator, Quote, ReplacedValue, VendorPrice

MOST_POINTS = 1500


class LookAheadPaginator(InfinitePaginator):
    """A paginator that counts only far enough to tell whether the page asked for has a next."""

    page_asked = 1

    @cached_property
    def count(self) -> int:
        return int(self.object_list.values("pk")[: self.page_asked * self.per_page + 1].count())


def figures(model: Any, *names: str, places: int = 0) -> list[Any]:
    """Return a list's number columns for these fields of a model."""
    show = partial(at_least, places=places) if places else number
    return [number_column(name, model._meta.get_field(name).verbose_name, show) for name in names]


class SeriesAdmin(ReadOnlyAdmin):
    change_list_template = "market/series.html"
    paginator = LookAheadPaginator
    show_full_result_count = False
    show_facets = admin.ShowFacets.NEVER
    list_max_show_all = 0
    list_display_links = None
    list_filter: Any = [("date", PeriodFilter)]
    list_filter_submit = True
    list_select_related = ["load"]
    ordering = ["-date"]
    sortable_by = ["date"]
    empty_hint = _("Load a file from the exchange or the Bank of Russia, or a table of your own.")

    def get_list_display(self, request: HttpRequest) -> list[Any]:
        return ["date", *self.list_display, "origin", "replaced"]

    def get_paginator(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        paginator, page = super().get_paginator(request, *args, **kwargs), request.GET.get("p", "")
        paginator.page_asked = int(page) if page.isdecimal() and len(page) < 9 else 1
        return paginator

    def get_changelist_instance(self, request: HttpRequest) -> Any:
        listing = super().get_changelist_instance(request)
        listing.full_result_count = listing.result_count  # or the heading would show the partial count as a total
        urls = replaced_urls(list(listing.result_list))
        for row in listing.result_list:
            row.replaced_url = urls.get(row)
        return listing

    def list_buttons(self, request: Any) -> Sequence[Button]:
        lists = (Quote, Indicator, FxRate, VendorPrice, IndexedFace, ReplacedValue)
        others = [model for model in lists if model is not self.model and request.user.installation.offers(model)]
        return [
            *(Button(capfirst(model._meta.verbose_name_plural), admin_url(model)) for model in others),
            *super().list_buttons(request),
            *upload_buttons(request.user),
        ]

    @admin.display(description=_("load"))
    def origin(self, row: Any) -> str:
        return link(row.load)

    @admin.display(description=_("replaced values"))
    def replaced(self, row: Any) -> str:
        return (
            format_html('<a class="ff-link" href="{}">{}</a>', row.replaced_url, _("Show")) if row.replaced_url else ""
        )


class SecuritySeriesAdmin(SeriesAdmin):
    list_select_related = ["security", "load"]
    search_fields = ["=security__code", "=security__isin"]
    search_help_text = _("A security's code or ISIN")

    @admin.display(description=_("security"))
    def security_code(self, row: Any) -> str:
        return format_html('<span class="ff-nowrap">{}</span>', link(row.security, row.security.code))


@admin.register(Quote)
class QuoteAdmin(SecuritySeriesAdmin):
    routes = [Route("health/", HealthPage, "health")]
    list_display = [
        *("security_code", "venue"),
        *figures(Quote, "market_price2", "close", "last_bid", "last_offer", places=2),
        *figures(Quote, "trades", "volume"),
        *figures(Quote, "turnover", "negotiated_turnover", "accrued", places=2),
    ]


@admin.register(VendorPrice)
class VendorPriceAdmin(SecuritySeriesAdmin):
    list_display = ["security_code", "source", *figures(VendorPrice, "price")]


@admin.register(IndexedFace)
class IndexedFaceAdmin(SecuritySeriesAdmin):
    list_display = ["security_code", *figures(IndexedFace, "face")]


@admin.register(FxRate)
class FxRateAdmin(SeriesAdmin):
    list_display = ["currency", *figures(FxRate, "per", "rate"), "against"]
    search_fields = ["=currency"]
    search_help_text = _("A currency's code, such as USD")


@admin.register(CurveDay)
class CurveDayAdmin(SeriesAdmin):
    routes = [Route("on/", CurvePage, "on"), Route("<int:pk>/change/", CurvePage, "change")]
    list_display = figures(CurveDay, "b1", "b2", "b3", "t1")
    list_display_links: Any = ["date"]


@admin.register(Indicator)
class IndicatorAdmin(SeriesAdmin):
    list_display = ["code", *figures(Indicator, "value")]
    search_fields = ["code"]

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        response: Any = super().changelist_view(request, extra_context)
        if listing := getattr(response, "context_data", {}).get("cl"):
            code = listing.params.get("code")
            points = listing.queryset.order_by("-date").values_list("date", "value")[:MOST_POINTS] if code else ()
            response.context_data |= {
                "codes": Indicator.objects.order_by("code").values_list("code", flat=True).distinct(),
                "spec": Chart("line", code, [ChartSeries(code, sorted(points))]) if points else None,
            }
        return response
