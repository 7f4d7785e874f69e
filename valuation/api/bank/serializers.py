"""A bank statement, and its review against the books, as the API gives and takes them."""

from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from core.api.fields import DateField, ExactDecimalField
from core.api.serializers import ChangeReasonSerializer, ModelSerializer, Serializer
from valuation.engine.bank.options import Option
from valuation.models import BankPayment, BankStatement


class BankStatementSerializer(ModelSerializer):
    number = serializers.CharField(source="account.number")
    portfolio = serializers.CharField(source="account.portfolio.code")
    currency = serializers.CharField(source="account.currency")

    class Meta:
        model = BankStatement
        fields = [
            *("id", "account", "number", "portfolio", "currency", "first_day", "last_day"),
            *("opening", "received", "spent", "closing"),
        ]


class ReceivedStatementSerializer(Serializer):
    statement = BankStatementSerializer()
    is_new = serializers.BooleanField(help_text="False if it was uploaded before.")


class BankPaymentSerializer(ModelSerializer):
    class Meta:
        model = BankPayment
        fields = ["id", "date", "amount", "kind", "number", "party_name", "party_inn", "party_account", "purpose"]


class BookMovementSerializer(Serializer):
    reference = serializers.CharField(source="operation.id", help_text="Of an operation or an opening balance.")
    date = DateField(allow_null=True)
    amount = ExactDecimalField()


class PaymentOptionSerializer(Serializer):
    key = serializers.CharField(help_text="What `post-payments` takes as the choice.")
    text = serializers.SerializerMethodField()
    is_match = serializers.BooleanField()
    in_doubt = serializers.BooleanField(help_text="It fits only in part.")

    def get_text(self, option: Option) -> str:
        return str(self.context["labels"](option))


class PaymentSuggestionSerializer(Serializer):
    ground = serializers.CharField(help_text="Why an option is proposed, or why none is.")
    proposed = serializers.CharField(source="proposed.key", allow_null=True)
    options = PaymentOptionSerializer(many=True)


class PaymentRowSerializer(Serializer):
    payment = BankPaymentSerializer()
    suggestion = PaymentSuggestionSerializer(allow_null=True, help_text="Null once the payment is posted.")
    movement = BookMovementSerializer(allow_null=True, help_text="What it is posted as.")
    has_lapsed = serializers.BooleanField(help_text="It was posted, and the books have changed since.")


class BankReviewSerializer(Serializer):
    statement = BankStatementSerializer()
    book_balance = ExactDecimalField(allow_null=True)
    elsewhere = ExactDecimalField(help_text="The balances of other numbers of the same account in the books.")
    difference = ExactDecimalField(allow_null=True, help_text="The bank less the books.")
    gap_after = serializers.IntegerField(
        source="gap_after.pk", allow_null=True, help_text="The statement before, if this does not follow on from it."
    )
    approved_through = DateField(allow_null=True)
    rows = PaymentRowSerializer(many=True)
    not_at_bank = BookMovementSerializer(many=True)


class SentBankFileSerializer(Serializer):
    file = serializers.FileField()


class PaymentChoiceSerializer(Serializer):
    payment = serializers.IntegerField()
    option = serializers.CharField()
    remember = serializers.BooleanField(default=False, help_text="Keep the choice as a payment rule.")


class PostPaymentsSerializer(Serializer):
    choices = PaymentChoiceSerializer(many=True)
    late = serializers.BooleanField(default=False, help_text="Confirms a change to days whose NAV is approved.")

    def validate_choices(self, choices: list[dict[str, Any]]) -> list[dict[str, Any]]:
        if len({each["payment"] for each in choices}) < len(choices):
            raise serializers.ValidationError(_("A payment is given twice."))
        return choices


class UndoPostingSerializer(ChangeReasonSerializer):
    payment = serializers.IntegerField()
