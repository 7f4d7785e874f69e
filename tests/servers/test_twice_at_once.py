"""Every scheduled task and every type of job: two at the same moment leave what one after the other would."""

import os
import re
import threading
from contextlib import ExitStack
from datetime import date
from functools import partial
from pathlib import Path

import pytest
import time_machine
from celery import current_app
from django.apps import apps
from django.conf import settings as configured
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.db.models import F
from django.utils import timezone

from core.importers.files.file_store import WAITING
from core.importers.loading import uploads
from core.jobs import runner
from core.models import Heartbeat, Job, Upload
from core.web import prepared_reports
from core.web.links import admin_url
from freefloat.services import assessments, suggestions
from indices.selectors.restatements import first_difference
from indices.services import reviews, trials, values
from market.importers.fetch import fetcher as fetching
from market.models import Quote
from tests.approvals import docket
from tests.files import ENTITIES
from tests.freefloat import ledger as registers
from tests.freefloat.requests import asking
from tests.indices import ledger, reviewing
from tests.market import exchange
from tests.market.feed_server import Services, history
from tests.servers.steps import at_once, overdue, queued_load
from tests.valuation import fund
from tests.valuation.flow import decide, reprice_share
from tests.valuation.services.reconciliation import test_reconciliations
from tests.valuation.stored import load
from tests.valuation.workflows import test_judgements, test_rules
from valuation.models import Nav
from valuation.services.control import limit_checks
from valuation.services.nav import corrections, navs

pytestmark = pytest.mark.servers


def state():
    """The number of rows in each table, and how the jobs ended."""
    tables = [model._meta.db_table for model in apps.get_models() if model._meta.managed and model is not Heartbeat]
    with connection.cursor() as cursor:
        cursor.execute(" UNION ALL ".join(f"SELECT '{table}', count(*) FROM {table}" for table in tables))
        return dict(cursor.fetchall()) | {"jobs": sorted(Job.objects.values_list("name", "status"))}


class Twice:
    def __init__(self, site):
        self.site = site

    def task(self, name):
        task = current_app.tasks[configured.CELERY_BEAT_SCHEDULE[name]["task"]]
        self._compare([task.run, task.run], held=apps.get_models())

    def job(self, name, start=None, ends=("done", "done")):
        """Two separate jobs for the same work. Without `start`, one is waiting, and gets a twin."""
        waiting = Job.objects.filter(name=name, finished_at=None)
        if start:
            start(), start()
        else:
            runner.start_job(name, waiting.get().actor, **waiting.get().arguments)
        pair = list(waiting.values_list("pk", flat=True))
        self._compare([partial(runner.run, pk) for pk in pair], held=set(apps.get_models()) - {Job})
        assert sorted(Job.objects.filter(pk__in=pair).values_list("status", flat=True)) == list(ends)

    def _compare(self, calls, held):
        before = state()
        self._copy("fairfloat", "before")
        for call in calls:
            call()
        in_turn = state()
        assert in_turn != before, "There was nothing to do"
        self._copy("before", "fairfloat")

        finished, gate = [], ExitStack()
        gate.enter_context(self.site.holding(*held))

        def run(call):
            try:
                call()
            finally:
                finished.append(call)

        def let_go():
            with gate:  # once both have read all that they can, and neither has written
                self.site.wait_until_held(2, or_else=lambda: finished)

        at_once([partial(run, call) for call in calls], let_go)
        assert state() == in_turn

    def _copy(self, source, target):
        connection.close()
        self.site.postgres.copy(source, target)


@pytest.fixture
def twice(site):
    return Twice(site)


def noon(day):
    return time_machine.travel(f"{day}T12:00:00+03:00")


def test_none_is_left_out():
    tried = set(re.findall(r'twice\.(?:task|job)\(\s*"([^"]+)"', Path(__file__).read_text()))
    assert tried == {*configured.CELERY_BEAT_SCHEDULE, *runner.JOB_TYPES}


def test_the_auditors_check(twice, auditor):
    twice.job("audit.verify", lambda: runner.start_job("audit.verify", auditor, heads=[]))


def test_a_long_report(twice, auditor):
    twice.job("core.prepare_report", lambda: prepared_reports.ask_for(auditor, admin_url(Quote, "health"), "")[1])


def test_the_signed_head(twice, analyst, auditor, mailoutbox):
    docket.submitted(analyst)
    twice.task("sign-head")
    assert [mail.to for mail in mailoutbox].count([auditor.email]) == 2  # one in turn, and one at once


def test_uploads(twice, analyst, monkeypatch):
    twice.job("core.check_upload", lambda: uploads.begin([SimpleUploadedFile("e.csv", ENTITIES.encode())], analyst))
    twice.job("core.load_upload", lambda: queued_load(analyst))

    Upload.objects.update(created_at=F("created_at") - uploads.WAITS_FOR)
    for file in WAITING.folder.glob("*/*"):
        os.utime(file, (0, 0))
    twice.task("clear-uploads")

    queued_load(analyst)
    twice.site.age_jobs()
    monkeypatch.setattr(runner, "send", runner.run)
    twice.task("resume-jobs")


def test_fetching(twice, settings, monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    with Services() as server:
        settings.FETCH_URLS, settings.FETCH_HOURS = {"moex": server.url, "cbr": server.url}, [0]
        server.answer = lambda path, query: history(query["date"], {"YARD": 100})
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            twice.job("market.fetch", lambda: fetching.start(["shares"], date(2025, 6, 2), date(2025, 6, 3), None))
            twice.task("fetch-when-due")
            with noon("2025-06-20"):
                settings.SNAPSHOT_TIMES = [timezone.localtime().time()]
                server.answer = exchange.answer
                twice.task("take-snapshot")
        finally:
            server.shutdown()


def test_free_float(twice, analyst, approver, mailoutbox):
    security = overdue(analyst, approver).assessment.security
    twice.task("disclose-due")

    for day, shares in ((date(2025, 7, 1), 800), (date(2025, 7, 2), 900)):  # the second withdraws a suggestion
        register = registers.register(security, {"FOUNDER": shares}, day)
        twice.job("freefloat.suggest", partial(suggestions.register_changed, register, analyst))

    registers.register(other := registers.share("BETA"), {"FOUNDER": 600})
    draft = assessments.open_first(other, registers.methodology(), registers.REGISTER_DAY, analyst)
    twice.job("freefloat.calculate", lambda: assessments.start_calculation([draft], analyst))

    docket.submitted(analyst, code="GAMMA")
    with noon(timezone.localdate()):
        twice.task("send-reminders")
    assert [mail.to for mail in mailoutbox].count([approver.email]) == 2  # one in turn, and one at once


def test_reminders_to_issuers(twice, analyst, mailoutbox):
    request, _path = asking.ask(registers.share("ALFA"), analyst)
    with noon(request.due_date):
        twice.task("remind-issuers")
    assert len(mailoutbox) == 3  # the request, then one reminder in turn and one at once


def test_index_reviews(twice, analyst):
    ledger.market(quoted_through=ledger.WEIGHTING_DAY)
    reviewing.old_base("EPSI", ["S00", "S01"])
    with noon(ledger.ANNOUNCE_BY):
        twice.task("pack-quotes")
        twice.task("propose-index-bases")
        review = reviews.open_review(ledger.index("BPSIG"), reviewing.JUNE, analyst)
        twice.job("indices.propose_bases", lambda: reviews.start_calculation([review], analyst))


def test_index_values(twice, analyst):
    ledger.market()
    ledger.approved_bases(date(2025, 6, 19))
    with noon("2025-06-18"):
        twice.task("publish-index-values")
    with noon("2025-06-19"):
        twice.job("indices.calculate_values", lambda: values.start_daily(analyst))
        twice.job("indices.trial", lambda: trials.start_replay(analyst, ledger.index()))
        Quote.objects.filter(security__code="S02", date="2025-06-17").update(market_price2=105)
        twice.task("check-index-values")
        twice.job("indices.check_values")
        assert first_difference() == date(2025, 6, 17)


def test_fair_values_and_nav(twice, accountant, approver, monkeypatch):
    fund.load_fund()
    fund.invest("NORTH")
    with noon(fund.NEXT):
        twice.task("value-securities")
        twice.job("valuation.value_days")
        reprice_share(fund.DAY, 201)
        twice.task("strike-navs")
        twice.job("valuation.share_out_navs")
        twice.job("valuation.strike_days", start=lambda: None)  # each of those two has started one
        nav = Nav.objects.get()
        test_reconciliations.send(nav, accountant)
        decide([nav], accountant, approver)

        reprice_share(fund.DAY, 202)
        twice.task("check-navs")
        twice.job("valuation.check_navs")
        twice.job(
            "valuation.restate_navs", lambda: corrections.start_restating(accountant, "A price"), ("done", "failed")
        )
        fund.operate("NORTH", fund.DAY, "fee", 7)
        monkeypatch.setattr(navs, "FOLLOWERS", [])  # or striking would raise the alert, and leave the task nothing
        restated = navs.strike_again(Nav.objects.latest("pk"), accountant)
        decide([restated], accountant, approver)
        twice.task("warn-of-differences")

        monkeypatch.setattr(limit_checks, "send_task", lambda task: None)  # or loading would leave the task nothing
        load(limits="code,name,from,assets,per,of,max\nSHARES,Shares,2024-01-01,ordinary,all,assets,10\n")
        twice.task("check-limits")


def test_warnings(twice):
    with noon("2025-07-04"):
        test_rules.load_yields(RUCBITRBB3Y="10.47")
        twice.task("check-rating-groups")
        test_judgements.appraised(registers.share(), date(2025, 1, 17))
        twice.task("warn-of-lapses")
