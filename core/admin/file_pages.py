"""A page that takes one file, and does not ask for it again when something else was wrong."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from core.admin.pages import FormPage
from core.importers import Source
from core.importers.files.file_store import WAITING
from core.importers.files.sources import check_size
from core.importers.loading import uploads
from core.validation.errors import Refused
from core.web.forms import Form

SESSION_KEY = "kept_file"


def kept_file(request: HttpRequest, sha256: str | None) -> dict[str, str] | None:
    """Return the name and hash of the file kept in a person's own session, if it is this one and still waits."""
    kept = request.session.get(SESSION_KEY)
    return kept if kept and kept["sha256"] == sha256 and WAITING.has(kept["sha256"]) else None


class FileForm(Form):
    """A form that keeps a sent file as `kept`, because a browser empties a file field whenever it shows a form."""

    file = forms.FileField(label=_("File"))
    check_size = staticmethod(check_size)

    def __init__(self, *args: Any, kept: dict[str, str] | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.kept = kept
        self.fields["file"].required = not kept

    def clean_file(self) -> Source | None:
        if file := self.cleaned_data["file"]:
            try:
                self.check_size(file.size)
                self.kept = uploads.receive(file)
            except Refused as refusal:
                raise forms.ValidationError(str(refusal)) from refusal
            self.fields["file"].required = False
        return WAITING.get(**self.kept) if self.kept else None


class FilePage(FormPage):
    """A page whose `form_class` is a `FileForm`. A link back to it names the file's hash as `kept`."""

    template_name = "core/file_page.html"

    def get_form_kwargs(self) -> dict[str, Any]:
        """Pass on the file kept in this person's own session, if the request asks for it again."""
        asked = (self.request.POST or self.request.GET).get("kept")
        return super().get_form_kwargs() | {"kept": kept_file(self.request, asked)}

    def form_valid(self, form: FileForm) -> HttpResponse:
        self._remember(form)
        return super().form_valid(form)

    def form_invalid(self, form: FileForm) -> HttpResponse:
        self._remember(form)
        return super().form_invalid(form)

    def _remember(self, form: FileForm) -> None:
        if form.kept:
            self.request.session[SESSION_KEY] = form.kept
