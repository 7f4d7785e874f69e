"""Issuers and shareholders, their other names, and the relations between them."""

from collections.abc import Iterable
from datetime import date
from typing import ClassVar, Self

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from core.db.constraints import check, one_of
from core.db.fields import ExactField, choices_of
from core.db.search import Terms
from core.models import Audited, Coded, Loaded
from core.presentation.formatting import value_text
from market.engine.enums import EntityKind, RelationKind
from market.engine.relations import mismatch
from market.models import labels, stakes
from market.models.mergeable import Mergeable, UnmergedManager
from market.models.validators import validate_country, validate_inn, validate_ogrn

ENTITY_TERMS, OTHER_NAME_TERMS = Terms("name", "code"), Terms("name")


class Entity(Audited, Coded, Loaded, Mergeable):
    """A person or an organisation: an issuer, a shareholder, or a link between the two."""

    code = models.CharField(_("code"), max_length=64, unique=True)
    name = models.CharField(_("name"), max_length=500)
    kind = models.CharField(_("kind"), max_length=30, choices=choices_of(labels.ENTITY_KINDS))
    kind_confirmed = models.BooleanField(
        _("kind confirmed"), default=True, help_text=_("Off while the kind is only a suggestion from a register.")
    )
    country = models.CharField(_("country"), max_length=2, default="RU", validators=[validate_country])
    inn = models.CharField(_("INN"), max_length=12, blank=True, validators=[validate_inn])
    ogrn = models.CharField(
        _("OGRN"), max_length=15, blank=True, validators=[validate_ogrn], help_text=_("Or a sole trader's OGRNIP.")
    )

    objects: ClassVar[models.Manager["Entity"]] = UnmergedManager()

    class Meta:
        verbose_name = _("issuer or shareholder")
        verbose_name_plural = _("issuers and shareholders")
        ordering = ["name", "code"]
        indexes = [ENTITY_TERMS.index("entity_search")]
        constraints = [
            one_of("entity_kind", "kind", EntityKind),
            models.UniqueConstraint(
                fields=["inn"],
                condition=~Q(inn=""),
                name="entity_inn",
                violation_error_message=_("Someone else already has this INN."),
            ),
            models.UniqueConstraint(
                fields=["ogrn"],
                condition=~Q(ogrn=""),
                name="entity_ogrn",
                violation_error_message=_("Someone else already has this OGRN."),
            ),
        ]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if self.pk and (fault := kind_faults([self]).get(self.pk)):
            raise ValidationError({"kind": fault})


class OtherName(Audited, Loaded):
    """Another way that a register may write a party: a former name, initials, a registrar's abbreviation."""

    entity = models.ForeignKey(
        Entity, models.CASCADE, verbose_name=_("issuer or shareholder"), related_name="other_names"
    )
    name = models.CharField(_("name"), max_length=500)

    class Meta:
        verbose_name = _("other name")
        verbose_name_plural = _("other names in registers")
        indexes = [OTHER_NAME_TERMS.index("other_name_search")]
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
    share = ExactField(
        _("stake, percent"), null=True, blank=True, help_text=_("Of the votes. Only for “owns a stake in”.")
    )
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
            check(
                "relation_share",
                Q(kind=RelationKind.OWNS.value, share__isnull=False, share__gt=0)
                | Q(~Q(kind=RelationKind.OWNS.value), share__isnull=True),
                _("A stake needs a percentage above zero, and no other relation has one."),
            ),
            check(
                stakes.WITHIN_WHOLE,
                Q(share__lte=100),
                _("The owners of one entity cannot hold more than 100 percent in all on any day."),
            ),
            models.UniqueConstraint(
                fields=["subject", "kind", "object", "valid_from"], nulls_distinct=False, name="relation_once"
            ),
        ]
        triggers = [stakes.within_whole]

    def __str__(self) -> str:
        words = f"{self.subject} {self.get_kind_display()} {self.object}"
        return words if self.share is None else f"{words} ({value_text(self.share)}%)"

    def clean(self) -> None:
        """Refuse a relation that cannot join its parties. One that was stored so may still be ended."""
        if hasattr(self, "subject") and hasattr(self, "object") and (fault := self.fault()):
            same = Relation.objects.filter(pk=self.pk, subject=self.subject_id, kind=self.kind, object=self.object_id)
            if not same.exists():
                raise ValidationError({"kind": fault})

    def fault(self) -> str:
        """Return why this relation cannot join parties of these kinds, or a blank if it can."""
        broken = mismatch(self.subject.kind, self.kind, self.object.kind)
        if broken is None:
            return ""
        if mismatch(self.object.kind, self.kind, self.subject.kind):
            advice = _("Check the kinds of both parties.")
        else:
            advice = _("It seems to be the wrong way round: swap the parties.")
        return f"{labels.MISMATCHES[broken]} {advice}"


def kind_faults(entities: Iterable[Entity]) -> dict[int, str]:
    """Return, by id, why stored entities cannot take the kinds now set on them: a relation would become impossible."""
    kinds = {entity.pk: entity.kind for entity in entities if entity.pk and entity.kind}
    message = _("This kind does not fit the relation “%(relation)s”. %(rule)s Correct or delete the relation first.")
    faults = {}
    for relation in Relation.objects.filter(Q(subject__in=kinds) | Q(object__in=kinds)).select_related():
        parties = relation.subject, relation.object
        subject, object_ = (kinds.get(party.pk, party.kind) for party in parties)
        if (broken := mismatch(subject, relation.kind, object_)) and not relation.fault():
            for party in parties:
                if kinds.get(party.pk, party.kind) != party.kind:
                    faults[party.pk] = message % {"relation": relation, "rule": labels.MISMATCHES[broken]}
    return faults
