"""Securities, with their aliases, share counts and listings."""

from typing import Self

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from core.db.constraints import check, one_of
from core.db.fields import ExactField, choices_of
from core.db.search import Terms
from core.models import Audited, Coded, Loaded
from core.presentation.formatting import day
from market.engine.enums import DEBT_TYPES, QUOTATION_LISTS, ROUBLE, DayCount, EntityKind, ListingLevel, SecurityType
from market.models import labels
from market.models.entities import Entity
from market.models.mergeable import Mergeable, UnmergedManager
from market.models.validators import validate_code, validate_currency, validate_isin

SECURITY_TERMS, ALIAS_TERMS = Terms("name", "code", "isin"), Terms(None, "code")
_IS_BOND = Q(type__in=[bond.value for bond in DEBT_TYPES])


def check_issuer(security_type: str, issuer: Entity | None) -> None:
    """Raise `ValidationError` unless such an issuer may issue this type of security."""
    if security_type == SecurityType.DEPOSIT_CERTIFICATE and issuer and issuer.kind != EntityKind.BANK:
        raise ValidationError({"issuer": _("Only a bank issues deposit certificates. Check the issuer and its kind.")})


class SecurityQuerySet(models.QuerySet["Security"]):
    def incomplete(self) -> Self:
        return self.filter(Q(issuer=None) | Q(type="") | _IS_BOND & Q(face=None))


SecurityManager = UnmergedManager.from_queryset(SecurityQuerySet)


class Security(Audited, Coded, Loaded, Mergeable):
    """A share, bond, receipt, fund unit or deposit certificate.

    One that is first seen in a feed is incomplete until it has an issuer, a type and, for a bond, a face.
    """

    code = models.CharField(_("code"), max_length=64, unique=True, validators=[validate_code])
    name = models.CharField(_("name"), max_length=500)
    issuer = models.ForeignKey(
        Entity, models.PROTECT, verbose_name=_("issuer"), null=True, blank=True, related_name="securities"
    )
    type = models.CharField(_("type"), max_length=20, blank=True, choices=choices_of(labels.SECURITY_TYPES))
    currency = models.CharField(_("currency"), max_length=3, default=ROUBLE, validators=[validate_currency])
    isin = models.CharField("ISIN", max_length=12, blank=True, validators=[validate_isin])
    face = ExactField(_("face value"), decimal_places=20, null=True, blank=True)
    represents = models.ForeignKey(
        "self",
        models.PROTECT,
        verbose_name=_("represented shares"),
        null=True,
        blank=True,
        related_name="receipts",
        help_text=_("For a depositary receipt."),
    )
    shares_per_receipt = ExactField(_("shares per receipt"), null=True, blank=True)
    guarantor = models.ForeignKey(
        Entity, models.PROTECT, verbose_name=_("guarantor"), null=True, blank=True, related_name="guaranteed"
    )
    subordinated = models.BooleanField(_("subordinated"), default=False)
    external = models.BooleanField(
        _("Russia's external bond"),
        default=False,
        help_text=_("It is valued on foreign markets even if it is in roubles. A bond in another currency always is."),
    )
    coupon_index = models.CharField(
        _("coupon index"), max_length=64, blank=True, help_text=_("For a floater: the code of the indicator.")
    )
    coupon_multiplier = ExactField(
        _("multiplier of the coupon index"),
        null=True,
        blank=True,
        help_text=_("The rate is the index times this, plus the margin. Blank: 1."),
    )
    coupon_margin = ExactField(_("coupon margin, percent"), null=True, blank=True)
    coupon_floor = ExactField(_("lowest coupon rate, percent"), null=True, blank=True)
    coupon_cap = ExactField(_("highest coupon rate, percent"), null=True, blank=True)
    index_linked = models.BooleanField(_("face is indexed to inflation"), default=False)
    day_count = models.CharField(
        _("day count"), max_length=10, choices=choices_of(labels.DAY_COUNTS), default=DayCount.ACTUAL.value
    )

    objects = SecurityManager()

    class Meta:
        verbose_name = _("security")
        verbose_name_plural = _("securities")
        ordering = ["code"]
        indexes = [SECURITY_TERMS.index("security_search")]
        constraints = [
            one_of("security_type", "type", ["", *SecurityType]),
            check("security_face", Q(face__gt=0), _("The face value must be above zero.")),
            check("security_receipt_ratio", Q(shares_per_receipt__gt=0), _("Shares per receipt must be above zero.")),
            check(
                "security_coupon_bounds",
                Q(coupon_cap__gte=F("coupon_floor")),
                _("The highest coupon rate cannot be below the lowest."),
            ),
            check(
                "security_coupon_multiplier",
                Q(coupon_multiplier=None) | Q(~Q(coupon_index=""), coupon_multiplier__gt=0),
                _("A multiplier must be above zero, and needs a coupon index."),
            ),
            check(
                "security_external",
                Q(external=False) | Q(type=SecurityType.FEDERAL_BOND.value),
                _("Only a federal bond can be Russia's external bond."),
            ),
            check(
                "security_represents",
                Q(represents=None) | Q(type=SecurityType.RECEIPT.value),
                _("Only a depositary receipt represents other shares."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.code} · {self.name}"

    def clean(self) -> None:
        """Refuse to clear a known issuer or type, and check that the issuer fits the type."""
        stored = Security.objects.filter(pk=self.pk).first()
        needed = (name for name in ("issuer", "type") if stored is None or stored.serializable_value(name))
        if blank := [name for name in needed if not self.serializable_value(name)]:
            raise ValidationError({name: _("It cannot be blank.") for name in blank})
        check_issuer(self.type, self.issuer)

    @property
    def is_bond(self) -> bool:
        """Say whether it is a bond, or a deposit certificate, which has a face and a schedule too."""
        return self.type in DEBT_TYPES

    @property
    def is_incomplete(self) -> bool:
        return self.issuer_id is None or not self.type or (self.is_bond and self.face is None)


class Alias(Audited, Loaded):
    """Another code of a security, such as its old ticker. Both dates are inclusive: a ticker may be given out again."""

    security = models.ForeignKey(Security, models.PROTECT, verbose_name=_("security"), related_name="aliases")
    code = models.CharField(_("code"), max_length=64, validators=[validate_code])
    valid_from = models.DateField(_("from"), null=True, blank=True)
    valid_to = models.DateField(_("through"), null=True, blank=True)

    class Meta:
        verbose_name = _("alias")
        verbose_name_plural = _("aliases")
        indexes = [ALIAS_TERMS.index("alias_search")]
        constraints = [
            models.UniqueConstraint(fields=["code", "valid_from"], nulls_distinct=False, name="alias_once"),
            check("alias_dates", Q(valid_to__gte=F("valid_from")), _("It cannot end before it starts.")),
        ]

    def __str__(self) -> str:
        return self.code


class ShareCount(Audited, Loaded):
    """The number of units issued, from a date until the next count."""

    security = models.ForeignKey(Security, models.PROTECT, verbose_name=_("security"), related_name="counts")
    valid_from = models.DateField(_("from"))
    issued = ExactField(_("issued"))
    treasury = ExactField(_("of which held by the issuer"), default=0)

    class Meta:
        verbose_name = _("share count")
        verbose_name_plural = _("share counts")
        constraints = [
            models.UniqueConstraint(fields=["security", "valid_from"], name="share_count_once"),
            check(
                "share_count_parts",
                Q(treasury__gte=0, treasury__lte=F("issued")),
                _("The issuer's own shares must be between zero and the number issued."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.security.code} · {day(self.valid_from)}"


class Listing(Audited, Loaded):
    """A security's place on the exchange, from a date until the next listing."""

    security = models.ForeignKey(Security, models.PROTECT, verbose_name=_("security"), related_name="listings")
    valid_from = models.DateField(_("from"))
    level = models.CharField(_("level"), max_length=10, choices=choices_of(labels.LEVELS))
    decided_on = models.DateField(
        _("listing decision"), null=True, blank=True, help_text=_("When the exchange decided on this level.")
    )
    applying_for = models.CharField(
        _("applying for"),
        max_length=10,
        blank=True,
        choices=choices_of({level: labels.LEVELS[level] for level in QUOTATION_LISTS}),
        help_text=_("The quotation list that the issuer has applied for."),
    )
    placement_pending = models.BooleanField(
        _("placement not finished"),
        default=False,
        help_text=_("Admitted without the free-float requirement, and its placement or planned sale is not finished."),
    )

    class Meta:
        verbose_name = _("listing")
        verbose_name_plural = _("listings")
        constraints = [
            models.UniqueConstraint(fields=["security", "valid_from"], name="listing_once"),
            one_of("listing_level", "level", ListingLevel),
            check(
                "listing_decided_first",
                Q(decided_on__lte=F("valid_from")),
                _("The decision cannot come after the day that it takes effect."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.security.code} · {self.get_level_display()} · {day(self.valid_from)}"
