"""The opening balances from which a portfolio starts, and the NAV that its former system gave."""

from typing import Any, Self

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.db.constraints import append_only, check, one_of
from core.db.fields import ExactField, choices_of
from core.db.option_fields import count_field
from core.models import Audited, Loaded
from core.presentation.formatting import day
from market.engine.enums import ROUBLE
from market.models import Entity, Security
from market.models.validators import validate_currency
from valuation.engine.nav.balances import ITEM_SPECS, BalanceItem, ItemSpec
from valuation.engine.nav.enums import CHOSEN_MEASURES
from valuation.models import labels
from valuation.models.nav.locks import SEALED_BALANCE
from valuation.models.nav.navs import Nav
from valuation.models.portfolios import Estate, Portfolio

BALANCE_ITEMS = {
    BalanceItem.CASH: pgettext_lazy("balance", "Cash"),
    BalanceItem.SECURITY: pgettext_lazy("balance", "Security"),
    BalanceItem.PROPERTY: pgettext_lazy("balance", "Real estate"),
    BalanceItem.DEPOSIT: pgettext_lazy("balance", "Deposit"),
    BalanceItem.REPO_LEND: pgettext_lazy("balance", "Repo: money lent"),
    BalanceItem.REPO_BORROW: pgettext_lazy("balance", "Repo: money borrowed"),
    BalanceItem.COUPON: pgettext_lazy("balance", "Coupon due"),
    BalanceItem.PRINCIPAL: pgettext_lazy("balance", "Principal due"),
    BalanceItem.REDEMPTION: pgettext_lazy("balance", "Due on a put, a buy-back or a fraction"),
    BalanceItem.DIVIDEND: pgettext_lazy("balance", "Dividend due"),
    BalanceItem.ENTITLEMENT: pgettext_lazy("balance", "Bonds held on a record date"),
    BalanceItem.DEPOSIT_INTEREST: pgettext_lazy("balance", "Interest due on a deposit"),
    BalanceItem.EARLY_INCOME: pgettext_lazy("balance", "Income received early"),
    BalanceItem.SALE: pgettext_lazy("balance", "Unsettled sale"),
    BalanceItem.INTEREST: pgettext_lazy("balance", "Interest due on an account"),
    BalanceItem.PREPAYMENT: pgettext_lazy("balance", "Prepayment"),
    BalanceItem.CLAIM: pgettext_lazy("balance", "Other claim"),
    BalanceItem.PURCHASE: pgettext_lazy("balance", "Unsettled purchase"),
    BalanceItem.ADVANCE: pgettext_lazy("balance", "Advance received"),
    BalanceItem.FEE: pgettext_lazy("balance", "Fee owed"),
    BalanceItem.TAX: pgettext_lazy("balance", "Tax owed"),
    BalanceItem.PAYOUT: pgettext_lazy("balance", "Payout owed"),
    BalanceItem.DEBT: pgettext_lazy("balance", "Other debt"),
}
_ABOVE_ZERO = _("The value must be above zero.")


def _optional(model: type[models.Model], label: Any, **options: Any) -> Any:
    return models.ForeignKey(
        model, models.PROTECT, verbose_name=label, null=True, blank=True, related_name="+", **options
    )


class OpeningBalanceQuerySet(models.QuerySet["OpeningBalance"]):
    def effective(self) -> Self:
        """Leave out reversed balances, which count on no date."""
        return self.filter(reversed_at=None)


class OpeningBalance(Audited, Loaded):
    """One thing that a portfolio held or owed at the end of the day on which it moved in.

    Its fields are given by its item's `spec`. It is a fact that users state, unlike the cache in `StoredOpening`.
    """

    portfolio = models.ForeignKey(
        Portfolio, models.PROTECT, verbose_name=_("portfolio"), related_name="opening_balances"
    )
    reference = models.CharField(_("reference"), max_length=64)
    date = models.DateField(_("at the end of"), help_text=_("The same day for all of a portfolio's balances."))
    item = models.CharField(pgettext_lazy("balance", "item"), max_length=20, choices=choices_of(BALANCE_ITEMS))
    amount = ExactField(_("amount"))
    currency = models.CharField(_("currency"), max_length=3, default=ROUBLE, validators=[validate_currency])
    security = _optional(Security, _("security"))
    quantity = ExactField(_("quantity"), null=True, blank=True)
    counterparty = _optional(Entity, _("counterparty"))
    opened = models.DateField(_("bought, placed or arose on"), null=True, blank=True)
    due = models.DateField(_("due on"), null=True, blank=True)
    paid = models.DateField(_("paid or returned on"), null=True, blank=True, help_text=_("Blank: not yet."))
    rate = ExactField(_("rate, percent"), null=True, blank=True)
    account = _optional(
        Entity, _("account with"), help_text=_("A bank or a broker. Blank: the portfolio's main account.")
    )
    measure = models.CharField(
        _("measured at"),
        max_length=15,
        blank=True,
        choices=choices_of(labels.OPERATION_MEASURES),
        help_text=_("Blank: a security at fair value, a deposit at amortised cost."),
    )
    bought = ExactField(
        _("quantity bought"), null=True, blank=True, help_text=_("If the cost is that of a lot since partly sold.")
    )
    interest_months = count_field(
        _("interest is paid every, months"), 1, 120, null=True, blank=True, help_text=_("Blank: at the end.")
    )
    subordinated = models.BooleanField(_("subordinated deposit"), default=False)
    assigned = models.DateField(_("assigned to the fund on"), null=True, blank=True)
    principal = ExactField(_("principal of an assigned deposit"), null=True, blank=True)
    returned = ExactField(
        _("sum returned"), null=True, blank=True, help_text=_("If it is not the agreed one, as on early repayment.")
    )
    deposit = models.CharField(_("reference of the deposit"), max_length=64, blank=True)
    estate = _optional(Estate, _("property"))
    number = count_field(
        _("number of the dividend"), 1, 99, null=True, blank=True, help_text=_("If its record date has several.")
    )
    note = models.TextField(_("note"), blank=True)
    reversed_at = models.DateTimeField(_("reversed"), null=True, blank=True, editable=False)

    objects = OpeningBalanceQuerySet.as_manager()

    class Meta:
        verbose_name = _("opening balance")
        verbose_name_plural = _("opening balances")
        ordering = ["portfolio__code", "reference", "id"]
        triggers = [SEALED_BALANCE]
        constraints = [
            models.UniqueConstraint(
                fields=["portfolio", "reference"],
                condition=Q(reversed_at=None),
                name="balance_reference",
                violation_error_message=_("The portfolio already has an opening balance with this reference."),
            ),
            one_of("balance_item", "item", BalanceItem),
            one_of("balance_measure", "measure", ["", *CHOSEN_MEASURES]),
            check("balance_amount", Q(amount__gte=0) | Q(item=BalanceItem.CASH.value), _("It cannot be negative.")),
            check("balance_quantity", Q(quantity__gt=0), _ABOVE_ZERO),
            check("balance_bought", Q(bought__gte=F("quantity")), _("It cannot be less than the quantity left.")),
            check("balance_principal", Q(principal__gt=0), _ABOVE_ZERO),
            check("balance_returned", Q(returned__gte=0), _("It cannot be negative.")),
            check("balance_opened", Q(opened__lte=F("date")), _("It cannot be after the day of the balances.")),
            check("balance_assigned", Q(assigned__lte=F("date")), _("It cannot be after the day of the balances.")),
        ]

    def __str__(self) -> str:
        return self.reference

    @property
    def spec(self) -> ItemSpec:
        return ITEM_SPECS[self.item]


class BalanceSeal(models.Model):
    """The first approved NAV that rested on an opening balance. From then on it is reversed rather than edited."""

    balance = models.OneToOneField(
        OpeningBalance, models.PROTECT, verbose_name=_("opening balance"), primary_key=True, related_name="seal"
    )
    nav = models.ForeignKey(Nav, models.PROTECT, verbose_name=_("net asset value"), related_name="+")

    class Meta:
        verbose_name = _("use in an approved NAV")
        verbose_name_plural = _("uses in approved NAVs")
        default_permissions = ()
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.balance} · {self.nav}"


class FormerNav(Audited):
    """A portfolio's NAV as the fund's former system gave it, to set the first NAV against. It changes no figure."""

    portfolio = models.OneToOneField(Portfolio, models.PROTECT, verbose_name=_("portfolio"), related_name="former_nav")
    date = models.DateField(_("date"))
    value = ExactField(_("NAV in the old system, RUB"))

    class Meta:
        verbose_name = _("NAV in the old system")
        verbose_name_plural = _("NAVs in the old system")
        ordering = ["portfolio__code"]

    def __str__(self) -> str:
        return f"{self.portfolio} · {day(self.date)}"
