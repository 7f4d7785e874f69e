from datetime import timedelta

from celery import shared_task
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.importers.loading import uploads
from core.jobs import heartbeats, runner
from core.models import Job
from core.web import prepared_reports

PATIENCE = timedelta(minutes=1)


# Only a job is delivered again when its worker dies, since it counts its attempts. A scheduled task has its next turn.
@shared_task(name="core.tasks.run_job", acks_late=True, reject_on_worker_lost=True)
def run_job(job_id: int) -> None:
    runner.run(job_id)


@shared_task(name="core.tasks.run_part")
def run_part(key: str, database: str, work: str, language: str, part: str) -> None:
    from core.jobs.parts import workers  # Redis's client is slow to import

    workers.take_part(key, database, work, language, part)


@shared_task(name="core.tasks.resume_jobs")
def resume_jobs() -> None:
    """Send again the jobs whose message or worker may have been lost. One that is still running ignores it."""
    waiting = Job.objects.filter(finished_at=None, created_at__lt=timezone.now() - PATIENCE)
    for job_id in waiting.order_by("pk").values_list("pk", flat=True):
        runner.send(job_id)


@shared_task(name="core.tasks.clear_uploads")
def clear_uploads() -> None:
    uploads.clear_abandoned()


def register() -> None:
    """Register the jobs that check and load uploaded files or prepare reports, and Celery's heartbeats."""
    heartbeats.register()
    runner.register_jobs(prepared_reports.prepare)
    for name, label in ((uploads.CHECK, _("checking files")), (uploads.LOAD, _("loading files"))):
        runner.register_jobs(runner.define_job(name, label, permission="core.view_load")(uploads.work))
