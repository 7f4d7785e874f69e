"""The API of the valuation rules, their rating groups and their adoption."""

from typing import Any

from django.http import HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from approvals.api.serializers import ProposedSerializer
from approvals.api.versions import VersionViewSet
from approvals.models.enums import OPEN
from core.api.fields import DateField, ExactDecimalField
from core.api.serializers import AuditedSerializer, ModelSerializer, Serializer
from core.api.views import command
from valuation.api.fair_value.judgements import JudgementEffectSerializer
from valuation.defaults.rule_sets import DEFAULT_SETS, default_set
from valuation.importers.rules import read_set
from valuation.models import PolicyVersion, RatingGroup
from valuation.models.rating_groups import GROUP_FIELDS
from valuation.presentation.messages import note_text
from valuation.presentation.rules.export import download
from valuation.selectors.fair_value import rating_groups
from valuation.selectors.fair_value.impact_preview import preview_of_rules
from valuation.selectors.rule_sets import set_of
from valuation.selectors.rules import version_on
from valuation.services.rules.adoption import draft_adoption
from valuation.services.rules.rating_groups import set_groups
from valuation.workflows.rules import versions


class RatingGroupSerializer(ModelSerializer):
    class Meta:
        model = RatingGroup
        fields = GROUP_FIELDS

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        """Fill in what was left out with blanks, since a group is always given whole."""
        return {name: RatingGroup._meta.get_field(name).get_default() for name in GROUP_FIELDS} | attrs  # type: ignore[union-attr]


class PolicyVersionSerializer(ProposedSerializer, AuditedSerializer):
    groups = RatingGroupSerializer(many=True, help_text="From the best to the worst. A change gives them all.")

    class Meta:
        model = PolicyVersion
        fields = [
            "id",
            "number",
            "proposal",
            "status",
            *PolicyVersion.PARTICULARS,
            *PolicyVersion.option_names(),
            "groups",
        ]


class AdoptionSerializer(Serializer):
    name = serializers.ChoiceField(list(DEFAULT_SETS), required=False, help_text="A default set.")
    content = serializers.CharField(required=False, help_text="In place of `name`: the text of a file of rules.")
    effective_from = DateField(help_text="Any day after the last NAV approved here.")
    note = serializers.CharField(help_text="Who approved the rules, and where they were published.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("name" in attrs) == ("content" in attrs):
            raise serializers.ValidationError(_("Choose either a default set or a file."))
        return attrs


class RulesPreviewSerializer(Serializer):
    warnings = serializers.SerializerMethodField(help_text="Such as an index that has no data.")
    date = DateField(allow_null=True, help_text="The latest day with quotes. Null if none are loaded.")
    gained = serializers.IntegerField(help_text="Securities that gain a value.")
    lost = serializers.IntegerField(help_text="Securities that lose their value.")
    changed = serializers.IntegerField(help_text="Securities that keep a value, but another or of another type.")
    unchanged = serializers.IntegerField()
    unvalued = serializers.IntegerField(help_text="All that would have no value.")
    effects = JudgementEffectSerializer(many=True, help_text="Only the securities that change.")

    def get_warnings(self, preview: Any) -> list[str]:
        return list(self.context["warnings"])


class GroupsDayQuery(serializers.Serializer[Any]):
    date = DateField(default=timezone.localdate, help_text="Today unless given.")


class BondGroupQuery(GroupsDayQuery):
    search = serializers.CharField(default="", help_text="Part of a code, or of a bond's or its issuer's name.")
    group = serializers.CharField(default="")


class StoppedSerializer(serializers.Serializer[Any]):
    problem = serializers.SerializerMethodField(help_text="Why there is no result, if there is none.")

    def get_problem(self, result: Any) -> str | None:
        return note_text(result.stop) if result.stop else None


class GroupBandSerializer(serializers.Serializer[Any]):
    minimum = ExactDecimalField()
    median = ExactDecimalField()
    maximum = ExactDecimalField()


class GroupSpreadDaySerializer(serializers.Serializer[Any]):
    date = DateField()
    daily = ExactDecimalField(allow_null=True)
    spread = GroupBandSerializer(allow_null=True)


class GroupSpreadsSerializer(StoppedSerializer):
    group = serializers.CharField(source="group.name")
    spread = GroupBandSerializer(allow_null=True)
    days = GroupSpreadDaySerializer(many=True)
    warnings = serializers.SerializerMethodField(help_text="Days far from the median, and medians out of order.")

    def get_warnings(self, spreads: Any) -> list[str]:
        return [note_text(note) for note in spreads.warnings]


class GroupedBondSerializer(StoppedSerializer):
    security = serializers.CharField(source="security.code")
    group = serializers.CharField(source="grouping.group", allow_null=True)
    by_expert = serializers.BooleanField(source="grouping.by_expert", allow_null=True)
    rated = serializers.CharField(source="grouping.rated", allow_null=True, help_text="issue, issuer or guarantor.")
    agency = serializers.CharField(source="grouping.rating.agency", allow_null=True)
    rating = serializers.CharField(source="grouping.rating.rating", allow_null=True)
    rated_on = DateField(source="grouping.rating.date", allow_null=True)


class PolicyVersionViewSet(VersionViewSet):
    """Dated versions of the valuation rules, with their rating groups. A draft is approved through its proposal."""

    kind = versions
    queryset = PolicyVersion.objects.select_related("policy", "proposal", "body").prefetch_related("groups")
    serializer_class = PolicyVersionSerializer
    filterset_fields = ["proposal", "proposal__status"]
    write_permission = versions.prepare_permission

    def versions_of(self, ids: list[int]) -> list[Any]:
        of_groups = RatingGroup.history.filter(version__in=ids).select_related("history_user")
        return sorted([*super().versions_of(ids), *of_groups], key=lambda each: each.history_date, reverse=True)

    def amend(self, version: PolicyVersion, changes: dict[str, Any], reason: str) -> PolicyVersion:
        new_groups = changes.pop("groups", None)
        version = super().amend(version, changes, reason)
        if new_groups is not None:
            set_groups(version, self.actor, new_groups, reason)
        return version

    @command(None, {status.HTTP_201_CREATED: PolicyVersionSerializer})
    def new_version(self, request: Request, pk: str) -> Response:
        """Draft the next version, starting from these options and groups."""
        return self.answer(versions.draft(self.get_object(), self.actor), status.HTTP_201_CREATED)

    @command(AdoptionSerializer, {status.HTTP_201_CREATED: PolicyVersionSerializer}, detail=False)
    def adopt(self, request: Request) -> Response:
        """Draft a version from rules that were approved and published elsewhere. It may start in the past."""
        given = self.given(AdoptionSerializer)
        name = given.get("name")
        rules = default_set(name) if name else read_set("content", given["content"].encode())
        draft = draft_adoption(rules, given["effective_from"], self.actor, given["note"])
        return self.answer(draft, status.HTTP_201_CREATED)

    @extend_schema(responses=RulesPreviewSerializer)
    @action(detail=True, filter_backends=[])
    def preview(self, request: Request, pk: str) -> Response:
        """Return what these rules would do to the latest day's values. Until they are decided, with their warnings."""
        version = self.get_object()
        warnings = versions.warnings(version.proposal) if version.proposal.status in OPEN else ()
        return Response(RulesPreviewSerializer(preview_of_rules(version), context={"warnings": warnings}).data)

    @extend_schema(responses={(200, "application/toml"): OpenApiTypes.STR})
    @action(detail=True, filter_backends=[])
    def file(self, request: Request, pk: str) -> HttpResponse:
        """Download the version as a file to edit and adopt."""
        version = self.get_object()
        return download(set_of(version), f"valuation-rules-{version.number}")

    @extend_schema(parameters=[GroupsDayQuery], responses=GroupSpreadsSerializer(many=True))
    @action(detail=False, filter_backends=[], pagination_class=None)
    def spreads(self, request: Request) -> Response:
        """Return each group's median and band on a date, in basis points, and the trading days that led up to it."""
        day = self._asked(GroupsDayQuery)["date"]
        return Response(GroupSpreadsSerializer(rating_groups.spreads_on(day, version_on(day)), many=True).data)

    @extend_schema(parameters=[BondGroupQuery], responses=GroupedBondSerializer(many=True))
    @action(detail=False, url_path="bond-groups", filter_backends=[])
    def bond_groups(self, request: Request) -> Response:
        """Return each rouble bond's group on a date, with the rating that decided it. Federal bonds need none."""
        asked = self._asked(BondGroupQuery)
        bonds: Any = rating_groups.grouped_bonds(
            asked["date"], version_on(asked["date"]), asked["search"], asked["group"]
        )
        return self.get_paginated_response(GroupedBondSerializer(self.paginate_queryset(bonds), many=True).data)

    def _asked(self, shape: type[GroupsDayQuery]) -> Any:
        query = shape(data=self.request.query_params)
        query.is_valid(raise_exception=True)
        return query.validated_data
