from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from approvals.api.serializers import ProposedSerializer
from approvals.api.versions import VersionViewSet
from core.api.fields import DateField, ExactDecimalField
from core.api.serializers import AuditedSerializer, ModelSerializer
from core.api.views import command
from valuation.inputs import groups
from valuation.inputs.policy import version_on
from valuation.models import PolicyVersion, RatingGroup
from valuation.services.policy import GROUP_FIELDS, set_groups, versions
from valuation.wordings import note_text


class RatingGroupSerializer(ModelSerializer):
    class Meta:
        model = RatingGroup
        fields = GROUP_FIELDS

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        """A group is given whole, so what is left out is blank, and not what it was before."""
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

    @extend_schema(parameters=[GroupsDayQuery], responses=GroupSpreadsSerializer(many=True))
    @action(detail=False, filter_backends=[], pagination_class=None)
    def spreads(self, request: Request) -> Response:
        """Each group's median and band on a date, in basis points, and the trading days that led up to it."""
        day = self._asked(GroupsDayQuery)["date"]
        return Response(GroupSpreadsSerializer(groups.spreads_on(day, version_on(day)), many=True).data)

    @extend_schema(parameters=[BondGroupQuery], responses=GroupedBondSerializer(many=True))
    @action(detail=False, url_path="bond-groups", filter_backends=[])
    def bond_groups(self, request: Request) -> Response:
        """Each rouble bond's group on a date, with the rating that decided it. Federal bonds need none."""
        asked = self._asked(BondGroupQuery)
        bonds: Any = groups.grouped_bonds(asked["date"], version_on(asked["date"]), asked["search"], asked["group"])
        return self.get_paginated_response(GroupedBondSerializer(self.paginate_queryset(bonds), many=True).data)

    def _asked(self, shape: type[GroupsDayQuery]) -> Any:
        query = shape(data=self.request.query_params)
        query.is_valid(raise_exception=True)
        return query.validated_data
