"""Runs the demo's past through the real services."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time

import time_machine
from django.utils import timezone

from core.jobs import runner
from core.models import Job
from core.validation.errors import Refused


@contextmanager
def back_on(day: date) -> Iterator[None]:
    """Turn the clock back to a day, since services take their dates from it."""
    morning = datetime.combine(day, time(11), timezone.get_default_timezone())
    with time_machine.travel(min(morning, timezone.now()).timestamp()):
        yield


def finish(job: Job) -> None:
    """Run a job here and now: the story's next step needs its result."""
    runner.run(job.pk)
    job.refresh_from_db()
    if job.status != Job.Status.DONE:
        raise Refused(job.log)
