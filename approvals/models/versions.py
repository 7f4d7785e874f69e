from collections.abc import Mapping
from datetime import date
from typing import Any, ClassVar, Self, TypeVar
from zoneinfo import available_timezones

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from approvals.models.bodies import Body
from approvals.models.enums import APPROVED_STATUSES, ApprovalRoute
from approvals.models.proposals import Proposed
from core.db.constraints import check
from core.models import Audited
from core.public.as_of import disclosed_filter

V = TypeVar("V", bound="Version")


def validate_time_zone(name: str) -> None:
    if name not in available_timezones():
        raise ValidationError(_("This is not a time zone. Write it as Europe/Moscow."))


class ClausesField(models.JSONField):
    """A field of the clauses that a methodology cites, one for each of its rules. `labels` names those rules."""

    def __init__(self, *args: Any, labels: Mapping[str, Any] | None = None, **options: Any) -> None:
        self.labels = labels or {}
        super().__init__(*args, **options)


class VersionQuerySet(models.QuerySet[V]):
    def approved(self) -> Self:
        return self.filter(proposal__status__in=APPROVED_STATUSES)

    def disclosed(self) -> Self:
        return self.filter(disclosed_filter("proposal__disclosure__disclosed_at"))

    def latest_first(self) -> Self:
        """Order by the first day in force. Of two that start together, the higher number applies."""
        return self.order_by(F("effective_from").desc(nulls_last=True), "-number")

    def in_force(self, day: date) -> Self:
        """Return the one version of each methodology that applies on a day."""
        of = f"{self.model.OF}_id"
        begun = self.approved().exclude(effective_from__gt=day)
        return begun.order_by(of, F("effective_from").desc(nulls_last=True), "-number").distinct(of)


class Version(Audited, Proposed):
    """A dated version of a methodology. `OF` names the foreign key to the methodology."""

    OF: ClassVar[str]
    # What a draft says of itself. Unlike an option, a copy does not inherit it.
    PARTICULARS: ClassVar[tuple[str, ...]] = ("effective_from", "note")

    number = models.PositiveIntegerField(_("version"), editable=False)
    based_on = models.ForeignKey(
        "self", models.PROTECT, verbose_name=_("copied from"), null=True, blank=True, editable=False, related_name="+"
    )
    effective_from = models.DateField(
        _("in force from"), null=True, blank=True, help_text=_("Blank, for a first version only: on any date.")
    )
    note = models.TextField(_("what is new"), blank=True)
    route = models.CharField(_("route"), max_length=20, choices=ApprovalRoute)
    body = models.ForeignKey(
        Body, models.PROTECT, verbose_name=_("governing body"), null=True, blank=True, related_name="+"
    )
    time_zone = models.CharField(
        _("time zone"), max_length=50, default=settings.TIME_ZONE, validators=[validate_time_zone]
    )

    objects = VersionQuerySet.as_manager()

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return _("%(methodology)s, version %(number)s") % {"methodology": getattr(self, self.OF), "number": self.number}

    @classmethod
    def option_names(cls) -> list[str]:
        """Return the names of the options, which are the fields that a copy inherits."""
        own = {"id", "proposal", "number", "based_on", *cls.PARTICULARS, cls.OF}
        return [field.name for field in cls._meta.fields if field.name not in own]


def version_constraints(of: str) -> list[models.BaseConstraint]:
    return [
        models.UniqueConstraint(fields=[of, "number"], name="%(app_label)s_%(class)s_once"),
        check(
            "%(app_label)s_%(class)s_body",
            Q(route=ApprovalRoute.PERSON.value) | Q(body__isnull=False),
            _("This route needs a governing body."),
        ),
    ]
