"""Corporate actions and credit events."""

from collections.abc import Iterator
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from core.db.constraints import check, one_of
from core.db.fields import ExactField, RatioField, choices_of, stands_for_fraction
from core.models import Audited, Loaded
from core.presentation.formatting import day
from market.engine.enums import DECIDED_EVENTS, FINAL_EVENTS, RATIO_EVENTS, SECURITY_EVENTS, EventType
from market.models import labels
from market.models.entities import Entity
from market.models.securities import Security
from market.models.validators import validate_currency

NEEDS_APPROVAL = _("An exclusion or a price freeze needs approval: enter it under Indices, as an extraordinary change.")
# In percent of face. Beyond these it is a sum for one bond, or a fraction of the face.
LEAST_CALL_PRICE, MOST_CALL_PRICE = 10, 200

_OF_A_SECURITY = Q(type__in=[event.value for event in SECURITY_EVENTS])
_FINAL = Q(type__in=[event.value for event in FINAL_EVENTS])
_CONVERSION = Q(type=EventType.CONVERSION.value)


class Event(Audited, Loaded):
    """A corporate action of a security, or a credit event of an entity.

    With an end, it is open through the day before `until`.
    """

    type = models.CharField(_("type"), max_length=30, choices=choices_of(labels.EVENT_TYPES))
    security = models.ForeignKey(
        Security, models.PROTECT, verbose_name=_("security"), null=True, blank=True, related_name="events"
    )
    entity = models.ForeignKey(
        Entity, models.PROTECT, verbose_name=_("organisation"), null=True, blank=True, related_name="events"
    )
    date = models.DateField(_("date"), help_text=_("For a dividend or income on units: the record date."))
    until = models.DateField(_("until"), null=True, blank=True)
    value = RatioField(
        _("value"),
        null=True,
        blank=True,
        help_text=_(
            "A split or a conversion: new units per old one, such as 10 or 1/3. A dividend: per share. "
            "A call: the price in percent of face, without interest. A price freeze: the new quantity."
        ),
    )
    successor = models.ForeignKey(
        Security,
        models.PROTECT,
        verbose_name=_("converted into"),
        null=True,
        blank=True,
        related_name="conversions_into",
        help_text=_("For a conversion or a merger: the security that holders receive."),
    )
    fraction_price = ExactField(
        _("price for fractions"),
        null=True,
        blank=True,
        help_text=_("For a conversion: the price of a whole new unit, in its currency, at which a fraction is paid."),
    )
    currency = models.CharField(
        _("currency"),
        max_length=3,
        blank=True,
        default="",
        db_default="",
        validators=[validate_currency],
        help_text=_("For a dividend. Blank: the security's own."),
    )
    number = models.PositiveSmallIntegerField(
        _("number on its date"),
        default=1,
        db_default=1,
        help_text=_("Tells apart the dividends that share a record date: 1, 2 and so on."),
    )
    withheld = ExactField(
        _("tax withheld, percent"),
        null=True,
        blank=True,
        help_text=_("For a dividend that comes net of tax. Give its value before the tax."),
    )
    ex_date = models.DateField(
        _("ex-dividend date"),
        null=True,
        blank=True,
        help_text=_("For a foreign share, if the valuation rules recognise its dividend on that day."),
    )
    notice_date = models.DateField(
        _("due date in the notice"),
        null=True,
        blank=True,
        help_text=_("For income on a Russian fund's units, which is recognised on that day. Blank: the record date."),
    )
    decided_on = models.DateField(_("decided on"), null=True, blank=True, help_text=_("For an exclusion."))
    keeps_divisor = models.BooleanField(
        _("ends with no divisor adjustment"),
        default=False,
        help_text=_("For the price freeze of a company that takes in a part of another constituent."),
    )

    class Meta:
        verbose_name = _("event")
        verbose_name_plural = _("events")
        constraints = [
            one_of("event_type", "type", EventType),
            models.UniqueConstraint(
                fields=["type", "security", "entity", "date", "number"],
                nulls_distinct=False,
                name="event_once",
                violation_error_message=_(
                    "This event is already recorded. Give a further dividend of the same date the next number."
                ),
            ),
            check(
                "event_subject",
                _OF_A_SECURITY & Q(security__isnull=False, entity=None)
                | ~_OF_A_SECURITY & Q(entity__isnull=False, security=None),
                _("A corporate action names a security, and a credit event an organisation."),
            ),
            check("event_dates", Q(until__gt=F("date")), _("It must end after the day that it starts.")),
            check("event_value", Q(value__gt=0), _("The value must be above zero.")),
            check(
                "event_withheld",
                Q(withheld=None) | Q(type=EventType.DIVIDEND.value, withheld__gte=0, withheld__lt=100),
                _("Tax is withheld only from a dividend, and is under 100 percent."),
            ),
            check(
                "event_income_dates",
                Q(ex_date=None, notice_date=None) | Q(type=EventType.DIVIDEND.value),
                _("Only a dividend has an ex-dividend date or a due date in a notice."),
            ),
            check(
                "event_currency",
                Q(currency="") | Q(type=EventType.DIVIDEND.value),
                _("Only a dividend has a currency."),
            ),
            check(
                "event_number",
                Q(number=1) | Q(type=EventType.DIVIDEND.value, number__gt=1),
                _("The number is 1, except for a further dividend of the same date."),
            ),
            check(
                "event_needs_value",
                ~Q(type__in=[EventType.SPLIT.value, EventType.DIVIDEND.value]) | Q(value__isnull=False),
                _("A split or a dividend needs a value."),
            ),
            check(
                "event_final_value",
                ~_FINAL | Q(value__isnull=False),
                _("A conversion needs its ratio, and a call its price in percent of face."),
            ),
            check(
                "event_successor",
                _CONVERSION & Q(successor__isnull=False) & ~Q(successor=F("security"))
                | ~_CONVERSION & Q(successor=None),
                _("A conversion, and no other event, names another security that holders receive."),
            ),
            check(
                "event_fraction_price",
                Q(fraction_price=None) | _CONVERSION & Q(fraction_price__gte=0),
                _("Only a conversion has a price for fractions, and it cannot be negative."),
            ),
            models.UniqueConstraint(
                fields=["security"],
                condition=_FINAL,
                name="event_ends_once",
                violation_error_message=_("This security already has a call or a conversion. Correct that one."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.get_type_display()} · {self.security or self.entity} · {day(self.date)}"

    def clean(self) -> None:
        if faults := dict(self.faults()):
            raise ValidationError(faults)

    def faults(self) -> Iterator[tuple[str, Any]]:
        """Yield each field that is wrong in a way that no constraint can see, with the reason."""
        if self.type not in RATIO_EVENTS and stands_for_fraction(self.value):
            yield "value", _("Only a ratio may be a fraction. Write this as a decimal.")
        if self.type == EventType.CALL and self.security and not self.security.is_bond:
            yield "security", _("This can happen only to a bond.")
        if self.type == EventType.CALL and self.value and not LEAST_CALL_PRICE <= self.value <= MOST_CALL_PRICE:
            yield "value", _("A call's price is in percent of face: 100 for a call at par.")
        if self.type in FINAL_EVENTS and self.security_id and self.date:
            others = Event.objects.exclude(pk=self.pk)
            if others.filter(_FINAL, security=self.successor_id, date__lte=self.date).exists():
                yield "successor", _("That security has itself been called or converted by this date.")
            if others.filter(successor=self.security_id, date__gte=self.date).exists():
                yield "date", _("Another security is converted into this one on or after this date.")

    @property
    def needs_approval(self) -> bool:
        return self.type in DECIDED_EVENTS

    @property
    def observed(self) -> tuple[str, ...]:
        """Name the dates that cannot be known ahead. A split or a dividend is announced; a default is not."""
        return ("decided_on",) if self.type in SECURITY_EVENTS else ("date",)
