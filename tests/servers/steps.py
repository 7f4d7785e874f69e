"""Work for a fault to strike, and what must be true afterwards."""

import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.utils import timezone

from core.importers.loading import uploads
from core.models import Job, Load
from market.models import Entity, Security
from tests.approvals import docket
from tests.files import ENTITIES, SECURITIES
from tests.servers.processes import LIMIT

RUN_JOB = "core.tasks.run_job"
FILES = {"entities.csv": ENTITIES.encode(), "securities.csv": SECURITIES.encode()}


def queued_load(analyst):
    """It writes the entities first, so holding the securities' table stops it half done."""
    return uploads.begin([SimpleUploadedFile(*file) for file in FILES.items()], analyst, dry_run=False).job


def loaded():
    return [rows.count() for rows in (Entity.objects, Entity.history, Security.objects, Security.history, Load.objects)]


NOTHING, ONCE = [0, 0, 0, 0, 0], [1, 1, 1, 1, 2]


def outcome(job):
    return Job.objects.values_list("status", "attempt").get(pk=job.pk)


def overdue(analyst, approver, code="ALFA"):
    """Approved two months ago, since when nothing has run."""
    with time_machine.travel(timezone.now() - timedelta(days=60)):
        return docket.approved(analyst, approver, code)


def decide(api, proposal, action="decide", verdict="approve"):
    body = {"verdict": verdict, "submission": proposal.submission_id, "comment": "Checked"}
    return api.post(f"proposals/{proposal.pk}/{action}/", json=body)


def at_once(calls, meanwhile=lambda: None):
    """The results of calls that start together, each with a connection of its own."""
    start = threading.Barrier(len(calls), timeout=LIMIT)

    def run(call):
        try:
            start.wait()
            return call()
        finally:
            connection.close()

    with ThreadPoolExecutor(len(calls)) as pool:
        running = [pool.submit(run, call) for call in calls]
        meanwhile()
        return [each.result() for each in running]
