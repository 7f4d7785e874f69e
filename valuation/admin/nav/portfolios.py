"""Portfolios, the companies that manage them, those companies' users, and real estate."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from core.admin import AuditedAdmin, Button, admin_url
from core.admin.uploads import upload_button
from valuation.admin.access import PortfolioAdminMixin
from valuation.admin.nav import terms, upcoming
from valuation.models import Appraisal, Employee, Estate, Manager, Nav, Operation, Portfolio
from valuation.presentation.nav.headings import undated_notice
from valuation.selectors.access import seen_former_terms
from valuation.services.nav.terms import edit_portfolio


class LoadableAdmin(AuditedAdmin):
    def list_buttons(self, request: Any) -> Sequence[Button]:
        upload = [replace(upload_button(), style="plain")] if self.has_add_permission(request) else []
        return [*upload, *super().list_buttons(request)]

    def get_readonly_fields(self, request: Any, obj: Any = None) -> list[str]:
        """Keep a saved record's code, by which frozen statements name it."""
        return ["code"] if obj else []


@admin.register(Portfolio)
class PortfolioAdmin(PortfolioAdminMixin, LoadableAdmin):
    portfolio_path = "pk"
    routes = [*terms.ROUTES, *upcoming.ROUTES]
    list_display = ["code", "name", "kind", "managed_by"]
    list_display_links = ["code", "name"]
    list_filter = ["kind", "manager"]
    list_select_related = ["manager"]
    search_fields = ["code", "name"]
    autocomplete_fields = ["bank"]
    empty_hint = _("The fund's accountant adds a portfolio for the fund itself, and one for each trust agreement.")

    def get_fields(self, request: Any, obj: Any = None) -> list[Any]:
        """Give a reader names in place of links to pages that may be closed to them."""
        is_read_only = obj and not self.has_change_permission(request, obj)
        return ["code", "name", "kind", *(("managed_by", "banked_with") if is_read_only else ("manager", "bank"))]

    def record_buttons(self, request: Any, record: Portfolio) -> Sequence[Button]:
        return [
            Button(_("Portfolio operations"), admin_url(Operation, portfolio__id__exact=record.pk), "swap_horiz"),
            Button(_("NAV statements"), admin_url(Nav, portfolio__id__exact=record.pk), "receipt_long"),
            Button(terms.TermsPage.title, admin_url(record, "terms"), "date_range"),
        ]

    def save_model(self, request: Any, obj: Any, form: Any, change: bool) -> None:
        if start := edit_portfolio(obj, request.user, form.cleaned_data["change_reason"]):
            messages.info(request, undated_notice(start))
        form.saved_records.append(obj)

    def own_rows_history(self, request: Any, record: Portfolio) -> QuerySet[Any]:
        return seen_former_terms([record.pk], request.user)

    @admin.display(description=_("management company"), ordering="manager__name")
    def managed_by(self, portfolio: Portfolio) -> Any:
        return portfolio.manager or _("The fund itself")

    @admin.display(description=_("bank of the main account"))
    def banked_with(self, portfolio: Portfolio) -> Any:
        return portfolio.bank or self.empty_value_display


@admin.register(Manager)
class ManagerAdmin(AuditedAdmin):
    fields = ["name"]
    search_fields = ["name"]
    empty_hint = _("Add each company that manages the fund's money. Loading portfolios adds them too.")

    def record_buttons(self, request: Any, record: Manager) -> Sequence[Button]:
        lists = (
            ("valuation.view_portfolio", _("Portfolios"), Portfolio, "work"),
            ("valuation.view_employee", _("Managers' users"), Employee, "badge"),
        )
        return [
            Button(label, admin_url(model, manager__id__exact=record.pk), icon)
            for permission, label, model, icon in lists
            if request.user.has_perm(permission)
        ]


@admin.register(Employee)
class EmployeeAdmin(AuditedAdmin):
    fields = ["user", "manager"]
    list_display = ["user", "manager"]
    list_filter = ["manager"]
    search_fields = ["user__username", "user__last_name", "manager__name"]
    empty_hint = _(
        "Give a user the role “Management company”, then say here which company. Until then they see nothing."
    )

    def get_queryset(self, request: Any) -> QuerySet[Employee]:
        return super().get_queryset(request).select_related("user", "manager")


@admin.register(Estate)
class EstateAdmin(LoadableAdmin):
    fields = ["code", "name"]
    list_display = list_display_links = search_fields = ["code", "name"]
    empty_hint = _("Add a property here, then enter its purchase among the operations, and its appraisal.")

    def record_buttons(self, request: Any, record: Estate) -> Sequence[Button]:
        buttons = []
        if request.user.has_perm("valuation.view_appraisal"):
            buttons.append(Button(_("Appraisals"), admin_url(Appraisal, estate__id__exact=record.pk), "request_quote"))
        if request.user.has_perm("valuation.prepare_appraisal"):
            buttons.append(Button(_("Enter an appraisal"), admin_url(Appraisal, "add", estate=record.pk), "add"))
        return buttons
