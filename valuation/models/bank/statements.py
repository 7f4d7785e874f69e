"""Bank statements, their payments, and what each payment was posted as."""

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.db.constraints import check, one_of
from core.db.fields import ExactField, choices_of
from core.models import Audited, Load
from core.presentation.formatting import at_least, day
from valuation.engine.bank.enums import Action, Leg
from valuation.models.bank.accounts import BankAccount
from valuation.models.nav.operations import Operation

ACTIONS = {
    Action.LINK: _("Already in the books"),
    Action.REDATE: _("Corrects the date"),
    Action.SETTLE: pgettext_lazy("payment", "Settles"),
    Action.REPAY: _("Repays with another sum"),
    Action.ENTER: _("New operation"),
    Action.SKIP: _("Nothing to post"),
}
LEGS = {
    Leg.ON_DATE: _("On the operation's date"),
    Leg.COUNTER: _("Into the other account"),
    Leg.PAID: _("On the day of payment"),
}


class BankStatement(Audited):
    """One account's balances over a run of days, as one file gave them."""

    account = models.ForeignKey(BankAccount, models.PROTECT, verbose_name=_("bank account"), related_name="statements")
    load = models.ForeignKey(Load, models.PROTECT, verbose_name=_("file"), related_name="+")
    first_day = models.DateField(_("first day"))
    last_day = models.DateField(_("last day"))
    opening = ExactField(_("balance at the start"))
    received = ExactField(_("money received"))
    spent = ExactField(_("money paid out"))
    closing = ExactField(_("balance at the end"))

    class Meta:
        verbose_name = _("bank statement")
        verbose_name_plural = _("bank statements")
        ordering = ["-last_day", "-id"]
        constraints = [
            check("bank_statement_days", Q(first_day__lte=F("last_day"))),
            check("bank_statement_totals", Q(closing=F("opening") + F("received") - F("spent"))),
        ]

    def __str__(self) -> str:
        days = dict.fromkeys((day(self.first_day), day(self.last_day)))
        return f"{self.account} · {' – '.join(days)}"


class BankPayment(models.Model):
    """A payment on an account, kept once however many statements have it. `statement` is the first that did."""

    account = models.ForeignKey(BankAccount, models.PROTECT, related_name="payments", db_index=False)
    statement = models.ForeignKey(BankStatement, models.CASCADE, related_name="+")
    date = models.DateField(_("date"))
    amount = ExactField(_("amount"))  # below zero if it was paid out
    kind = models.TextField()
    number = models.TextField()
    party_name = models.TextField()
    party_inn = models.TextField()
    party_account = models.TextField()
    purpose = models.TextField()

    class Meta:
        verbose_name = _("bank payment")
        verbose_name_plural = _("bank payments")
        ordering = ["date", "id"]
        default_permissions = ()
        indexes = [models.Index(fields=["account", "date"], name="bank_payment_by_date")]

    def __str__(self) -> str:
        return f"{self.kind} № {self.number} · {day(self.date)} · {at_least(self.amount, 2)}"


class BankPosting(Audited):
    """What a payment is in the books. It holds only while the books still have that movement of money.

    The movement is found by `reference`, which a replacement keeps and which an opening balance has too.
    """

    payment = models.OneToOneField(BankPayment, models.PROTECT, verbose_name=_("bank payment"), related_name="posting")
    action = models.CharField(_("posted as"), max_length=10, choices=choices_of(ACTIONS))
    reference = models.CharField(_("reference"), max_length=64, blank=True)
    leg = models.CharField(_("movement of money"), max_length=10, blank=True, choices=choices_of(LEGS))
    operation = models.ForeignKey(
        Operation, models.SET_NULL, verbose_name=_("operation"), null=True, blank=True, related_name="+"
    )

    class Meta:
        verbose_name = _("posting of a payment")
        verbose_name_plural = _("postings of payments")
        default_permissions = ["view"]
        constraints = [one_of("bank_posting_action", "action", Action), one_of("bank_posting_leg", "leg", ["", *Leg])]

    def __str__(self) -> str:
        return f"{self.get_action_display()} {self.reference}".strip()
