"""One bank statement: its balance against the books, and its payments to confirm."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from django.contrib import messages
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from core.admin import Button, FormPage, Page, admin_url
from core.admin.confirmations import confirm_warnings
from core.importers.exporting.downloads import stored_file
from core.security.permissions import require
from core.web.forms import ReasonForm, ids_among
from valuation.engine.bank.matching import PLAIN_TYPES
from valuation.engine.bank.options import Ground, Suggestion
from valuation.models import BankStatement, Operation, PaymentRule
from valuation.presentation.bank.options import GROUNDS, OptionLabels
from valuation.selectors.bank.books import records_of
from valuation.selectors.bank.review import Review, Row
from valuation.services.bank import posting, statements
from valuation.services.bank.rules import can_be_remembered

# Django takes 1,000 fields in a request, and a payment has two.
MOST_AT_ONCE = 200


class StatementPage(FormPage):
    template_name = "valuation/bank/statement.html"

    def check_permission(self) -> None:
        super().check_permission()
        if self.request.method == "POST":
            require(self.actor, statements.POST)

    @cached_property
    def review(self) -> Review:
        return Review(self.object)

    @cached_property
    def labels(self) -> OptionLabels:
        return OptionLabels(self.review.rows)

    def get_buttons(self) -> Sequence[Button]:
        buttons = [
            Button(_("Download the file"), admin_url(self.object, "file"), "download"),
            Button(_("Payment rules"), admin_url(PaymentRule), "rule"),
        ]
        if self.actor.has_perm(statements.POST):
            adding = admin_url(Operation, "add", portfolio=self.object.account.portfolio_id)
            buttons.append(Button(_("Enter an operation"), adding, "add"))
            buttons.append(Button(_("Delete"), admin_url(self.object, "delete"), "delete"))
        return buttons

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        review = self.review
        waiting, posted = review.open_rows[:MOST_AT_ONCE], [row for row in review.rows if not row.suggestion]
        movements = [*(row.movement for row in posted if row.movement), *review.not_at_bank]
        records = records_of(self.object.account.portfolio_id, {each.operation.id for each in movements})
        linked = {each: (self.labels.movement(each), admin_url(records[each.operation.id])) for each in movements}
        options = ((row.payment, each) for row in waiting if row.suggestion for each in row.suggestion.options)
        return super().get_context_data(
            review=review,
            waiting=[self._choice(row, row.suggestion) for row in waiting if row.suggestion],
            posted=[(row.payment, linked[row.movement] if row.movement else None) for row in posted],
            not_at_bank=[(each, *linked[each]) for each in review.not_at_bank],
            open_hint=_("To post: %(count)s") % {"count": len(review.open_rows)},
            is_late=any(review.changes_approved_days(*each) for each in options),
            may_post=self.actor.has_perm(statements.POST),
            **kwargs,
        )

    def _choice(self, row: Row, suggestion: Suggestion) -> dict[str, Any]:
        """Return an open payment's row, as it was sent if the form has come back."""
        payment, sent = row.payment, self.request.POST
        proposed = suggestion.proposed.key if suggestion.proposed else ""
        is_ticked = str(payment.pk) in sent.getlist("remember") if sent else suggestion.ground == Ground.UNKNOWN
        return {
            "payment": payment,
            "is_unknown": suggestion.ground == Ground.UNKNOWN and not row.has_lapsed,
            "has_lapsed": row.has_lapsed,
            "ground": GROUNDS[suggestion.ground],
            "groups": [(heading, options) for heading, options in self._groups(suggestion) if options],
            "chosen": sent.get(f"choice-{payment.pk}", proposed),
            "may_remember": can_be_remembered(payment),
            "is_remembered": is_ticked,
        }

    def _groups(self, suggestion: Suggestion) -> Iterator[tuple[Any, list[tuple[str, str, bool]]]]:
        for heading, belongs in (
            (_("Matches in the books"), lambda option: option.is_match),
            (_("New operation"), lambda option: option.type and not option.is_match),
            (_("Nothing to post"), lambda option: not (option.type or option.is_match)),
        ):
            own = filter(belongs, suggestion.options)
            yield heading, [(each.key, self.labels(each), each.type in PLAIN_TYPES) for each in own]

    def perform(self, form: Any) -> None:
        sent = self.request.POST
        asked = ids_among(name.removeprefix("choice-") for name in sent)
        choices = {pk: key for pk in asked if (key := sent.get(f"choice-{pk}"))}
        remember = ids_among(sent.getlist("remember"))
        written = posting.post(self.object, self.actor, choices, remember=remember, late="late" in sent)
        confirm_warnings(self.request, written, named=True)
        messages.success(self.request, _("Payments posted: %(count)s.") % {"count": len(choices)})


class UndoPage(FormPage):
    submit_label = _("Undo the posting")
    intro = _("The payment will be open again. Its operation stays as it is: change or delete that on its own page.")
    permission = statements.POST
    form_class = ReasonForm

    @property
    def payments(self) -> Any:
        return self.object.account.payments.filter(pk__in=ids_among([self.request.GET.get("payment", "")]))

    def get_title(self) -> Any:
        return self.payments.first() or self.submit_label

    def perform(self, form: Any) -> None:
        posting.undo(get_object_or_404(self.payments), self.actor, form.cleaned_data["change_reason"])


class DeletePage(FormPage):
    permission = statements.DELETE
    form_class = ReasonForm
    submit_label = _("Delete")
    submit_style = "danger"
    success_message = _("The record is deleted. Its history is kept.")

    def get_title(self) -> Any:
        return _("Delete “%(record)s”?") % {"record": self.object}

    def perform(self, form: Any) -> str:
        statements.delete(self.object, self.actor, form.cleaned_data["change_reason"])
        return admin_url(BankStatement)


class FileDownload(Page):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return stored_file(self.object.load)
