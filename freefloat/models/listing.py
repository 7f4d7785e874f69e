"""The free-float thresholds of the quotation lists."""

from typing import TYPE_CHECKING, Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from core.db.constraints import check, one_of
from core.db.fields import ExactField, choices_of
from core.models import Audited
from core.presentation.formatting import day
from freefloat.models.options import fraction, percent_field
from market.engine.enums import QUOTATION_LISTS, ListingLevel
from market.models.labels import LEVELS

if TYPE_CHECKING:
    from freefloat.engine.listing import Thresholds


def _amount(label: Any, **options: Any) -> Any:
    return ExactField(label, decimal_places=9, validators=[MinValueValidator(0)], **options)


class ListingThreshold(Audited):
    """What a quotation list asks of free float, from a date until that list's next thresholds."""

    level = models.CharField(
        _("level"), max_length=10, choices=choices_of({level: LEVELS[level] for level in QUOTATION_LISTS})
    )
    valid_from = models.DateField(_("from"))
    source = models.CharField(_("document and clause"), max_length=300, blank=True)
    is_example = models.BooleanField(
        _("an example, not yet checked"),
        default=False,
        help_text=_("Clear this once you have checked the figures against your listing rules."),
    )
    enter_percent = percent_field(_("free float to enter, percent"))
    ordinary_worth = _amount(_("its worth for ordinary shares, billion roubles"))
    preferred_worth = _amount(_("its worth for preferred shares, billion roubles"))
    small_issuer_up_to = _amount(_("applies to a capitalisation of up to, billion roubles"), null=True, blank=True)
    small_issuer_percent = percent_field(_("starting free float, percent"), null=True, blank=True)
    small_issuer_slope = _amount(_("less for each billion of capitalisation, points"), null=True, blank=True)
    stay_percent = percent_field(_("free float to stay, percent"))
    stay_months = models.PositiveSmallIntegerField(
        _("months running below it that breach the rule"), validators=[MaxValueValidator(120)]
    )

    class Meta:
        verbose_name = _("listing threshold")
        verbose_name_plural = _("listing thresholds")
        ordering = ["level", "-valid_from"]
        constraints = [
            models.UniqueConstraint(fields=["level", "valid_from"], name="listing_threshold_once"),
            one_of("listing_threshold_level", "level", QUOTATION_LISTS),
            check(
                "listing_threshold_scale_whole",
                Q(small_issuer_up_to=None, small_issuer_percent=None, small_issuer_slope=None)
                | Q(
                    small_issuer_up_to__isnull=False,
                    small_issuer_percent__isnull=False,
                    small_issuer_slope__isnull=False,
                ),
                _("Give all three figures for a smaller issuer, or none."),
            ),
            check(
                "listing_threshold_scale_positive",
                Q(small_issuer_percent__gte=F("small_issuer_slope") * F("small_issuer_up_to")),
                _("With these figures, the threshold for a smaller issuer would fall below zero."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.get_level_display()} · {day(self.valid_from)}"

    def thresholds(self) -> "Thresholds":
        from freefloat.engine.listing import BILLION, SlidingScale, Thresholds  # which no command's start needs

        scale = None
        if self.small_issuer_up_to is not None:
            scale = SlidingScale(
                self.small_issuer_up_to * BILLION,
                fraction(self.small_issuer_percent),
                fraction(self.small_issuer_slope),
            )
        return Thresholds(
            level=ListingLevel(self.level),
            valid_from=self.valid_from,
            enter=fraction(self.enter_percent),
            small_issuer=scale,
            ordinary_worth=self.ordinary_worth * BILLION,
            preferred_worth=self.preferred_worth * BILLION,
            stay=fraction(self.stay_percent),
            stay_months=self.stay_months,
            is_example=self.is_example,
        )
