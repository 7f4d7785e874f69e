"""Loaded by the tests' workers. It notes how each task ended, and adds a job that no worker survives."""

import os
import signal

from celery.signals import task_postrun, worker_ready
from django.conf import settings

from core.jobs.runner import job_type


def note(line):
    with (settings.FAIRFLOAT_HOME / "witnessed").open("a") as file:
        file.write(f"{line}\n")


@worker_ready.connect
def note_readiness(**details):
    note(f"ready {os.getpid()}")


@task_postrun.connect
def note_outcome(task, state, **details):
    note(f"{task.name} {state}")


@job_type("deadly", "Runs out of memory")
def die(job):
    note("died")
    os.kill(os.getpid(), signal.SIGKILL)
