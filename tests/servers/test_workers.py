import sys

import pytest

from core.jobs import runner
from core.models import Job
from market.models import Security
from tests.servers.processes import Process, eventually
from tests.servers.steps import FILES, NOTHING, ONCE, RUN_JOB, loaded, outcome, queued_load

pytestmark = pytest.mark.servers


def test_a_job_delivered_again_while_it_runs_and_afterwards_works_once(site, analyst):
    site.start_workers()
    job = queued_load(analyst)
    with site.holding(Security):
        site.send(RUN_JOB, job.pk)
        site.wait_until_held()
        for _ in range(3):  # the busy worker may take one, and keep it for later
            site.send(RUN_JOB, job.pk)
        eventually(lambda: site.seen()[f"{RUN_JOB} SUCCESS"], "the other worker to turn it away")
        assert outcome(job) == ("running", 1)
    eventually(lambda: outcome(job)[0] == "done", "the job")
    site.send(RUN_JOB, job.pk)
    eventually(lambda: site.seen()[f"{RUN_JOB} SUCCESS"] == 5, "every delivery")

    assert (outcome(job), loaded()) == (("done", 1), ONCE)


def test_a_job_that_kills_its_worker_is_given_up_and_the_next_one_runs(site, analyst):
    site.start_workers()
    deadly, next_one = runner.start_job("deadly", analyst), queued_load(analyst)

    site.resume()

    assert site.seen()["died"] == runner.MAX_ATTEMPTS
    assert (outcome(deadly)[0], outcome(next_one)[0]) == ("failed", "done")
    assert "cut off each time" in Job.objects.get(pk=deadly.pk).log


def test_a_load_whose_worker_is_killed_leaves_nothing_and_is_then_done_once(site, analyst):
    site.start_workers()
    job = queued_load(analyst)
    with site.holding(Security):
        site.send(RUN_JOB, job.pk)
        site.wait_until_held()
        for worker in site.workers:
            worker.kill()
    assert (outcome(job), loaded()) == (("running", 1), NOTHING)

    site.start_workers()
    site.resume()

    assert (outcome(job), loaded()) == (("done", 2), ONCE)


def test_a_load_from_the_command_line_that_is_killed_leaves_nothing(site, tmp_path):
    for name, content in FILES.items():
        (tmp_path / name).write_bytes(content)
    command = [sys.executable, "manage.py", "load", *(tmp_path / name for name in FILES)]
    load = Process(site.folder / "load.log", command, site.environment)
    try:
        with site.holding(Security):
            load.start()
            site.wait_until_held()
            load.kill()
        assert loaded() == NOTHING

        eventually(lambda: not load.start().is_alive(), "the second load")
        assert (load.running.returncode, loaded()) == (0, ONCE)
    finally:
        load.kill()
