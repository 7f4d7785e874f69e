"""The API of listing thresholds and listing checks."""

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.audited import AuditedViewSet
from core.api.fields import CodeField, DateField, ExactDecimalField
from core.api.serializers import AuditedSerializer, Serializer
from core.api.views import StaffViewSet
from freefloat.models import Coefficient, ListingThreshold, Methodology
from freefloat.presentation.listing import listing_checks


class ListingThresholdSerializer(AuditedSerializer):
    class Meta:
        model = ListingThreshold
        fields = [field.name for field in ListingThreshold._meta.fields]


class ListingThresholdViewSet(AuditedViewSet):
    """What a quotation list asks of free float, from a date until that list's next thresholds."""

    queryset = ListingThreshold.objects.all()
    serializer_class = ListingThresholdSerializer
    filterset_fields = ["level"]


class ChecksQuery(serializers.Serializer[None]):
    methodology = CodeField(queryset=Methodology.objects.all())
    date = DateField(default=timezone.localdate, help_text="By default, today.")


class ComparisonSerializer(Serializer):
    figure = ExactDecimalField(allow_null=True)
    threshold = ExactDecimalField(allow_null=True)
    met = serializers.BooleanField(allow_null=True, help_text="Null where either side is unknown.")


class EnterSerializer(Serializer):
    level = serializers.CharField()
    coefficient = ComparisonSerializer()
    worth = ComparisonSerializer(help_text="Of the shares in free float, in roubles.")
    met = serializers.BooleanField(allow_null=True)


class StaySerializer(Serializer):
    coefficient = ComparisonSerializer()
    months = serializers.IntegerField()
    below_since = serializers.DateField(allow_null=True)
    days_below = serializers.IntegerField(allow_null=True)
    breach_on = serializers.DateField(allow_null=True)
    breached = serializers.BooleanField()


class ListingCheckSerializer(Serializer):
    security = serializers.CharField(source="security.code")
    level = serializers.CharField(source="check.level")
    applying_for = serializers.CharField()
    coefficient = ExactDecimalField(source="check.value.coefficient", allow_null=True)
    capitalisation = ExactDecimalField(source="check.capitalisation", allow_null=True)
    enter = EnterSerializer(source="check.enter", many=True)
    stay = StaySerializer(source="check.stay", allow_null=True)
    missing = serializers.ListField(child=serializers.CharField())
    uses_examples = serializers.SerializerMethodField(help_text="Some thresholds are still the unchecked examples.")

    def get_uses_examples(self, row: object) -> bool:
        return self.context["report"].uses_examples


class ListingCheckViewSet(StaffViewSet):
    """Each listed security and applicant against the thresholds to enter a quotation list and to stay in it."""

    queryset = Coefficient.objects.all()  # whoever may see these may see the checks
    serializer_class = ListingCheckSerializer
    filter_backends = []

    @extend_schema(parameters=[ChecksQuery])
    def list(self, request: Request) -> Response:
        query = ChecksQuery(data=request.query_params)
        query.is_valid(raise_exception=True)
        report = listing_checks(query.validated_data["methodology"], query.validated_data["date"])
        page = self.paginate_queryset(report.rows)
        return self.get_paginated_response(ListingCheckSerializer(page, many=True, context={"report": report}).data)
