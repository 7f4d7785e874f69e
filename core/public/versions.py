"""A disclosed version of a methodology, as every section shows it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum
from typing import Any

from django.http import Http404
from django.urls import reverse
from rest_framework import serializers
from rest_framework.serializers import CharField, ChoiceField, DateField, IntegerField


class VersionState(StrEnum):
    PAST = "past"
    IN_FORCE = "in_force"
    COMING = "coming"


@dataclass(frozen=True)
class PublicMethodology:
    code: str
    name: str


@dataclass(frozen=True)
class PublicVersion:
    methodology: PublicMethodology
    number: int
    status: VersionState
    effective_from: date | None
    disclosed_on: date
    disclosed_at: datetime
    sections: Sequence[Any]
    route: str

    @property
    def url(self) -> str:
        return reverse(self.route, args=[self.methodology.code, self.number])


def version_or_404(versions: Sequence[PublicVersion], number: int | None) -> PublicVersion:
    """Return the version with a number or, without one, the one in force, or else the first to come."""
    if number is None:
        wanted = [each for each in versions if each.status == VersionState.IN_FORCE] or versions[-1:]
    else:
        wanted = [each for each in versions if each.number == number]
    if not wanted:
        raise Http404
    return wanted[0]


class PublicMethodologySerializer(serializers.Serializer[Any]):
    code = CharField()
    name = CharField(help_text="In the language of the `Accept-Language` header: `ru` or `en`.")


class PublicRuleSerializer(serializers.Serializer[Any]):
    key = CharField()
    title = CharField()
    clause = CharField(help_text="Its number in the methodology's text. Empty where none is cited.")
    sentences = serializers.ListField(child=CharField())


class PublicVersionSerializer(serializers.Serializer[Any]):
    methodology = PublicMethodologySerializer()
    number = IntegerField()
    status = ChoiceField([each.value for each in VersionState])
    effective_from = DateField(allow_null=True, help_text="Null for a first version that applies on any date.")
    disclosed_on = DateField()
    sections = PublicRuleSerializer(many=True, help_text="The rules in words, in the language asked for.")
