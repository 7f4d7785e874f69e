"""The list of reconciliations."""

from collections.abc import Sequence
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from core.admin import Button, ReadOnlyAdmin, Route, badge, number_column
from core.admin.columns import figure_column
from core.presentation.formatting import number
from valuation.admin.access import PortfolioAdminMixin
from valuation.admin.buttons import upload_buttons
from valuation.admin.reconciliation import pages
from valuation.models import Reconciliation
from valuation.presentation.reconciliation.differences import signed_roubles
from valuation.selectors.reconciliation.comparison import compare_all


@admin.register(Reconciliation)
class ReconciliationAdmin(PortfolioAdminMixin, ReadOnlyAdmin):
    routes = [
        Route("upload/", pages.UploadPage, "upload"),
        Route("upload/layout/", pages.StatementLayoutPage, "layout"),
        Route("template/", pages.TemplateDownload, "template"),
        Route("ours/<int:nav>/", pages.OurLinesDownload, "ours"),
        Route("<int:pk>/change/", pages.ReconciliationPage, "change"),
        Route("<int:pk>/settle/", pages.SettlePage, "settle"),
        Route("<int:pk>/file/", pages.FileDownload, "file"),
    ]
    list_display = [
        "date",
        "portfolio",
        "sender",
        number_column("value", _("their NAV"), lambda value: number(value, 2)),
        figure_column("gap", _("above the fund's by"), lambda record: signed_roubles(record.comparison.gap)),
        "state",
    ]
    list_display_links = ["date", "portfolio"]
    list_filter = ["portfolio", "sender"]
    search_fields = ["portfolio__code", "portfolio__name"]
    date_hierarchy = "date"
    empty_hint = _("Upload the management company's or the depository's statement to compare it with the fund's NAV.")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Reconciliation]:
        return super().get_queryset(request).for_lists()  # type: ignore[attr-defined]

    def get_changelist_instance(self, request: HttpRequest) -> Any:
        changelist = super().get_changelist_instance(request)
        compared = compare_all(list(changelist.result_list))
        for record in changelist.result_list:
            record.comparison = compared[record.pk]
        return changelist

    def list_buttons(self, request: Any) -> Sequence[Button]:
        return [pages.template_button(), *upload_buttons(request.user, pages.UploadPage.title, style="primary")]

    @admin.display(description=_("status"))
    def state(self, record: Any) -> str:
        state, count = record.comparison.state, record.comparison.unsettled
        return badge(f"{state.label}: {count}" if count else state.label, pages.TONES[state])
