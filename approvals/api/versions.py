from typing import Any

from django.db import transaction
from rest_framework.request import Request
from rest_framework.response import Response

from approvals.workflows.versions import VersionProposalType
from core.api.audited import HistoryViewSet


class VersionViewSet(HistoryViewSet):
    """The versions of a methodology, whichever app it belongs to."""

    kind: VersionProposalType[Any]

    def amend(self, version: Any, changes: dict[str, Any], reason: str) -> Any:
        return self.kind.amend(version, self.actor, changes, reason)

    @transaction.atomic
    def partial_update(self, request: Request, pk: str) -> Response:
        """Amend a draft."""
        version = self.get_object()
        changes: dict[str, Any] = self.given(self.get_serializer_class(), instance=version, partial=True)
        reason = changes.pop("change_reason")
        return self.answer(self.amend(version, changes, reason))
