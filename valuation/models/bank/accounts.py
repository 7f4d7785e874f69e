"""The portfolios' account numbers, and the rules by which their payments are recognised."""

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from core.db.constraints import check, one_of
from core.db.fields import choices_of
from core.models import Audited
from market.engine.enums import ROUBLE
from market.models import Entity
from market.models.validators import validate_currency
from valuation.engine.bank.matching import PLAIN_TYPES
from valuation.engine.nav.operation_spec import CounterLeg, Direction
from valuation.engine.nav.operation_types import spec_of
from valuation.models import labels
from valuation.models.portfolios import Portfolio


class BankAccount(Audited):
    """An account number, tied to the account that it is in a portfolio's books."""

    number = models.CharField(
        _("account number"),
        max_length=34,
        unique=True,
        validators=[RegexValidator(r"\A[0-9A-Z]+\Z", _("Write only digits and capital Latin letters."))],
    )
    portfolio = models.ForeignKey(Portfolio, models.PROTECT, verbose_name=_("portfolio"), related_name="+")
    account = models.ForeignKey(
        Entity,
        models.PROTECT,
        verbose_name=_("account with"),
        null=True,
        blank=True,
        related_name="+",
        help_text=_("A bank or a broker. Blank: the portfolio's main account."),
    )
    currency = models.CharField(_("currency"), max_length=3, default=ROUBLE, validators=[validate_currency])

    class Meta:
        verbose_name = _("bank account")
        verbose_name_plural = _("bank accounts")
        ordering = ["number"]

    def __str__(self) -> str:
        return self.number

    @property
    def account_code(self) -> str:
        """The account as the engine names it."""
        return self.account.code if self.account else ""

    def clean(self) -> None:
        same = BankAccount.objects.filter(portfolio=self.portfolio_id, account=self.account_id, currency=self.currency)
        if self.pk and not same.filter(pk=self.pk).exists() and self.payments.exclude(posting=None).exists():
            raise ValidationError(_("Payments of this account have been posted. Undo those postings first."))


class PaymentRule(Audited):
    """The type of operation to propose for a payment that matches nothing in the books."""

    portfolio = models.ForeignKey(Portfolio, models.CASCADE, verbose_name=_("portfolio"), related_name="+")
    incoming = models.BooleanField(_("money comes in"), default=False)
    party_inn = models.CharField(_("the other party's INN"), max_length=12, blank=True)
    party_account = models.CharField(_("the other party's account"), max_length=34, blank=True)
    words = models.CharField(
        _("the purpose contains"),
        max_length=200,
        blank=True,
        help_text=_("A rule with such words goes before one without."),
    )
    type = models.CharField(
        _("type of operation"),
        max_length=20,
        choices=choices_of({each: labels.OPERATION_TYPES[each] for each in PLAIN_TYPES}),
    )
    party = models.ForeignKey(
        Entity,
        models.PROTECT,
        verbose_name=_("counterparty"),
        null=True,
        blank=True,
        related_name="+",
        help_text=_("For a transfer, the other account's bank or broker. Blank: the main account."),
    )

    class Meta:
        verbose_name = _("payment rule")
        verbose_name_plural = _("payment rules")
        ordering = ["portfolio_id", "id"]
        constraints = [
            models.UniqueConstraint(
                fields=["portfolio", "incoming", "party_inn", "party_account", "words"],
                name="payment_rule_once",
                violation_error_message=_("The portfolio already has a rule with these conditions."),
            ),
            one_of("payment_rule_type", "type", PLAIN_TYPES),
            check(
                "payment_rule_condition",
                ~Q(party_inn="", party_account="", words=""),
                _("Give an INN, an account or words of the purpose."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.words or self.party_account or self.party_inn} → {self.get_type_display()}"

    def clean(self) -> None:
        if self.type not in PLAIN_TYPES or (spec := spec_of(self.type)).counter_leg == CounterLeg.TRANSFER:
            return
        if self.incoming != (spec.money == Direction.IN):
            raise ValidationError({"type": _("In an operation of this type, money moves the other way.")})
