"""Bond schedules and indexed face values."""

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from core.db.constraints import check, one_of
from core.db.fields import ExactField, choices_of
from core.models import Audited, Loaded
from core.presentation.formatting import day
from market.engine.enums import OfferKind
from market.models import labels
from market.models.replaced import keep_replaced
from market.models.securities import Security


class CashFlow(Audited, Loaded):
    """A row of a bond's schedule: what one bond is due on a date, or an offer. A blank coupon is not known yet."""

    security = models.ForeignKey(
        Security, models.PROTECT, verbose_name=_("security"), related_name="cashflows", db_index=False
    )
    date = models.DateField(_("date"))
    start = models.DateField(_("period starts"), null=True, blank=True)
    rate = ExactField(_("rate, percent"), null=True, blank=True)
    coupon = ExactField(_("coupon"), null=True, blank=True)
    principal = ExactField(_("principal"), null=True, blank=True)
    record_date = models.DateField(
        _("record date"),
        null=True,
        blank=True,
        help_text=_("Whoever holds the bond at the end of this day is paid. Blank: the day before the payment."),
    )
    paid = models.DateField(_("paid on"), null=True, blank=True, help_text=_("Needed only in a default."))
    announced = models.DateField(
        _("rate announced on"), null=True, blank=True, help_text=_("Blank: it was known on any date.")
    )
    offer = models.CharField(_("offer"), max_length=10, blank=True, choices=choices_of(labels.OFFER_KINDS))
    whole_issue = models.BooleanField(
        _("covers the whole issue"), default=False, help_text=_("A buy-back by agreement counts only if it does.")
    )
    cancelled = models.BooleanField(_("offer cancelled"), default=False)

    observed = ("paid", "announced")

    class Meta:
        verbose_name = _("payment or offer")
        verbose_name_plural = _("bond schedules")
        constraints = [
            models.UniqueConstraint(fields=["security", "date", "offer"], name="cashflow_once"),
            one_of("cashflow_offer", "offer", ["", *OfferKind]),
            check("cashflow_period", Q(start__lt=F("date")), _("A period must start before its payment.")),
            check(
                "cashflow_record_date",
                Q(record_date__lte=F("date")),
                _("The record date cannot be after the payment."),
            ),
            check("cashflow_amounts", Q(rate__gte=0, coupon__gte=0, principal__gte=0), _("It cannot be negative.")),
            check(
                "cashflow_offer_alone",
                Q(offer="") | Q(coupon=None, principal=None),
                _("An offer is a row of its own, with no coupon or principal."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.security.code} · {day(self.date)}"


class IndexedFace(Loaded):
    """An index-linked bond's face on a day."""

    security = models.ForeignKey(
        Security, models.PROTECT, verbose_name=_("security"), related_name="indexed_faces", db_index=False
    )
    date = models.DateField(_("date"))
    face = ExactField(_("face value"))

    DAYS_AHEAD = 92  # it follows inflation with a lag of three months

    class Meta:
        verbose_name = _("indexed face value")
        verbose_name_plural = _("indexed face values")
        triggers = [keep_replaced()]
        constraints = [
            models.UniqueConstraint(fields=["security", "date"], name="indexed_face_once"),
            check("indexed_face_positive", Q(face__gt=0), _("The face value must be above zero.")),
        ]

    def __str__(self) -> str:
        return f"{self.security.code} · {day(self.date)}"
