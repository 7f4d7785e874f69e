"""The list of operations."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django.contrib import admin
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from core.admin import Button, ReadOnlyAdmin, Route, admin_url, number_column
from core.admin.audited import HistoryPage
from core.admin.columns import figure_column
from core.admin.filters import PeriodFilter, PersistentFilter
from core.admin.uploads import upload_button
from core.presentation import formatting
from market.engine.enums import ROUBLE
from valuation.admin.access import PortfolioAdminMixin
from valuation.admin.nav import operation_editing as writing
from valuation.admin.nav import source_documents
from valuation.admin.nav.operation_page import OperationPage, state_badge, unpaid_label
from valuation.engine.nav.operation_types import types_where
from valuation.models import Operation
from valuation.presentation.nav.line_names import short_note

_SETTLED_LATER = types_where(lambda spec: spec.is_paid_later)
_STATES = {
    "unpaid": (_("Not paid yet"), Q(reversed_at=None, paid=None, type__in=_SETTLED_LATER)),
    "editable": (_("Editable"), Q(reversed_at=None, seal=None)),
    "used": (_("In an approved NAV"), Q(reversed_at=None, seal__isnull=False)),
    "reversed": (_("Reversed"), Q(reversed_at__isnull=False)),
}


def _money(operation: Operation) -> str:
    return f"{formatting.at_least(operation.amount, 2)} {operation.currency}"


class StateFilter(PersistentFilter):
    title = _("status")
    parameter_name = "state"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [(name, label) for name, (label, _condition) in _STATES.items()]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        state = _STATES.get(self.value() or "")
        return queryset.filter(state[1]) if state else queryset


class CurrencyFilter(PersistentFilter):
    """A filter by currency that finds its choices in an index.

    Django's own would read every operation to find its choices. The few that are not in roubles have an index.
    """

    title = _("currency")
    parameter_name = "currency"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        foreign = model_admin.get_queryset(request).exclude(currency=ROUBLE).order_by("currency")
        return [(code, code) for code in (ROUBLE, *foreign.values_list("currency", flat=True).distinct())]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(currency=self.value()) if self.value() else queryset


@admin.register(Operation)
class OperationAdmin(PortfolioAdminMixin, ReadOnlyAdmin):
    list_display = [
        *("reference", "dated", "portfolio_code", "type", "about", number_column("quantity", _("quantity"))),
        figure_column("amount", _("amount"), _money, ordering="amount"),
        *("payment", "state"),
    ]
    list_filter = [("date", PeriodFilter), "portfolio", StateFilter, "type", CurrencyFilter]
    list_filter_submit = True
    show_full_result_count = False
    show_facets = admin.ShowFacets.NEVER
    list_select_related = ["portfolio", "security", "counterparty", "estate", "seal"]
    search_fields = [
        *("reference", "deposit", "note", "security__code", "security__name"),
        *("counterparty__code", "counterparty__name", "estate__code", "estate__name"),
    ]
    empty_hint = _("Upload a file of operations, or enter the first one: usually a contribution.")
    routes = [
        Route("add/", writing.EnterPage, "add"),
        Route("changes/", HistoryPage, "changes"),
        Route("<int:pk>/change/", OperationPage, "change"),
        Route("<int:pk>/history/", HistoryPage, "history"),
        Route("<int:pk>/edit/", writing.EditPage, "edit"),
        Route("<int:pk>/pay/", writing.PaymentPage, "pay"),
        Route("<int:pk>/reverse/", writing.ReversePage, "reverse"),
        Route("<int:pk>/replace/", writing.ReplacePage, "replace"),
        Route("<int:pk>/delete/", writing.DeletePage, "delete"),
        *source_documents.ROUTES,
    ]

    def list_buttons(self, request: Any) -> Sequence[Button]:
        changes = Button(HistoryPage.title, admin_url(Operation, "changes"), "history")
        if not request.user.has_perm(writing.ADD):
            return [changes]
        url = admin_url(Operation, "add", portfolio=request.GET.get("portfolio__id__exact", ""))
        return [
            Button(writing.ChooseTypePage.title, url, "add", "primary"),
            replace(upload_button(), style="plain"),
            changes,
        ]

    @admin.display(description=_("date"), ordering="date")
    def dated(self, operation: Operation) -> str:
        return formatting.day(operation.date)

    @admin.display(description=_("portfolio"), ordering="portfolio__code")
    def portfolio_code(self, operation: Operation) -> str:
        return operation.portfolio.code

    @admin.display(description=_("subject"))
    def about(self, operation: Operation) -> str:
        if operation.security:
            return operation.security.code
        named = operation.estate or operation.counterparty or operation.deposit
        return str(named or short_note(operation) or formatting.NOTHING)

    @admin.display(description=_("payment"), ordering="paid")
    def payment(self, operation: Operation) -> Any:
        is_awaited = operation.spec.is_paid_later and not (operation.paid or operation.reversed_at)
        return unpaid_label(operation) if is_awaited else formatting.day(operation.paid)

    @admin.display(description=_("status"))
    def state(self, operation: Operation) -> str:
        return state_badge(operation)
