"""The page of a report that may read too much for its reader to wait."""

from functools import cached_property
from typing import Any

from django import forms
from django.core import paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.http import urlencode

from core.admin.jobs import job_url
from core.admin.pages import Page
from core.models import PreparedReport
from core.presentation.spreadsheets import FORMATS
from core.web import prepared_reports

PREPARED = "prepared"
ROWS_IN_JOB = 10  # times a usual page's, since each further page takes another job


class LongReportPage(Page):
    """A report on what its `form` asks. A short one is shown at once, and a long one is prepared by a job.

    A prepared report has an address of its own and says when it was prepared, so it is never taken for today's.
    """

    is_in_job = False

    @cached_property
    def form(self) -> Any:
        return self.get_form(self.request.GET.dict())

    def get_form(self, asked: dict[str, Any]) -> forms.BaseForm:
        raise NotImplementedError

    def is_long(self) -> bool:
        """Say, with little work, whether the report that the valid form asks for would take over half a second."""
        raise NotImplementedError

    def report(self) -> HttpResponse:
        """Return the report that the valid form asks for."""
        raise NotImplementedError

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not self.form.is_valid():
            return self.render()
        if self.is_in_job or request.GET.get("format") in FORMATS:
            return self.report()
        own = PreparedReport.objects.ready_for(self.actor).filter(path=request.path)
        if (asked := request.GET.get(PREPARED, "")).isdecimal():
            return self.render(prepared_report=get_object_or_404(own, pk=asked[:18], query=self._query()))
        if not self.is_long():
            return self.report()
        last = own.filter(query=self._query()).defer("html").order_by("prepared_at").last()
        return self.render(is_long=True, last_prepared=last, last_prepared_url=last and self._url(last))

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not (self.form.is_valid() and self.is_long()):
            return redirect(self._url())
        report, job = prepared_reports.ask_for(self.actor, request.path, self._query())
        return redirect(job_url(job, then=self._url(report), back=self._url()))

    def render(self, **context: Any) -> HttpResponse:
        frame = "core/long_report/content.html" if self.is_in_job else None
        return self.render_to_response(self.get_context_data(form=self.form, frame=frame) | context)

    def paginate(self, rows: Any, per_page: int = 100, key: str = "page") -> "paginator.Page[Any]":
        return super().paginate(rows, per_page * ROWS_IN_JOB if self.is_in_job else per_page, key)

    def _query(self) -> str:
        """Return what is asked, with the form's defaults written out: by tomorrow they may be others."""
        asked = {**self.request.GET.dict(), **self.form.data}
        return urlencode(sorted((name, value) for name, value in asked.items() if name != PREPARED))

    def _url(self, report: PreparedReport | None = None) -> str:
        return f"{self.request.path}?{self._query()}" + (f"&{PREPARED}={report.pk}" if report else "")
