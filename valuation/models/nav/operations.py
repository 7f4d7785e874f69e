"""Portfolios' operations, with the constraints that their types' specifications imply."""

import datetime
from collections.abc import Iterable
from typing import Any, Self

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from core.db.constraints import check, one_of
from core.db.fields import ExactField, choices_of
from core.db.option_fields import count_field
from core.models import Audited, Loaded
from market.engine.enums import ROUBLE
from market.models import Entity, Security
from market.models.validators import validate_currency
from valuation.engine.nav.enums import CHOSEN_MEASURES, Measure
from valuation.engine.nav.operation_spec import (
    CounterLeg,
    Direction,
    OperationSpec,
)
from valuation.engine.nav.operation_types import (
    LOANS,
    OperationType,
    spec_of,
    types_where,
)
from valuation.models import labels
from valuation.models.nav.locks import REVERSED_NOT_EDITED
from valuation.models.portfolios import Estate, Portfolio


def _party(label: Any, **options: Any) -> Any:
    return models.ForeignKey(
        Entity, models.PROTECT, verbose_name=label, null=True, blank=True, related_name="+", db_index=False, **options
    )


def _of(types: Iterable[OperationType]) -> Q:
    return Q(type__in=[each.value for each in types])


def _needs(name: str, types: Iterable[OperationType], condition: Q, message: Any) -> models.CheckConstraint:
    return check(f"operation_{name}", ~_of(types) | condition, message)


def _requiring(field: str) -> list[OperationType]:
    """Return the types that require a field: acquisitions, disposals, then the rest, as the migrations list them."""
    types = types_where(lambda spec: field in spec.required)
    return sorted(types, key=lambda each: list(Direction).index(spec_of(each).securities))


_ACQUISITIONS = types_where(lambda spec: spec.securities == Direction.IN)
_TRADES = (*_ACQUISITIONS, *types_where(lambda spec: spec.securities == Direction.OUT))
_LOANS_AT_FAIR_VALUE = types_where(lambda spec: spec.is_loan and Measure.FAIR_VALUE in spec.measures)
BEGINS_EARLY = Q(paid__lt=F("date")) | Q(registered__lt=F("date"))


class OperationQuerySet(models.QuerySet["Operation"]):
    def effective(self) -> Self:
        """Leave out reversed operations, which count on no date."""
        return self.filter(reversed_at=None)

    def begun_by(self, day: datetime.date) -> Self:
        return self.filter(Q(date__lte=day) | Q(paid__lte=day) | Q(registered__lte=day))


class Operation(Audited, Loaded):
    """One entry in a portfolio's books, whose fields and effects are given by its type's `spec`."""

    portfolio = models.ForeignKey(
        Portfolio, models.PROTECT, verbose_name=_("portfolio"), related_name="operations", db_index=False
    )
    reference = models.CharField(_("reference"), max_length=64)
    date = models.DateField(_("date"))
    type = models.CharField(_("type"), max_length=20, choices=choices_of(labels.OPERATION_TYPES))
    amount = ExactField(_("amount"))
    currency = models.CharField(_("currency"), max_length=3, default=ROUBLE, validators=[validate_currency])
    security = models.ForeignKey(
        Security, models.PROTECT, verbose_name=_("security"), null=True, blank=True, related_name="+"
    )
    quantity = ExactField(_("quantity"), null=True, blank=True)
    price = ExactField(
        _("price"), null=True, blank=True, help_text=_("Of one unit. A bond's is in percent of its face on the date.")
    )
    accrued = ExactField(_("accrued interest"), null=True, blank=True, help_text=_("For the whole trade."))
    commission = ExactField(
        _("commission"), null=True, blank=True, help_text=_("It adds to a purchase's sum, and comes off a sale's.")
    )
    trade_number = models.CharField(
        _("trade number"),
        max_length=40,
        blank=True,
        help_text=_("The exchange's. A register or a broker's report will not add this trade again."),
    )
    counterparty = _party(_("counterparty"))
    due = models.DateField(_("due on"), null=True, blank=True)
    paid = models.DateField(_("money moved on"), null=True, blank=True, help_text=_("Blank: not yet."))
    rate = ExactField(_("rate, percent"), null=True, blank=True)
    account = _party(_("account with"), help_text=_("A bank or a broker. Blank: the portfolio's main account."))
    to_account = _party(_("to the account with"))
    counter_amount = ExactField(
        _("amount in the other currency"),
        null=True,
        blank=True,
        help_text=_("What an exchange buys, or what income settles in the security's own currency."),
    )
    counter_currency = models.CharField(_("currency bought"), max_length=3, blank=True, validators=[validate_currency])
    measure = models.CharField(
        _("measured at"),
        max_length=15,
        blank=True,
        choices=choices_of(labels.OPERATION_MEASURES),
        help_text=_("Blank: a security at fair value, a deposit at amortised cost."),
    )
    interest_months = count_field(
        _("interest is paid every, months"), 1, 120, null=True, blank=True, help_text=_("Blank: at the end.")
    )
    principal = ExactField(_("principal of an assigned deposit"), null=True, blank=True)
    opened = models.DateField(_("an assigned deposit was placed on"), null=True, blank=True)
    returned = ExactField(
        _("sum returned"), null=True, blank=True, help_text=_("If it is not the agreed one, as on early repayment.")
    )
    subordinated = models.BooleanField(
        _("subordinated deposit"),
        default=False,
        help_text=_("At fair value, it takes the premium that the fund has approved for the bank."),
    )
    deposit = models.CharField(_("reference of the deposit"), max_length=64, blank=True)
    estate = models.ForeignKey(
        Estate, models.PROTECT, verbose_name=_("property"), null=True, blank=True, related_name="+"
    )
    registered = models.DateField(_("state registration"), null=True, blank=True)
    note = models.TextField(_("note"), blank=True)
    reversed_at = models.DateTimeField(_("reversed"), null=True, blank=True, editable=False)
    replaces = models.OneToOneField(
        "self",
        models.PROTECT,
        verbose_name=_("replaces"),
        null=True,
        blank=True,
        editable=False,
        related_name="replacement",
    )

    objects = OperationQuerySet.as_manager()

    class Meta:
        verbose_name = _("operation")
        verbose_name_plural = _("operations")
        ordering = ["-date", "-id"]
        indexes = [
            models.Index(fields=["portfolio", "date"], name="operation_by_date"),
            models.Index(fields=["date", "id"], name="operation_in_order"),
            models.Index(fields=["portfolio"], condition=BEGINS_EARLY, name="operation_begins_early"),
            models.Index(fields=["currency"], condition=~Q(currency=ROUBLE), name="operation_in_currency"),
        ]
        triggers = [REVERSED_NOT_EDITED]
        constraints = [
            models.UniqueConstraint(
                fields=["portfolio", "reference"],
                condition=Q(reversed_at=None),
                name="operation_once",
                violation_error_message=_("The portfolio already has an operation with this reference."),
            ),
            one_of("operation_type", "type", OperationType),
            one_of("operation_measure", "measure", ["", *CHOSEN_MEASURES]),
            check("operation_amount", Q(amount__gte=0), _("It cannot be negative.")),
            check("operation_quantity", Q(quantity__gt=0), _("The value must be above zero.")),
            check("operation_price", Q(price__gt=0), _("The value must be above zero.")),
            check("operation_accrued", Q(accrued__gte=0), _("It cannot be negative.")),
            check("operation_commission", Q(commission__gte=0), _("It cannot be negative.")),
            check("operation_counter", Q(counter_amount__gt=0), _("The value must be above zero.")),
            check("operation_principal", Q(principal__gt=0), _("The value must be above zero.")),
            check("operation_returned", Q(returned__gte=0), _("It cannot be negative.")),
            check("operation_opened", Q(opened__lte=F("date")), _("It cannot be after the operation's date.")),
            _needs(
                "security",
                _requiring("security"),
                Q(security__isnull=False),
                _("A trade, a delivery or income names its security."),
            ),
            _needs(
                "units", _requiring("quantity"), Q(quantity__isnull=False), _("A trade or a delivery needs a quantity.")
            ),
            _needs("rate", _requiring("rate"), Q(rate__isnull=False), _("A deposit or a repo needs its rate.")),
            _needs(
                "term",
                LOANS,
                Q(due__isnull=False, due__gt=F("date")),
                _("A deposit or a repo needs a due date after its own."),
            ),
            _needs("repaid", LOANS, Q(paid__gte=F("date")), _("Money cannot come back before it was lent.")),
            check(
                "operation_cost",
                Q(amount__gt=0) | ~_of(LOANS) & ~(_of(_ACQUISITIONS) & Q(measure=Measure.AMORTISED_COST.value)),
                _("The value must be above zero."),
            ),
            check(
                "operation_measured",
                Q(measure="")
                | _of(_TRADES)
                | Q(measure=Measure.AMORTISED_COST.value) & _of(LOANS)
                | Q(measure=Measure.FAIR_VALUE.value, currency=ROUBLE, counterparty__isnull=False)
                & _of(_LOANS_AT_FAIR_VALUE),
                _("Only a security, or a rouble deposit at a named bank, may be measured in this way."),
            ),
            _needs(
                "exchange",
                types_where(lambda spec: spec.counter_leg == CounterLeg.EXCHANGE),
                Q(counter_amount__isnull=False) & ~Q(counter_currency="") & ~Q(counter_currency=F("currency")),
                _("An exchange gives the amount and the currency bought."),
            ),
            _needs(
                "transfer",
                types_where(lambda spec: spec.counter_leg == CounterLeg.TRANSFER),
                (Q(account=None) ^ Q(to_account=None)) | Q(account__isnull=False) & ~Q(account=F("to_account")),
                _("A transfer goes between two different accounts."),
            ),
            _needs(
                "deposit",
                _requiring("deposit"),
                ~Q(deposit=""),
                _("Name the deposit that the interest is on."),
            ),
            _needs(
                "estate",
                _requiring("estate"),
                Q(estate__isnull=False),
                _("A purchase or a sale of real estate names the property."),
            ),
        ]

    def __str__(self) -> str:
        return self.reference

    @property
    def spec(self) -> OperationSpec:
        return spec_of(self.type)

    @property
    def is_effective(self) -> bool:
        """Whether it is in the books: neither reversed nor just deleted."""
        return self.pk is not None and not self.reversed_at

    @property
    def begins(self) -> datetime.date:
        """The first day whose NAV it bears on."""
        return min(filter(None, (self.date, self.paid, self.registered)))
