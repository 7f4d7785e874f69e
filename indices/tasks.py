"""The background jobs and scheduled tasks of indices."""

from typing import Any

from celery import shared_task
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from approvals.models import Proposal
from approvals.models.enums import EDITABLE
from core.jobs.runner import define_job, register_jobs, report_progress
from core.jobs.schedule import if_done_here
from core.models import Job
from indices.models import BaseReview
from indices.services import discrepancies, quote_packs, rechecks, reviews, trials, values


@define_job(reviews.CALCULATE, _("Proposing index bases"), permission="indices.view_value")
def propose_bases(job: Job, review_ids: list[int]) -> None:
    assert job.actor is not None  # noqa: S101 - only a person starts it
    # One that was submitted while the job waited keeps what it was submitted with.
    drafts = Proposal.objects.filter(basereview__in=review_ids, status__in=EDITABLE).order_by("pk")
    locked = list(drafts.select_for_update(of=["self"]).values_list("pk", flat=True))
    for done, review in enumerate(BaseReview.objects.for_lists().filter(proposal__in=locked)):
        if done:
            report_progress(job, done, len(locked))
        reviews.calculate(review, job.actor)


@shared_task(name="indices.tasks.propose_due_bases")
@if_done_here
def propose_due_bases() -> None:
    reviews.propose_due(timezone.localdate())


@shared_task(name="indices.tasks.publish_values")
@if_done_here
def publish_values() -> None:
    values.run_daily()


@shared_task(name="indices.tasks.recheck_holds")
@if_done_here
def recheck_holds() -> None:
    rechecks.recheck()


@shared_task(name="indices.tasks.pack_quotes")
@if_done_here
def pack_quotes() -> None:
    quote_packs.pack_quotes()


@define_job(trials.CALCULATE, _("What-if calculation"), permission="indices.view_value")
def calculate_trial(job: Job, **arguments: Any) -> None:
    trials.calculate(job, arguments)


@define_job(values.CALCULATE, _("Calculating index values"), permission="indices.view_value")
def calculate_values(job: Job) -> None:
    values.run_daily()


@shared_task(name="indices.tasks.check_values_when_due")
@if_done_here
def check_values_when_due() -> None:
    discrepancies.check_when_due()


@define_job(discrepancies.CHECK, _("Checking published index values"), permission="indices.view_value")
def check_values(job: Job) -> None:
    discrepancies.check()


def register() -> None:
    """Register the background jobs of indices."""
    register_jobs(propose_bases, calculate_trial, calculate_values, check_values)
