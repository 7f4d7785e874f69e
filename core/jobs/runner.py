"""Background work that takes effect exactly once, however often the broker delivers it."""

import logging
import time
import uuid
from collections.abc import Callable
from contextlib import closing, nullcontext
from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.db import DEFAULT_DB_ALIAS, connections, transaction
from django.db.models import Q, QuerySet
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from core.db.locks import try_lock
from core.engine.registry import Registry
from core.jobs import broker
from core.models import Job, Retry, User
from core.presentation.formatting import written_in
from core.validation.errors import NotAllowed, Refused, is_outage

logger = logging.getLogger(__name__)

JOB_LOCKS = 1  # the first half of an advisory lock's key
MAX_ATTEMPTS = 3  # or a job that kills its worker would do so for ever
REPORT_EVERY = 2.0  # seconds, as often as a job's page refreshes

Work = Callable[..., str | None]


@dataclass(frozen=True)
class JobType:
    name: str
    label: Any
    work: Work
    atomic: bool = True
    permission: str = ""


JOB_TYPES: Registry[JobType] = Registry("type of job")


def define_job(name: str, label: Any, *, atomic: bool = True, permission: str = "") -> Callable[[Work], JobType]:
    """Make a function a type of job, for `register_jobs`. It takes the job and its arguments, and may return a log.

    Work that is not `atomic` commits as it goes, and so must itself be safe to run twice. A log may name
    anything, so besides its starter a job is seen only by those with `permission`.
    """

    return lambda work: JobType(name, label, work, atomic, permission)


def register_jobs(*job_types: JobType) -> None:
    """Let jobs of these types be started."""
    for each in job_types:
        JOB_TYPES.add(each.name, each)


def job_type(name: str, label: Any, *, atomic: bool = True, permission: str = "") -> Callable[[Work], JobType]:
    """Define a type of job and register it at once, for an app that has no `ready` of its own."""

    def declare(work: Work) -> JobType:
        register_jobs(define_job(name, label, atomic=atomic, permission=permission)(work))
        return JOB_TYPES[name]

    return declare


def jobs_seen_by(user: User) -> QuerySet[Job]:
    if user.has_perm("core.view_every_job"):
        return Job.objects.all()
    names = [name for name, each in JOB_TYPES.items() if each.permission and user.has_perm(each.permission)]
    return Job.objects.filter(Q(actor=user.pk) | Q(name__in=names))


def start_job(name: str, actor: User | None, *, key: str | None = None, **arguments: Any) -> Job:
    """Queue the work, to be sent on commit. A key that was used before starts nothing new."""
    language = translation.get_language() or settings.LANGUAGE_CODE
    job, created = Job.objects.get_or_create(
        key=key or uuid.uuid4().hex,
        defaults={"name": name, "arguments": arguments, "actor": actor, "language": language},
    )
    if created:
        # If the broker is down the row stays queued, and `resume_jobs` sends it later.
        transaction.on_commit(lambda: send(job.pk), robust=True)
    return job


def may_retry(actor: User, job: Job) -> bool:
    """Say whether a person may run a failed job again.

    A job acts in its starter's name, so nobody else may repeat it.
    """
    return job.actor_id == actor.pk if job.actor_id else actor.has_perm("core.retry_job")


@transaction.atomic
def retry(job: Job, actor: User) -> None:
    """Queue a failed job again. It keeps its row, to which uploads and trials point, and the log of each failure."""
    if not may_retry(actor, job):
        raise NotAllowed(_("Only the person who started a job may run it again."))
    job = Job.objects.select_for_update().get(pk=job.pk)
    if job.status != Job.Status.FAILED:
        raise Refused(_("Only a job that failed can be run again."))
    if job.was_forbidden:
        raise Refused(_("This job was refused for lack of a role. Once you have the role, start it anew."))
    Retry.objects.create(job=job, actor=actor, log=job.log)
    Job.objects.filter(pk=job.pk).update(status=Job.Status.QUEUED, log="", result={}, steps_done=0, finished_at=None)
    transaction.on_commit(lambda: send(job.pk), robust=True)


def send(job_id: int) -> None:
    if not broker.jobs_are_polled():
        broker.send_task("core.tasks.run_job", job_id)


def run_next() -> bool:
    """Run the oldest unfinished job that no worker has, and say whether there was one."""
    return any(map(run, Job.objects.filter(finished_at=None).order_by("pk").values_list("pk", flat=True)))


def run(job_id: int) -> bool:
    """Run a job unless it is finished or another worker has it, and say whether it was taken up."""
    # The lock dies with its worker, so a job left running can be taken up again.
    with try_lock(JOB_LOCKS, job_id) as claimed:
        job = Job.objects.filter(pk=job_id, finished_at=None).first() if claimed else None
        if job is None:
            return False
        attempt = job.attempt + 1 if job.status == Job.Status.RUNNING else 1
        with written_in(job.language):
            if attempt > MAX_ATTEMPTS:
                said = _("The job was cut off each time it ran. Check the worker's memory and the database's log.")
                _finish(job, Job.Status.FAILED, said)
            else:
                Job.objects.filter(pk=job_id).update(status=Job.Status.RUNNING, attempt=attempt)
                _work(job)
        return True


def _work(job: Job) -> None:
    atomic = job.name not in JOB_TYPES or JOB_TYPES[job.name].atomic
    try:
        with transaction.atomic() if atomic else nullcontext():
            log = JOB_TYPES[job.name].work(job, **job.arguments)
            _finish(job, Job.Status.DONE, log or "")
    except Refused as refusal:
        _finish(job, Job.Status.FAILED, str(refusal), was_forbidden=isinstance(refusal, NotAllowed))
    except Exception as error:
        if is_outage(error):
            raise  # it stays running, and `resume_jobs` takes it up
        logger.exception("Job %s failed", job.pk)
        undone = _("An unexpected error stopped the job, and nothing was saved.")
        _finish(job, Job.Status.FAILED, undone if atomic else _("An unexpected error stopped the job partway."))


def report_progress(job: Job, steps_done: int, steps: int) -> None:
    """Record a job's progress.

    It uses a connection of its own, because the job's transaction is not visible until it ends.
    """
    with closing(connections.create_connection(DEFAULT_DB_ALIAS)) as own, own.cursor() as cursor:
        cursor.execute("UPDATE core_job SET steps_done = %s, steps = %s WHERE id = %s", [steps_done, steps, job.pk])


def paced_progress(job: Job) -> Callable[[int, int], None]:
    """Return a `report_progress` for quick steps. Each report opens a connection, so it makes one only now and then."""
    due = time.monotonic() + REPORT_EVERY

    def report(steps_done: int, steps: int) -> None:
        nonlocal due
        if time.monotonic() >= due:
            report_progress(job, steps_done, steps)
            due = time.monotonic() + REPORT_EVERY

    return report


def _finish(job: Job, status: Job.Status, log: str, *, was_forbidden: bool = False) -> None:
    Job.objects.filter(pk=job.pk).update(
        status=status, log=log, was_forbidden=was_forbidden, finished_at=timezone.now()
    )
