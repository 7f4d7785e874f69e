from contextlib import closing
from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.core.management import CommandError, call_command
from django.db import connections

from core import tasks
from core.admin import admin_url
from core.jobs import runner
from core.jobs.schedule import SCHEDULE_LOCKS, lock_key
from core.models import Job
from core.validation.errors import NotAllowed, Refused
from market.models import Entity

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def adding_job(monkeypatch):
    def add(job, error=None):
        Entity.objects.create(code=f"E{Entity.objects.count()}", name="Added", kind="company")
        if error:
            raise {"refusal": Refused("Not today."), "role": NotAllowed("Not you."), "bug": KeyError("secret")}[error]

    monkeypatch.setitem(runner.JOB_TYPES, "add", runner.JobType("add", "Add", add))


def test_a_job_delivered_twice_works_once(django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        job = runner.start_job("add", None, key="today")
        assert runner.start_job("add", None, key="today") == job
    runner.send(job.pk)
    assert (Entity.objects.count(), Job.objects.get().status) == (1, "done")


@pytest.mark.parametrize(("error", "log"), [("refusal", "Not today."), ("bug", "An unexpected error")])
def test_a_failed_job_saves_nothing_and_says_why(error, log):
    runner.run(runner.start_job("add", None, error=error).pk)
    job = Job.objects.get()
    assert (Entity.objects.count(), job.status) == (0, "failed")
    assert job.log.startswith(log)


@pytest.mark.parametrize(("error", "is_offered"), [("refusal", True), ("role", False)])
def test_a_job_refused_for_lack_of_a_role_is_not_run_again(client, analyst, error, is_offered):
    job = runner.start_job("add", analyst, error=error)
    runner.run(job.pk)
    client.force_login(analyst)
    assert (admin_url(job, "retry") in client.get(admin_url(job)).text) == is_offered
    client.post(admin_url(job, "retry"))
    assert job.retries.exists() == is_offered


def test_a_job_whose_message_was_lost_is_sent_again():
    job = runner.start_job("add", None)
    tasks.resume_jobs()
    assert not Entity.objects.exists()
    Job.objects.update(created_at=job.created_at - tasks.PATIENCE - timedelta(seconds=1))
    tasks.resume_jobs()
    assert Entity.objects.count() == 1


def test_its_starter_runs_a_failed_job_again_once(client, analyst, administrator, django_capture_on_commit_callbacks):
    job = runner.start_job("add", analyst, error="refusal")
    runner.run(job.pk)
    Job.objects.update(arguments={})  # the cause is gone
    retry = admin_url(job, "retry")
    client.force_login(administrator)
    assert retry not in client.get(admin_url(job)).text
    assert client.post(retry).status_code == 403

    client.force_login(analyst)
    assert retry in client.get(admin_url(job)).text
    with django_capture_on_commit_callbacks(execute=True):
        client.post(retry)
        assert "Only a job that failed" in client.post(retry).text
    assert (Entity.objects.count(), Job.objects.get().status) == (1, "done")
    assert "Not today." in client.get(admin_url(job)).text


def test_an_administrator_but_no_auditor_retries_a_scheduled_job(administrator, auditor):
    job = runner.start_job("add", None, error="bug")
    runner.run(job.pk)
    with pytest.raises(NotAllowed):
        runner.retry(job, auditor)
    runner.retry(job, administrator)
    assert Job.objects.get().status == "queued"


def test_cron_passes_over_a_task_that_an_earlier_run_is_busy_with(settings):
    settings.CELERY_BEAT_SCHEDULE = {
        "resume": {"task": "core.tasks.resume_jobs"},
        "broken": {"task": "core.tasks.run_job"},  # it lacks its argument
    }
    job = runner.start_job("add", None)
    Job.objects.update(created_at=job.created_at - 2 * tasks.PATIENCE)
    lock = [SCHEDULE_LOCKS, lock_key("resume")]
    with closing(connections.create_connection("default")) as earlier, earlier.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s, %s)", lock)
        with pytest.raises(CommandError, match="failed: broken"):
            call_command("run_scheduled")
        assert not Entity.objects.exists()
        cursor.execute("SELECT pg_advisory_unlock(%s, %s)", lock)
    with pytest.raises(CommandError, match="failed: broken"):
        call_command("run_scheduled")
    assert Entity.objects.count() == 1


def test_quick_steps_are_reported_only_now_and_then(monkeypatch):
    reports, clock = [], SimpleNamespace(monotonic=lambda: second)
    monkeypatch.setattr(runner, "time", clock)
    monkeypatch.setattr(runner, "report_progress", lambda job, done, steps: reports.append(done))
    second = 0
    report = runner.paced_progress(Job())

    for second in range(6):
        report(second, 6)

    assert reports == [2, 4]
