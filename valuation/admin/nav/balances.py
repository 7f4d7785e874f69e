"""The list of opening balances, and the page of one."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from django.contrib import admin
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from core.admin import Button, Page, ReadOnlyAdmin, Route, admin_url, badge, number_column
from core.admin.audited import HistoryPage
from core.admin.columns import figure_column
from core.admin.uploads import upload_button
from core.history import diffs
from core.presentation import formatting
from core.validation.warnings import warnings_about
from valuation.admin.access import PortfolioAdminMixin
from valuation.admin.nav import balance_editing as writing
from valuation.admin.nav import moving_in
from valuation.models import Nav, OpeningBalance
from valuation.selectors.access import seen
from valuation.selectors.nav.balance_locks import INPUT_FIELDS
from valuation.selectors.source_documents import payments_settling

_MONEY = ("amount", "principal", "returned")


def _shown(field: Any, value: Any) -> Any:
    if field.name in _MONEY:
        return formatting.at_least(value, 2)
    return _("Yes") if value is True else dict(field.flatchoices).get(value) or formatting.value_text(value)


def _state_badge(balance: OpeningBalance) -> str:
    if balance.reversed_at:
        return badge(_("Reversed"), "danger")
    return badge(_("In an approved NAV"), "success") if hasattr(balance, "seal") else badge(_("Editable"))


def _money(balance: OpeningBalance) -> str:
    return f"{formatting.at_least(balance.amount, 2)} {balance.currency}"


class BalancePage(Page):
    template_name = "valuation/moving_in/balance.html"

    def get_title(self) -> str:
        return f"{self.object.get_item_display()} · {self.object}"

    def get_buttons(self) -> Sequence[Button]:
        balance = self.object
        if not self.actor.has_perm(writing.CHANGE):
            return []
        buttons = [Button(_("Enter another"), admin_url(OpeningBalance, "add", portfolio=balance.portfolio_id), "add")]
        if balance.reversed_at:
            return buttons
        if "paid" in balance.spec.fields and not balance.paid:
            buttons.append(Button(writing.payment_label(balance), admin_url(balance, "pay"), "payments", "primary"))
        if hasattr(balance, "seal"):
            buttons.append(Button(writing.ReplacePage.submit_label, admin_url(balance, "replace"), "edit"))
            return [*buttons, Button(writing.ReversePage.submit_label, admin_url(balance, "reverse"), "undo")]
        buttons.append(Button(_("Edit"), admin_url(balance, "edit"), "edit"))
        return [*buttons, Button(_("Delete"), admin_url(balance, "delete"), "delete")]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        balance = self.object
        versions = self.model_admin.get_history(self.request).filter(id=balance.pk).select_related("history_user")
        page, navs = Paginator(versions, 100).page(1), seen(Nav.objects.for_lists(), self.actor)
        return super().get_context_data(
            state=_state_badge(balance),
            facts=list(self._facts()),
            warnings=warnings_about([balance]),
            first_nav=navs.filter(pk=balance.seal.nav_id).first() if hasattr(balance, "seal") else None,
            payments=payments_settling(balance) if self.actor.has_perm("valuation.view_bankstatement") else (),
            page=page,
            entries=diffs.entries(list(page)),
            **kwargs,
        )

    def _facts(self) -> Iterator[tuple[Any, Any]]:
        for name in INPUT_FIELDS:
            field, value = self.object._meta.get_field(name), getattr(self.object, name)
            if value not in (None, "") and value is not False:
                yield capfirst(field.verbose_name), _shown(field, value)


@admin.register(OpeningBalance)
class OpeningBalanceAdmin(PortfolioAdminMixin, ReadOnlyAdmin):
    list_display = [
        *("reference", "portfolio_code", "dated", "item", "about", number_column("quantity", _("quantity"))),
        figure_column("amount", _("amount"), _money, ordering="amount"),
        *("payment", "state"),
    ]
    list_filter = ["portfolio", "item"]
    search_fields = ["reference", "note", "security__code", "security__name", "counterparty__name", "estate__code"]
    empty_hint = _("A portfolio that existed before can start from what it held and owed at the end of one day.")
    routes = [
        *moving_in.ROUTES,
        Route("add/", writing.EnterPage, "add"),
        Route("changes/", HistoryPage, "changes"),
        Route("<int:pk>/change/", BalancePage, "change"),
        Route("<int:pk>/history/", HistoryPage, "history"),
        Route("<int:pk>/edit/", writing.EditPage, "edit"),
        Route("<int:pk>/pay/", writing.PaymentPage, "pay"),
        Route("<int:pk>/reverse/", writing.ReversePage, "reverse"),
        Route("<int:pk>/replace/", writing.ReplacePage, "replace"),
        Route("<int:pk>/delete/", writing.DeletePage, "delete"),
    ]

    def get_queryset(self, request: Any) -> QuerySet[OpeningBalance]:
        related = ("portfolio", "security", "counterparty", "account", "estate", "seal")
        return super().get_queryset(request).select_related(*related)

    def list_buttons(self, request: Any) -> Sequence[Button]:
        changes = Button(HistoryPage.title, admin_url(OpeningBalance, "changes"), "history")
        if not request.user.has_perm(writing.ADD):
            return [changes]
        url = admin_url(OpeningBalance, "add", portfolio=request.GET.get("portfolio__id__exact", ""))
        enter = Button(writing.ChooseItemPage.title, url, "add", "primary")
        return [enter, replace(upload_button(), style="plain"), moving_in.guide_button(), changes]

    @admin.display(description=_("date"), ordering="date")
    def dated(self, balance: OpeningBalance) -> str:
        return formatting.day(balance.date)

    @admin.display(description=_("portfolio"), ordering="portfolio__code")
    def portfolio_code(self, balance: OpeningBalance) -> str:
        return balance.portfolio.code

    @admin.display(description=_("subject"))
    def about(self, balance: OpeningBalance) -> str:
        if balance.security:
            return balance.security.code
        return str(balance.estate or balance.counterparty or balance.account or balance.deposit or formatting.NOTHING)

    @admin.display(description=_("payment"), ordering="paid")
    def payment(self, balance: OpeningBalance) -> str:
        return formatting.day(balance.paid)

    @admin.display(description=_("status"))
    def state(self, balance: OpeningBalance) -> str:
        return _state_badge(balance)
