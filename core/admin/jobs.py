"""The pages that follow and rerun background jobs."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from core.admin.base import ReadOnlyAdmin, Route
from core.admin.columns import badge
from core.admin.pages import FormPage, Page
from core.jobs.runner import JOB_TYPES, jobs_seen_by, may_retry, retry
from core.models import Job
from core.web.links import Button, admin_url

REFRESH_SECONDS = 2
TONES: dict[str, str] = {Job.Status.RUNNING: "info", Job.Status.DONE: "success", Job.Status.FAILED: "danger"}


def job_url(job: Job, then: str = "", back: str = "") -> str:
    """Return the address of the page that follows a job.

    It goes on to `then` when the job is done, and offers `back` if it fails.
    """
    return admin_url(job, **{name: url for name, url in {"next": then, "back": back}.items() if url})


class RetryPage(FormPage):
    title = submit_label = _("Run again")
    intro = _("The job starts anew with the same request, on the data as they are now. Its earlier log is kept.")

    def perform(self, form: Any) -> None:
        retry(self.object, self.actor)


class JobPage(Page):
    template_name = "core/job.html"

    def get_title(self) -> str:
        return self.model_admin.label(self.object)

    def get_buttons(self) -> list[Button]:
        if (
            self.object.status != Job.Status.FAILED
            or self.object.was_forbidden
            or not may_retry(self.actor, self.object)
        ):
            return []
        return [Button(RetryPage.title, admin_url(self.object, "retry"), "replay")]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(retries=self.object.retries.select_related("actor"), **kwargs)

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if self.object.status == Job.Status.DONE and (next_url := self.local_url("next")):
            return redirect(next_url)
        response = super().get(request, state=self.model_admin.state(self.object), back_url=self.local_url("back"))
        if not self.object.is_finished:
            response["Refresh"] = REFRESH_SECONDS
        return response

    def local_url(self, parameter: str) -> str:
        url = self.request.GET.get(parameter, "")
        return url if url.startswith("/") and url_has_allowed_host_and_scheme(url, allowed_hosts=None) else ""


@admin.register(Job)
class JobAdmin(ReadOnlyAdmin):
    routes = [Route("<int:pk>/change/", JobPage, "change"), Route("<int:pk>/retry/", RetryPage, "retry")]
    list_display = ["label", "state", "actor", "created_at", "finished_at"]
    list_filter = ["status"]
    list_select_related = ["actor"]
    empty_hint = _("Calculations and other long tasks appear here once they are started.")

    def get_queryset(self, request: Any) -> QuerySet[Job]:
        return jobs_seen_by(request.user)

    @admin.display(description=_("job"), ordering="name")
    def label(self, job: Job) -> str:
        return str(capfirst(JOB_TYPES[job.name].label)) if job.name in JOB_TYPES else job.name

    @admin.display(description=_("status"), ordering="status")
    def state(self, job: Job) -> str:
        return badge(job.get_status_display(), TONES.get(job.status, "neutral"))
