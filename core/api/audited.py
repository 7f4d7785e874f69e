"""The API of hand-kept records, where every change has an author and a reason."""

from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404
from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.serializers import ChangeReasonSerializer, HistoryEntrySerializer
from core.api.views import ReadOnlyViewSet
from core.history import diffs
from core.validation.warnings import warnings_about


class HistoryViewSet(ReadOnlyViewSet):
    def get_history(self) -> QuerySet[Any]:
        """Return the versions that this user may read. Narrow it wherever `get_queryset` is narrowed."""
        versions: QuerySet[Any] = self.model.history.all()
        return versions

    @extend_schema(responses=HistoryEntrySerializer(many=True))
    @action(detail=True, filter_backends=[])
    def history(self, request: Request, **key: str) -> Response:
        """Who changed what, when and why, newest first, in the words of the admin. It outlives the record."""
        records = self.get_queryset().filter(**key).values_list("pk", flat=True)
        gone = self.get_history().filter(**{"id" if name == "pk" else name: value for name, value in key.items()})
        if not (ids := list(records) or list(gone.values_list("id", flat=True))):
            raise Http404
        page = self.paginate_queryset(self.versions_of(ids))
        return self.get_paginated_response(HistoryEntrySerializer(diffs.entries(page or []), many=True).data)

    def answer(self, record: Any, code: int = status.HTTP_200_OK) -> Response:
        """Return the record as written, with `warnings` if a file or a form would warn of it."""
        response = super().answer(record, code)
        if warnings := warnings_about([record]):
            response.data["warnings"] = list(map(str, warnings))
        return response

    def versions_of(self, ids: list[int]) -> Any:
        """Return the versions of these records, newest first. Override it to add those of a record's own rows."""
        return self.get_history().filter(id__in=ids).select_related("history_user")


class AuditedViewSet(HistoryViewSet):
    """For a `core.models.Audited` model and an `AuditedSerializer`. To use a service, override `save` or `remove`."""

    def save(self, record: Any, reason: str) -> Any:
        record.save_by(self.actor, reason)
        return record

    def remove(self, record: Any, reason: str) -> None:
        record.delete_by(self.actor, reason)

    @transaction.atomic
    def create(self, request: Request) -> Response:
        return self.answer(self._write(self.model(), self.given(self.get_serializer_class())), status.HTTP_201_CREATED)

    @transaction.atomic
    def partial_update(self, request: Request, **key: str) -> Response:
        record = self.locked()
        return self.answer(self._write(record, self.given(self.get_serializer_class(), instance=record, partial=True)))

    @extend_schema(parameters=[ChangeReasonSerializer])
    @transaction.atomic
    def destroy(self, request: Request, **key: str) -> Response:
        record = self.locked()
        reason = ChangeReasonSerializer(data=request.data or request.query_params)
        reason.is_valid(raise_exception=True)
        self.remove(record, reason.validated_data["change_reason"])
        return Response(status=status.HTTP_204_NO_CONTENT)

    def locked(self) -> Any:
        """Return the record locked, so that two changes at once do not undo each other."""
        record = self.model.objects.select_for_update().filter(pk=self.get_object().pk).first()
        if record is None:
            raise Http404
        return record

    def _write(self, record: Any, values: dict[str, Any]) -> Any:
        reason = values.pop("change_reason", "")
        if record.pk is None or any(getattr(record, name) != value for name, value in values.items()):
            for name, value in values.items():
                setattr(record, name, value)
            record.full_clean()
            return self.save(record, reason)
        return record
