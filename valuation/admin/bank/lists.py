"""The lists of bank statements, bank accounts and payment rules."""

from collections.abc import Sequence
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from core.admin import AuditedAdmin, Button, ModelAdmin, ReadOnlyAdmin, Route, admin_url, badge, number_column
from core.admin.audited import HistoryPage
from core.presentation.formatting import at_least, day
from valuation.admin.bank import statement_page, upload
from valuation.models import BankAccount, BankStatement, PaymentRule
from valuation.selectors.bank.access import for_the_fund
from valuation.selectors.bank.postings import PostedPayments
from valuation.services.bank.statements import UPLOAD


class FundAdmin(ModelAdmin):
    def get_queryset(self, request: Any) -> QuerySet[Any]:
        return for_the_fund(super().get_queryset(request), request.user)

    def get_history(self, request: Any) -> QuerySet[Any]:
        return for_the_fund(super().get_history(request), request.user)


@admin.register(BankStatement)
class BankStatementAdmin(FundAdmin, ReadOnlyAdmin):
    routes = [
        Route("upload/", upload.UploadPage, "upload"),
        Route("changes/", HistoryPage, "changes"),
        Route("<int:pk>/change/", statement_page.StatementPage, "change"),
        Route("<int:pk>/file/", statement_page.FileDownload, "file"),
        Route("<int:pk>/undo/", statement_page.UndoPage, "undo"),
        Route("<int:pk>/delete/", statement_page.DeletePage, "delete"),
    ]
    list_display = [
        *("days", "number", "portfolio"),
        number_column("closing", _("balance at the end"), lambda value: at_least(value, 2)),
        "state",
    ]
    list_display_links = ["days", "number"]
    list_filter = ["account"]
    list_select_related = ["account__portfolio"]
    search_fields = ["account__number", "account__portfolio__code", "account__portfolio__name"]
    empty_hint = _("Upload the file that your bank exports for 1C. Nothing is posted until you confirm it.")

    def get_changelist_instance(self, request: HttpRequest) -> Any:
        changelist = super().get_changelist_instance(request)
        posted = PostedPayments.around(list(changelist.result_list))
        for record in changelist.result_list:
            record.open_count = len(posted.open_in(record))
        return changelist

    def list_buttons(self, request: Any) -> Sequence[Button]:
        sending = Button(upload.UploadPage.title, admin_url(BankStatement, "upload"), "upload_file", "primary")
        return [
            *([sending] if request.user.has_perm(UPLOAD) else []),
            Button(_("Bank accounts"), admin_url(BankAccount), "account_balance_wallet"),
            Button(_("Payment rules"), admin_url(PaymentRule), "rule"),
            Button(HistoryPage.title, admin_url(BankStatement, "changes"), "history"),
        ]

    @admin.display(description=_("date"), ordering="last_day")
    def days(self, record: BankStatement) -> str:
        return " – ".join(dict.fromkeys((day(record.first_day), day(record.last_day))))

    @admin.display(description=_("account number"), ordering="account__number")
    def number(self, record: BankStatement) -> str:
        return f"{record.account} {record.account.currency}"

    @admin.display(description=_("portfolio"), ordering="account__portfolio__code")
    def portfolio(self, record: BankStatement) -> str:
        return str(record.account.portfolio)

    @admin.display(description=_("status"))
    def state(self, record: Any) -> str:
        if record.open_count:
            return badge(_("To post: %(count)s") % {"count": record.open_count}, "warning")
        return badge(_("All posted"), "success")


@admin.register(BankAccount)
class BankAccountAdmin(FundAdmin, AuditedAdmin):
    fields = ["number", "portfolio", "account", "currency"]
    list_display = ["number", "portfolio", "account", "currency"]
    list_select_related = ["portfolio", "account"]
    search_fields = ["number", "portfolio__code", "portfolio__name"]
    autocomplete_fields = ["account"]
    empty_hint = _("You are asked whose account a number is when its first statement is uploaded.")

    def get_readonly_fields(self, request: Any, obj: Any = None) -> list[str]:
        return ["number"] if obj else []


@admin.register(PaymentRule)
class PaymentRuleAdmin(FundAdmin, AuditedAdmin):
    fields = ["portfolio", "incoming", "party_inn", "party_account", "words", "type", "party"]
    list_display = ["type", "portfolio", "incoming", "party_inn", "party_account", "words", "party"]
    list_filter = ["portfolio", "type"]
    list_select_related = ["portfolio", "party"]
    search_fields = ["party_inn", "party_account", "words"]
    autocomplete_fields = ["party"]
    empty_hint = _("A rule is added when you post a payment as a new operation with “Remember” ticked.")
