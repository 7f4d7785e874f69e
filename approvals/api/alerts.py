from django.db.models import QuerySet
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from approvals.api.actions import ReasonSerializer
from approvals.models import Alert
from approvals.services import alerts
from core.api.serializers import ModelSerializer
from core.api.views import ReadOnlyViewSet, command


class AlertSerializer(ModelSerializer):
    text = serializers.CharField()

    class Meta:
        model = Alert
        fields = [
            *("id", "topic", "date", "text", "details", "url", "raised_at"),
            *("acknowledged_by", "acknowledged_at", "comment", "resolved_at"),
        ]


class AlertViewSet(ReadOnlyViewSet):
    """What the daily checks noticed, on the topics that you may see."""

    queryset = Alert.objects.select_related("acknowledged_by")
    serializer_class = AlertSerializer
    filterset_fields = {
        "topic": ["exact"],
        "date": ["exact", "gte", "lte"],
        "acknowledged_at": ["isnull"],
        "resolved_at": ["isnull"],
    }
    write_permission = alerts.ACKNOWLEDGE

    def get_queryset(self) -> QuerySet[Alert]:
        return Alert.objects.seen_by(self.actor).select_related("acknowledged_by")

    @command(ReasonSerializer, AlertSerializer)
    def acknowledge(self, request: Request, pk: str) -> Response:
        """Say what was done, or why nothing is needed."""
        return self.answer(alerts.acknowledge(self.get_object(), self.actor, **self.given(ReasonSerializer)))
