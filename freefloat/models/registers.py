"""Shareholder registers and their rows."""

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from core.db.constraints import check
from core.db.fields import ExactField
from core.models import Audited, Loaded
from core.presentation.formatting import day
from market.models import Entity, Security


class Register(Audited, Loaded):
    """A list of who held one class of shares on one day. It need not name everyone."""

    security = models.ForeignKey(Security, models.PROTECT, verbose_name=_("security"), related_name="registers")
    date = models.DateField(_("date"))
    source = models.CharField(
        _("source"), max_length=500, help_text=_("Where it comes from: a registrar's list, an issuer's report.")
    )
    approximate = models.BooleanField(
        _("approximate"), default=False, help_text=_("The share counts were worked out from percentages.")
    )

    observed = ("date",)

    class Meta:
        verbose_name = _("shareholder register")
        verbose_name_plural = _("shareholder registers")
        ordering = ["-date", "-id"]
        constraints = [
            models.UniqueConstraint(fields=["security", "date"], name="register_once"),
            check("register_source", ~Q(source=""), _("A register names its source.")),
        ]

    def __str__(self) -> str:
        return f"{self.security.code} · {day(self.date)}"


class Holding(Audited, Loaded):
    """A row of a register. With a nominee it is a look-through: a part of that nominee's line."""

    register = models.ForeignKey(Register, models.CASCADE, verbose_name=_("register"), related_name="holdings")
    holder = models.ForeignKey(Entity, models.PROTECT, verbose_name=_("holder"), related_name="holdings")
    shares = ExactField(_("shares"))
    nominee = models.ForeignKey(
        Entity, models.PROTECT, verbose_name=_("held through"), null=True, blank=True, related_name="+"
    )
    encumbered = ExactField(_("encumbered"), default=0)
    restricted = ExactField(_("restricted"), default=0)
    deduct = ExactField(_("deduct"), default=0)
    reason = models.TextField(_("reason"), blank=True)

    class Meta:
        verbose_name = _("holding")
        verbose_name_plural = _("holdings")
        ordering = ["id"]
        constraints = [
            check(
                "holding_not_negative",
                Q(shares__gte=0, encumbered__gte=0, restricted__gte=0, deduct__gte=0),
                _("A number of shares cannot be negative."),
            ),
            check(
                "holding_parts",
                Q(shares__gte=F("encumbered") + F("restricted")),
                _("Encumbered and restricted shares together cannot exceed the row's shares."),
            ),
            check("holding_deduction_reason", Q(deduct=0) | ~Q(reason=""), _("A deduction needs a reason.")),
            check(
                "holding_own_nominee",
                Q(nominee=None) | ~Q(nominee=F("holder")),
                _("A holder cannot be its own nominee."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.holder} · {self.register}"
