"""Naming, attaching and downloading an operation's documents."""

from typing import Any

from django import forms
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from core.admin import FileForm, FilePage, FormPage, Page, Route, admin_url
from core.models import User
from core.web.forms import ReasonForm, ids_among
from valuation.models import BankPosting, Operation, SourceDocument
from valuation.presentation.source_documents import ORIGINS, document_file
from valuation.selectors.source_documents import documents_of, may_download
from valuation.services import source_documents

CHANGE = "valuation.change_operation"


def documents_card(operation: Operation, actor: User) -> dict[str, Any]:
    """Return what "valuation/_source_documents.html" shows."""
    rows = []
    for each in documents_of(operation):
        row: dict[str, Any] = {"title": each.title, "origin": ORIGINS[each.origin], "load": each.load}
        if each.load and may_download(each, actor):
            row["file_url"] = admin_url(operation, "document", load=each.load.pk)
        if isinstance(each.record, BankPosting) and actor.has_perm("valuation.view_bankstatement"):
            row["url"] = admin_url(each.record.payment.statement)
        if isinstance(each.record, SourceDocument) and actor.has_perm(CHANGE):
            row["detach_url"] = admin_url(each.record.operation, "detach", document=each.record.pk)
        rows.append(row)
    return {"rows": rows, "attach_url": admin_url(operation, "attach") if actor.has_perm(CHANGE) else ""}


class DocumentForm(FileForm):
    title = forms.CharField(
        label=_("Document"), max_length=255, required=False, help_text=_("Its kind, number and date.")
    )
    field_order = ["title", "file"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["file"].required = False


class AttachPage(FilePage):
    title = _("Name or attach a document")
    intro = _("Whoever may see the operation may download the file.")
    permission = CHANGE
    form_class = DocumentForm

    def perform(self, form: Any) -> None:
        source_documents.attach(self.object, self.actor, form.cleaned_data["title"], form.cleaned_data["file"])


class DetachPage(FormPage):
    title = submit_label = _("Take the document off")
    permission = CHANGE
    form_class = ReasonForm
    submit_style = "danger"

    def perform(self, form: Any) -> None:
        asked = ids_among([self.request.GET.get("document", "")])
        document = get_object_or_404(SourceDocument, operation=self.object, pk__in=asked)
        source_documents.detach(document, self.actor, form.cleaned_data["change_reason"])


class DocumentDownload(Page):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return document_file(self.object, min(ids_among([request.GET.get("load", "")]), default=None), self.actor)


ROUTES = [
    Route("<int:pk>/attach/", AttachPage, "attach"),
    Route("<int:pk>/detach/", DetachPage, "detach"),
    Route("<int:pk>/document/", DocumentDownload, "document"),
]
