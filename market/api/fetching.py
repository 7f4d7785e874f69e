"""The API that starts fetches and lists their outcomes."""

from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.fields import DateField
from core.api.jobs import STARTED, job_started_response
from core.api.serializers import ModelSerializer, Serializer
from core.api.views import ReadOnlyViewSet
from market.importers.fetch import fetcher
from market.models import Feed, Fetched


class FetchedSerializer(ModelSerializer):
    has_warnings = serializers.BooleanField(read_only=True, help_text="It loaded, and `message` has its warnings.")

    class Meta:
        model = Fetched
        fields = [
            *("id", "feed", "date", "subject", "status", "final", "added", "changed"),
            *("has_warnings", "message", "actor", "fetched_at"),
        ]


class FetchSerializer(Serializer):
    feeds = serializers.ListField(
        child=serializers.ChoiceField(Feed.choices), required=False, allow_empty=False, help_text="All by default."
    )
    first = DateField(required=False, help_text="By default, the last day.")
    last = DateField(default=timezone.localdate, help_text="By default, today.")
    again = serializers.BooleanField(default=False, help_text="Ask even for what was fetched before.")


class FetchedViewSet(ReadOnlyViewSet):
    """How the last try at each piece of a feed ended, the latest first."""

    queryset = Fetched.objects.select_related("actor").order_by("-fetched_at", "-pk")
    serializer_class = FetchedSerializer
    write_permission = fetcher.FETCH
    filterset_fields: Any = {
        **{name: ["exact"] for name in ("feed", "subject", "status", "final")},
        "date": ["exact", "gte", "lte"],
    }
    search_fields = ["subject", "message"]

    @extend_schema(request=FetchSerializer, responses=STARTED)
    def create(self, request: Request) -> Response:
        """Start a fetch as a job. Its log has the failures and the warnings."""
        given = self.given(FetchSerializer)
        feeds, last = given.get("feeds") or fetcher.feeds_open_to(self.actor), given["last"]
        return job_started_response(
            fetcher.start(feeds, given.get("first", last), last, self.actor, again=given["again"])
        )
