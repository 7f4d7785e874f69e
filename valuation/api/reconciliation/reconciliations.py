"""The routes that upload, compare and settle another party's statement."""

from typing import Any

from django.http import FileResponse, Http404, HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.fields import CodeField, DateField, ExactDecimalField
from core.api.layouts import LayoutOptionsSerializer, take_plan
from core.api.serializers import ModelSerializer, Serializer
from core.api.views import ReadOnlyViewSet, command
from valuation.api.access import PortfolioApiMixin
from valuation.importers.reconciliation.downloads import our_file, sent_file
from valuation.importers.reconciliation.statement import StatementFile
from valuation.importers.reconciliation.uploads import receive, source_of
from valuation.models import Portfolio, Reconciliation, Sender, Settlement, SettlementOutcome
from valuation.selectors.reconciliation.comparison import ReconciliationState, compare, compare_all
from valuation.services.reconciliation import reconciliations as services

_FILE = {(200, "application/octet-stream"): OpenApiTypes.BINARY}


class ReconciledLineSerializer(Serializer):
    item = serializers.CharField()
    security = serializers.CharField()
    estate = serializers.CharField()
    party = serializers.CharField()
    reference = serializers.CharField()
    due = DateField(allow_null=True)
    measure = serializers.CharField(allow_null=True)
    currency = serializers.CharField()
    quantity = ExactDecimalField(allow_null=True)
    price = ExactDecimalField(allow_null=True)
    accrued = ExactDecimalField(allow_null=True)
    amount = ExactDecimalField(allow_null=True)
    rate = ExactDecimalField(allow_null=True)
    value = ExactDecimalField(source="stated_value", allow_null=True)


class SettlementSerializer(ModelSerializer):
    effect = ExactDecimalField(source="difference.stated_effect", allow_null=True)

    class Meta:
        model = Settlement
        fields = ["id", "key", "nav", "effect", "finding", "comment", "author", "created_at"]


class DifferenceSerializer(Serializer):
    key = serializers.CharField(help_text="It changes when either side's figures do.")
    ours = ReconciledLineSerializer(source="difference.ours", allow_null=True)
    theirs = ReconciledLineSerializer(source="difference.theirs", allow_null=True)
    effect = ExactDecimalField(
        source="difference.stated_effect", allow_null=True, help_text="On their NAV less the fund's, in roubles."
    )
    causes = serializers.DictField(source="difference.causes", child=ExactDecimalField())
    settlement = SettlementSerializer(allow_null=True)


class ReconciliationSerializer(ModelSerializer):
    state = serializers.ChoiceField(ReconciliationState.choices, source="comparison.state")
    nav = serializers.IntegerField(source="comparison.nav.pk", allow_null=True)
    gap = ExactDecimalField(source="comparison.gap", allow_null=True, help_text="Their NAV less the fund's.")
    unsettled = serializers.IntegerField(source="comparison.unsettled")

    class Meta:
        model = Reconciliation
        fields = [
            *("id", "portfolio", "date", "sender", "quantities_only", "value", "name", "author", "created_at"),
            *("state", "nav", "gap", "unsettled"),
        ]


class ComparedSerializer(ReconciliationSerializer):
    differences = DifferenceSerializer(source="comparison.points", many=True)
    settlements = SettlementSerializer(source="comparison.settlements", many=True)

    class Meta(ReconciliationSerializer.Meta):
        fields = [*ReconciliationSerializer.Meta.fields, "differences", "settlements"]

    def to_representation(self, record: Any) -> Any:
        record.comparison = compare(record)
        return super().to_representation(record)


class SentStatementSerializer(LayoutOptionsSerializer):
    portfolio = CodeField(queryset=Portfolio.objects.all())
    date = DateField()
    sender = serializers.ChoiceField(Sender.choices)
    file = serializers.FileField()

    def get_fields(self) -> dict[str, Any]:
        fields: dict[str, Any] = super().get_fields()
        if actor := self.context.get("actor"):
            fields["portfolio"].queryset = Portfolio.objects.ever_seen_by(actor)
        return fields


class SettlingSerializer(Serializer):
    keys = serializers.ListField(child=serializers.CharField(), min_length=1)
    finding = serializers.ChoiceField(SettlementOutcome.choices)
    comment = serializers.CharField()


class ReconciliationViewSet(PortfolioApiMixin, ReadOnlyViewSet):
    """Other parties' statements, each set against the fund's NAV. One read by its id comes with its differences."""

    queryset = Reconciliation.objects.for_lists().order_by("pk")
    filterset_fields = ["portfolio", "date", "sender"]
    search_fields = ["portfolio__code", "portfolio__name"]

    def required_permissions(self) -> list[str]:
        self.write_permission = services.SETTLE if self.action == "settle" else services.UPLOAD
        return super().required_permissions()

    def get_serializer_class(self) -> type[ReconciliationSerializer]:
        return ReconciliationSerializer if self.action == "list" else ComparedSerializer

    def paginate_queryset(self, queryset: Any) -> Any:
        page: Any = super().paginate_queryset(queryset)
        compared = compare_all(page)
        for record in page:
            record.comparison = compared[record.pk]
        return page

    @command(SentStatementSerializer, {201: ComparedSerializer}, detail=False, parser_classes=[MultiPartParser])
    def upload(self, request: Request) -> Response:
        """Send a statement, or a corrected one. The answer's `warnings` are about its file."""
        given = self.given(SentStatementSerializer, context={"actor": self.actor})
        subject = given["portfolio"], given["date"], Sender(given["sender"])
        layouts = take_plan(given, self.actor, StatementFile(given["date"]))
        reconciliation, warnings = receive(*subject, source_of(given["file"]), self.actor, layouts)
        answer = self.answer(reconciliation, status.HTTP_201_CREATED)
        answer.data["warnings"] = list(map(str, warnings))
        return answer

    @command(SettlingSerializer, ComparedSerializer)
    def settle(self, request: Request, pk: str) -> Response:
        """Record who is right about some of the differences."""
        reconciliation = self.get_object()
        services.settle(reconciliation, actor=self.actor, **self.given(SettlingSerializer))
        return self.answer(reconciliation)

    @extend_schema(responses=_FILE)
    @action(detail=True, filter_backends=[])
    def file(self, request: Request, pk: str) -> FileResponse:
        """The statement as it was sent."""
        return sent_file(self.get_object())

    @extend_schema(responses=_FILE)
    @action(detail=True, filter_backends=[])
    def ours(self, request: Request, pk: str) -> HttpResponse:
        """The fund's own lines in the same layout, as Excel."""
        nav = compare(self.get_object()).nav
        if nav is None or nav.value is None:
            raise Http404
        return our_file(nav)
