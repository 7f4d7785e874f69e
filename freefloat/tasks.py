"""The background jobs of free float."""

from itertools import groupby

from celery import shared_task
from django.utils.translation import gettext_lazy as _

from approvals.models import Proposal
from approvals.models.enums import EDITABLE
from core.jobs.runner import define_job, register_jobs, report_progress
from core.jobs.schedule import if_done_here
from core.models import Job
from freefloat.models import Assessment, Register
from freefloat.selectors.inputs import Ownership
from freefloat.services import assessments, suggestions
from freefloat.services.requests import letters

PROGRESS_EVERY = 10


@define_job(assessments.CALCULATE, _("Free-float calculation"), permission="freefloat.view_assessment")
def calculate(job: Job, assessment_ids: list[int]) -> None:
    """Calculate those of the assessments that are still drafts."""
    assert job.actor is not None  # noqa: S101 - only a person starts it
    # One that was submitted while the job waited keeps what it was submitted with.
    drafts = Proposal.objects.filter(assessment__in=assessment_ids, status__in=EDITABLE).order_by("pk")
    locked = list(drafts.select_for_update(of=["self"]).values_list("pk", flat=True))
    waiting = Assessment.objects.filter(proposal__in=locked).order_by("date", "pk")
    done = 0
    for day, group in groupby(waiting.select_related("proposal", "security", "version__methodology"), lambda a: a.date):
        of_day = list(group)
        ownership = Ownership(day, [assessment.security for assessment in of_day])
        for assessment in of_day:
            assessments.calculate(assessment, job.actor, ownership)
            done += 1
            if done % PROGRESS_EVERY == 0:
                report_progress(job, done, len(locked))


@define_job(
    suggestions.SUGGEST, _("Checking a new register against approved values"), permission="freefloat.view_assessment"
)
def suggest(job: Job, register_id: int) -> None:
    """Suggest reviews for a register that has changed."""
    for register in Register.objects.filter(pk=register_id):
        suggestions.suggest(register)


@shared_task(name="freefloat.tasks.remind_issuers")
@if_done_here
def remind_issuers() -> None:
    letters.send_reminders()


def register() -> None:
    """Register the jobs of free float."""
    register_jobs(calculate, suggest)
