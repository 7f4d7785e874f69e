"""Issuers and shareholders, their other names, and the relations between them."""

from datetime import date
from typing import Self

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from core.db.constraints import check, one_of
from core.db.fields import choices_of
from core.models import Audited, Loaded
from market.engine.enums import EntityKind, RelationKind
from market.models import labels
from market.models.validators import validate_country, validate_inn


class Entity(Audited, Loaded):
    """A person or an organisation: an issuer, a shareholder, or a link between the two."""

    code = models.CharField(_("code"), max_length=64, unique=True)
    name = models.CharField(_("name"), max_length=500)
    kind = models.CharField(_("kind"), max_length=30, choices=choices_of(labels.ENTITY_KINDS))
    kind_confirmed = models.BooleanField(
        _("kind confirmed"), default=True, help_text=_("Off while the kind is only a suggestion from a register.")
    )
    country = models.CharField(_("country"), max_length=2, default="RU", validators=[validate_country])
    inn = models.CharField(_("INN"), max_length=12, blank=True, validators=[validate_inn])

    class Meta:
        verbose_name = _("issuer or shareholder")
        verbose_name_plural = _("issuers and shareholders")
        ordering = ["name", "code"]
        constraints = [
            one_of("entity_kind", "kind", EntityKind),
            models.UniqueConstraint(
                fields=["inn"],
                condition=~Q(inn=""),
                name="entity_inn",
                violation_error_message=_("Someone else already has this INN."),
            ),
        ]

    def __str__(self) -> str:
        return self.name


class OtherName(Audited, Loaded):
    """Another way that a register may write a party: a former name, initials, a registrar's abbreviation."""

    entity = models.ForeignKey(
        Entity, models.CASCADE, verbose_name=_("issuer or shareholder"), related_name="other_names"
    )
    name = models.CharField(_("name"), max_length=500)

    class Meta:
        verbose_name = _("other name")
        verbose_name_plural = _("other names in registers")
        constraints = [models.UniqueConstraint(fields=["entity", "name"], name="other_name_once")]

    def __str__(self) -> str:
        return self.name


class RelationQuerySet(models.QuerySet["Relation"]):
    def in_force(self, day: date) -> Self:
        return self.exclude(valid_from__gt=day).exclude(valid_to__lt=day)


class Relation(Audited, Loaded):
    """A tie between two parties, read as "subject is a director of object". Both dates are inclusive."""

    subject = models.ForeignKey(Entity, models.PROTECT, verbose_name=_("who"), related_name="relations")
    kind = models.CharField(_("relation"), max_length=30, choices=choices_of(labels.RELATION_KINDS))
    object = models.ForeignKey(Entity, models.PROTECT, verbose_name=_("to whom"), related_name="inverse_relations")
    valid_from = models.DateField(_("from"), null=True, blank=True)
    valid_to = models.DateField(_("through"), null=True, blank=True)

    objects = RelationQuerySet.as_manager()

    class Meta:
        verbose_name = _("relation")
        verbose_name_plural = _("relations")
        constraints = [
            one_of("relation_kind", "kind", RelationKind),
            check("relation_of_two", ~Q(subject=F("object")), _("A relation joins two different parties.")),
            check("relation_dates", Q(valid_to__gte=F("valid_from")), _("It cannot end before it starts.")),
            models.UniqueConstraint(
                fields=["subject", "kind", "object", "valid_from"], nulls_distinct=False, name="relation_once"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.subject} {self.get_kind_display()} {self.object}"
