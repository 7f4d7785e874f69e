"""The job that prepares a report too long to wait for. Its page is a `core.admin.LongReportPage`."""

from typing import Any

from django.db import transaction
from django.http import HttpRequest, QueryDict
from django.urls import resolve
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.jobs.runner import define_job, start_job
from core.models import Job, PreparedReport, User
from core.validation.errors import Refused


@transaction.atomic
def ask_for(reader: User, path: str, query: str) -> tuple[PreparedReport, Job]:
    """Start preparing the report at an address, and forget those that have expired."""
    PreparedReport.objects.expired().delete()
    report = PreparedReport.objects.create(reader=reader, path=path, query=query)
    return report, start_job(prepare.name, reader, report_id=report.pk)


@define_job("core.prepare_report", _("preparing a report"))
def prepare(job: Job, report_id: int) -> None:
    """Open the report's page as its reader, with the rights that they have now, and keep its content."""
    if (report := PreparedReport.objects.filter(pk=report_id).first()) is None:
        raise Refused(_("This request has expired. Open the report, and ask for it again."))
    request: Any = HttpRequest()
    request.method, request.path, request.GET = "GET", report.path, QueryDict(report.query)
    request.META["SCRIPT_NAME"] = ""
    request.user, request.resolver_match = report.reader, resolve(report.path)
    route, began = request.resolver_match.func, timezone.now()
    page = route.view_class.as_view(**route.view_initkwargs, is_in_job=True)(request, **request.resolver_match.kwargs)
    PreparedReport.objects.filter(pk=report_id).update(html=page.text, prepared_at=began)
