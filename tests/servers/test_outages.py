import signal
from datetime import date

import pytest
from django.db.models import F

from approvals import services as workflow
from approvals.models import Step
from approvals.models.enums import StepEvent
from core.models import Job
from freefloat.models import Coefficient
from indices.models import Value
from indices.services import restatements, values
from market.models import Quote, Security
from tests.approvals import docket
from tests.indices import ledger
from tests.servers.processes import eventually
from tests.servers.steps import NOTHING, ONCE, RUN_JOB, at_once, decide, loaded, outcome, queued_load
from tests.valuation.fund import DAY, invest, load_fund
from valuation.models import Nav, Valuation
from valuation.selectors.nav.schedule import STRIKE
from valuation.services.nav import schedule

pytestmark = pytest.mark.servers


def restatement(analyst):
    """Its approval publishes values, and starts a job."""
    day = date(2025, 6, 17)
    Quote.objects.filter(security__code="S02", date=day).update(market_price2=F("market_price2") + 5)
    proposal = restatements.propose(analyst, day, "The feed was wrong").proposal
    return workflow.submit(proposal, analyst).proposal


def test_an_approval_neither_fails_nor_hangs_while_redis_is_frozen_or_down(site, analyst, approver):
    site.start_workers()
    api = site.api(approver)
    ledger.market()
    ledger.approved_bases(date(2025, 6, 17))
    values.run_daily(date(2025, 6, 17))

    site.redis.signal(signal.SIGSTOP)  # it takes connections, and never answers
    assert decide(api, restatement(analyst)).json()["status"] == "disclosed"
    site.redis.kill()
    assert decide(api, restatement(analyst)).json()["status"] == "disclosed"

    assert list(
        Value.objects.filter(index__code="EPSI", date__day=17).values_list("number", flat=True).order_by("pk")
    ) == [1, 2, 3]
    assert [outcome(job) for job in Job.objects.all()] == [("queued", 0)] * 2
    site.redis.start()
    site.resume()  # by the same workers, which find Redis again
    assert [outcome(job) for job in Job.objects.all()] == [("done", 1)] * 2


def test_a_job_outlives_the_loss_of_the_queue(site, analyst):
    for worker in site.workers:
        worker.kill()
    job = queued_load(analyst)
    site.send(RUN_JOB, job.pk)
    assert site.redis.queued() == 1

    site.redis.kill()
    assert site.redis.start().queued() == 0
    site.start_workers()
    site.resume()

    assert (outcome(job), loaded()) == (("done", 1), ONCE)


def test_a_restart_of_the_database_under_a_worker_undoes_the_job_and_does_not_fail_it(site, analyst):
    site.start_workers()
    job = queued_load(analyst)
    with site.holding(Security):
        site.send(RUN_JOB, job.pk)
        site.wait_until_held()
        site.restart_database()
    eventually(lambda: site.seen()[f"{RUN_JOB} FAILURE"], "the worker to notice")
    assert (outcome(job), loaded()) == (("running", 1), NOTHING)

    site.resume()

    assert (outcome(job), loaded()) == (("done", 2), ONCE)


def test_a_lost_connection_is_not_recorded_as_a_day_that_cannot_be_struck(site, accountant):
    site.start_workers()
    load_fund()
    invest("NORTH")
    job = schedule.start_day(DAY, accountant)
    with site.holding(Nav), site.postgres.connect(autocommit=True) as server:
        site.send(RUN_JOB, job.pk)
        site.wait_until_held()
        # The database is there again at once, so the job could go on and say that the day failed.
        server.execute("SELECT pg_terminate_backend(pid) FROM pg_locks WHERE NOT granted")

    site.resume()

    assert outcome(Job.objects.get(name=STRIKE)) == ("done", 2)
    assert (Nav.objects.get().value, Valuation.objects.count()) == (1_000_425, 2)


def test_a_restart_of_the_database_under_gunicorn_undoes_the_approval_in_hand(site, analyst, approver):
    api, proposal = site.api(approver), docket.submitted(analyst)
    at_once([lambda: api.get("proposals/")] * 8)  # leaves open connections, which the restart breaks

    def restart():
        site.wait_until_held()
        site.restart_database()

    with site.holding(Coefficient):
        [cut_off] = at_once([lambda: decide(api, proposal)], restart)

    assert cut_off.is_server_error
    assert (docket.reread(proposal).status, Step.objects.filter(event=StepEvent.DECIDED).count()) == ("submitted", 0)
    assert {reply.status_code for reply in at_once([lambda: api.get("proposals/")] * 8)} == {200}
    assert decide(api, proposal).json()["status"] == "approved"
    assert Coefficient.objects.count() == 1
