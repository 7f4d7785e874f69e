"""Credit ratings, and the lowest ratings accepted."""

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from core.db.constraints import check, one_of
from core.db.fields import choices_of
from core.models import Audited, Loaded
from market.engine.enums import Agency, DebtCurrency
from market.engine.ratings import EXPECTED, SCALES, WITHDRAWN, normalise_rating
from market.models import labels
from market.models.entities import Entity
from market.models.securities import Security


def clean_rating(agency: str, text: str, may_be_expected: bool = False) -> str:
    """Return a rating as its agency writes it. A floor is never an expected rating."""
    if rating := normalise_rating(Agency(agency), text):
        if rating in EXPECTED and not may_be_expected:
            raise ValidationError(_("An expected rating does not count, so it cannot be the lowest one accepted."))
        return rating
    details = {"agency": labels.AGENCIES[Agency(agency)], "example": list(SCALES[Agency(agency)])[7]}
    raise ValidationError(_("This is not on the scale of %(agency)s, which writes a rating as %(example)s.") % details)


class Graded(Audited, Loaded):
    """A record of a rating on one agency's scale, from a date."""

    agency = models.CharField(_("agency"), max_length=10, choices=choices_of(labels.AGENCIES))
    valid_from = models.DateField(_("from"))
    rating = models.CharField(_("rating"), max_length=20)

    may_be_expected = False

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.get_agency_display()} · {self.rating}"

    def clean(self) -> None:
        if self.agency in SCALES and self.rating:
            try:
                self.rating = clean_rating(self.agency, self.rating, self.may_be_expected)
            except ValidationError as error:
                raise ValidationError({"rating": error}) from error


class Rating(Graded):
    """An agency's rating of an organisation or of one issue, until its next."""

    entity = models.ForeignKey(
        Entity, models.PROTECT, verbose_name=_("organisation"), null=True, blank=True, related_name="ratings"
    )
    security = models.ForeignKey(
        Security, models.PROTECT, verbose_name=_("security"), null=True, blank=True, related_name="ratings"
    )
    debt = models.CharField(
        _("applies to"), max_length=10, choices=choices_of(labels.DEBTS), default=DebtCurrency.ANY.value
    )

    may_be_expected = True

    observed = ("valid_from",)

    class Meta:
        verbose_name = _("rating")
        verbose_name_plural = _("ratings")
        constraints = [
            one_of("rating_agency", "agency", Agency),
            check(
                "rating_subject",
                Q(entity=None) ^ Q(security=None),
                _("A rating is of an organisation or of a security, and not of both."),
            ),
            models.UniqueConstraint(
                fields=["entity", "security", "agency", "debt", "valid_from"], nulls_distinct=False, name="rating_once"
            ),
        ]

    def clean(self) -> None:
        if self.rating != WITHDRAWN:
            super().clean()

    @property
    def is_expected(self) -> bool:
        return self.rating in EXPECTED


class RatingFloor(Graded):
    """The lowest rating of an agency that the Bank of Russia accepts for pension savings."""

    class Meta:
        verbose_name = _("rating floor")
        verbose_name_plural = _("rating floors")
        constraints = [
            one_of("rating_floor_agency", "agency", Agency),
            models.UniqueConstraint(fields=["agency", "valid_from"], name="rating_floor_once"),
        ]
