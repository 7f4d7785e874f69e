"""The routes of bank statements."""

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.serializers import ChangeReasonSerializer
from core.api.views import command
from core.importers.exporting.downloads import stored_file
from core.importers.files.file_store import WAITING
from core.importers.loading import uploads
from core.validation.warnings import warnings_about
from valuation.api.bank import serializers as shapes
from valuation.api.bank.accounts import FundViewSet
from valuation.api.nav.source_documents import FILE
from valuation.importers.bank.client_bank import read_statements
from valuation.models import BankStatement
from valuation.presentation.bank.options import OptionLabels
from valuation.selectors.bank.review import Review
from valuation.services.bank import posting, statements


class BankStatementViewSet(FundViewSet):
    """Statements in the 1CClientBankExchange format. Upload one, read its `review`, and post what you confirm."""

    queryset = BankStatement.objects.select_related("account__portfolio")
    serializer_class = shapes.BankStatementSerializer
    filterset_fields = {"account": ["exact"], "last_day": ["exact", "gte", "lte"]}
    search_fields = ["account__number", "account__portfolio__code"]

    @command(
        shapes.SentBankFileSerializer,
        {201: shapes.ReceivedStatementSerializer(many=True)},
        detail=False,
        parser_classes=[MultiPartParser],
    )
    def upload(self, request: Request) -> Response:
        """Send a file, which gives a statement for each of its accounts. They must be among the bank accounts."""
        source = WAITING.get(**uploads.receive(self.given(shapes.SentBankFileSerializer)["file"]))
        received = statements.receive(read_statements(source), source, self.actor)
        return Response(shapes.ReceivedStatementSerializer(received, many=True).data, status.HTTP_201_CREATED)

    @extend_schema(responses=shapes.BankReviewSerializer)
    @action(detail=True, filter_backends=[])
    def review(self, request: Request, pk: str) -> Response:
        """Set its payments and its closing balance against the books as they stand."""
        return self._review()

    @command(shapes.PostPaymentsSerializer, shapes.BankReviewSerializer)
    def post_payments(self, request: Request, pk: str) -> Response:
        """Post payments as the options chosen, all or none. The answer's `warnings` are about the operations."""
        statement, given = self.get_object(), self.given(shapes.PostPaymentsSerializer)
        choices = {each["payment"]: each["option"] for each in given["choices"]}
        remember = {each["payment"] for each in given["choices"] if each["remember"]}
        written = posting.post(statement, self.actor, choices, remember=remember, late=given["late"])
        answer = self._review()
        answer.data["warnings"] = [f"{each.record} · {each}" for each in warnings_about(written)]
        return answer

    @command(shapes.UndoPostingSerializer, shapes.BankReviewSerializer)
    def undo(self, request: Request, pk: str) -> Response:
        """Open a posted payment again. Its operation stays as it is."""
        statement, given = self.get_object(), self.given(shapes.UndoPostingSerializer)
        payment = get_object_or_404(statement.account.payments, pk=given["payment"])
        posting.undo(payment, self.actor, given["change_reason"])
        return self._review()

    @extend_schema(parameters=[ChangeReasonSerializer])
    def destroy(self, request: Request, pk: str) -> Response:
        statement, reason = self.get_object(), ChangeReasonSerializer(data=request.data or request.query_params)
        reason.is_valid(raise_exception=True)
        statements.delete(statement, self.actor, reason.validated_data["change_reason"])
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(responses=FILE)
    @action(detail=True, filter_backends=[])
    def file(self, request: Request, pk: str) -> FileResponse:
        """Download the file as it was sent."""
        return stored_file(self.get_object().load)

    def _review(self) -> Response:
        review = Review(self.get_object())
        return Response(shapes.BankReviewSerializer(review, context={"labels": OptionLabels(review.rows)}).data)
