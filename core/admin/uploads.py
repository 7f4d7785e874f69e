"""Uploading any table: choose files, read what the check found, confirm."""

from functools import cached_property
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

from core.admin.jobs import job_url
from core.admin.layout_page import LayoutPage, sheet_links
from core.admin.pages import FormPage
from core.importers import Remark, Source, Table
from core.importers.files import sources
from core.importers.layouts.plan import LayoutPlan
from core.importers.loading import uploads
from core.importers.reading.report import MAX_FAULTS, REMARKS
from core.importers.schema.tables import all_tables
from core.models import Load, Upload
from core.web.forms import Form
from core.web.links import Button, admin_url


def upload_button() -> Button:
    return Button(UploadPage.title, admin_url(Load, "upload"), "upload_file", "primary")


def report_url(upload: Upload) -> str:
    return reverse("admin:core_load_report", args=[upload.pk])


class FilesInput(forms.FileInput):
    allow_multiple_selected = True

    def render(self, *args: Any, **options: Any) -> SafeString:
        # Unfold's script writes the chosen name into a text box beside every file input, and fails if there is none.
        return format_html('{}<input type="text" hidden>', super().render(*args, **options))


class FilesField(forms.FileField):
    widget = FilesInput(attrs={"class": "ff-input ff-files"})

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        clean_one = super().clean
        return [clean_one(file) for file in data or [None]]


class UploadForm(Form):
    chosen = FilesField(
        label=_("Files"),
        help_text=_("CSV, Excel, ODS, Word or HTML, or files of the Moscow Exchange and the Bank of Russia."),
    )


class UploadPage(FormPage):
    template_name = "core/loads/upload.html"
    title = _("Upload files")
    intro = _("Nothing is saved until you have checked how the file was read.")
    submit_label = _("Check the files")
    form_class = UploadForm
    extra_context = {
        "files": uploads.MAX_FILES,
        "size": sources.MAX_BYTES // sources.MEGABYTE,
        "published": sources.MAX_PUBLISHED_BYTES // sources.MEGABYTE,
        "unpacked": sources.MAX_UNPACKED_BYTES // sources.MEGABYTE,
        "rows": sources.MAX_ROWS,
        "cells": sources.MAX_CELLS,
    }

    def check_permission(self) -> None:
        uploads.require_uploader(self.actor)

    def get_buttons(self) -> list[Button]:
        return [Button(_("Tables and templates"), admin_url(Load, "tables"), "table")]

    def perform(self, form: UploadForm) -> str:
        return report_url(uploads.begin(form.cleaned_data["chosen"], self.actor))


class ReasonForm(Form):
    reason = forms.CharField(label=_("Reason"), help_text=_("The approver will read it."), required=False)


class ReportPage(FormPage):
    """The page that shows what the check found, and after confirmation what the load did."""

    template_name = "core/loads/report.html"
    submit_label = _("Load the files")

    @cached_property
    def upload(self) -> Upload:
        return get_object_or_404(Upload.objects.select_related("job"), pk=self.kwargs["upload"])

    def check_permission(self) -> None:
        super().check_permission()
        uploads.require_reader(self.actor, self.upload)

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if self.upload.report is None and self.upload.job:
            return redirect(job_url(self.upload.job, report_url(self.upload), admin_url(Load, "upload")))
        # With one unfamiliar table, the report would have nothing to show but the way to this page.
        if len(self.sheets) == 1 and self.sheets[0]["is_unfamiliar"] and self.sheets[0]["url"] and not request.GET:
            return redirect(self.sheets[0]["url"])
        return super().get(request, *args, **kwargs)

    @cached_property
    def sheets(self) -> list[dict[str, Any]]:
        upload, report = self.upload, self.upload.report or {}
        may_choose = upload.author_id == self.actor.pk and not upload.confirmed
        url = reverse("admin:core_load_layout", args=[upload.pk]) if may_choose else ""
        return sheet_links(
            report.get("sheets", []), url, has_remarks=bool(report.get("faults") or report.get("warnings"))
        )

    def get_form_class(self) -> Any:
        if not (self.upload.report or {}).get("needs_approval"):
            return super().get_form_class()
        self.submit_label = _("Send for approval")
        return ReasonForm

    def get_title(self) -> Any:
        return _("Result of the load") if self.upload.confirmed else _("Check of the files")

    def get_buttons(self) -> list[Button]:
        return [upload_button()] if uploads.may_upload(self.actor) and not self.upload.can_be_confirmed else []

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        report = self.upload.report or {}
        said = {name: [Remark(**each) for each in report.get(name, [])] for name in REMARKS}
        return super().get_context_data(report=report | said, shown=MAX_FAULTS + 1, sheets=self.sheets, **kwargs)

    def perform(self, form: Form) -> str:
        if "again" in self.request.POST:
            return report_url(uploads.check_again(self.upload, self.actor))
        return report_url(uploads.confirm(self.upload, self.actor, form.cleaned_data.get("reason", "")))


class UploadLayoutPage(LayoutPage):
    @cached_property
    def upload(self) -> Upload:
        return get_object_or_404(Upload, pk=self.kwargs["upload"])

    def check_permission(self) -> None:
        uploads.require_uploader(self.actor)

    def get_source(self) -> Source:
        return uploads.waiting_file(self.upload, self.actor, self.request.GET.get("file", ""))

    def get_tables(self) -> list[Table]:
        return [
            table for table in all_tables() if table.is_offered(self.actor.installation) and table.allows(self.actor)
        ]

    def get_given(self) -> dict[str, str]:
        return dict(self.upload.given)

    def get_plan(self) -> LayoutPlan:
        return LayoutPlan.of_data(self.upload.layouts)

    def get_back_url(self) -> str:
        return f"{report_url(self.upload)}?report"

    def proceed(self, plan: LayoutPlan) -> str:
        return report_url(uploads.check_again(self.upload, self.actor, plan))
