"""Makes a small, fictional backup with the code of a release, for `test_restore.py` to upgrade.

Run it in a checkout of the release, whose own services and test helpers then write every row:

    FAIRFLOAT_HOME=/tmp/new-home .venv/bin/python path/to/make_backup.py 0.1.0.zip

`backups/0.1.0.zip` was made in this way at f66c43d. Never make one again: add the next release's beside it.
"""

import sys
from datetime import date
from decimal import Decimal
from pathlib import Path
from unittest.mock import patch

import django
import time_machine

MOMENT = "2025-06-05 12:00 +03:00"
YESTERDAY, TODAY, NEXT_QUARTER = date(2025, 6, 4), date(2025, 6, 5), date(2025, 10, 1)


def hire():
    from tests.cast import Seat, person, seat_on_every_body

    people = {role: person(role, role) for role in ("analyst", "accountant", "approver", "publisher", "auditor")}
    return people | {"secretary": seat_on_every_body(person("secretary", "secretary"), Seat.Capacity.SECRETARY)}


def free_float(analyst, approver, publisher, **others):
    from approvals import services as workflow
    from core.jobs import start_job
    from freefloat.services import assessments, methodologies, suggestions
    from tests.freefloat import ledger

    day = date(2025, 5, 30)
    shares = [ledger.share(code) for code in ("ALFA", "BETA", "GAMMA")]
    registers = [ledger.register(share, {f"{share.code}-FOUNDER": 600}, day) for share in shares]
    approved = ledger.approved(shares[0], analyst, approver, day=day)
    workflow.disclose(approved.proposal, publisher)
    ledger.submitted(shares[1], analyst, day=day)
    assessments.start_calculation([assessments.open_first(shares[2], ledger.methodology(), day, analyst)], analyst)
    start_job(suggestions.SUGGEST, analyst, register_id=registers[0].pk)
    submit_next_version(methodologies.versions, approved.version, analyst)


def indices(analyst, **others):
    from django.db.models import F

    from approvals import services as workflow
    from indices.models import IndexVersion
    from indices.services import changes, definitions, discrepancies, restatements, reviews, trials, values
    from market.models import Quote
    from tests.indices import ledger, reviewing

    ledger.OPENING = date(2025, 6, 3)
    ledger.QUOTED.append(ledger.OPENING)
    ledger.market(quoted_through=YESTERDAY)
    ledger.approved_bases(through=YESTERDAY)
    values.run_daily(YESTERDAY)
    Quote.objects.filter(security__code="S02", date=YESTERDAY).update(market_price2=F("market_price2") + 5)
    workflow.submit(restatements.propose(analyst, YESTERDAY, "The feed was wrong").proposal, analyst)
    workflow.submit(reviewing.proposed("EPSI", analyst).proposal, analyst)
    change = changes.enter(analyst, happening="downgrade", security=ledger.security("B06"), date=TODAY, reason="D")
    workflow.submit(change.proposal, analyst)
    submit_next_version(definitions.versions, IndexVersion.objects.get(index__code="EPSI"), analyst)
    other = IndexVersion.objects.exclude(index__code="EPSI").earliest("pk").index
    reviews.start_calculation([reviews.open_review(other, reviewing.JUNE, analyst)], analyst)
    trials.start_replay(analyst, ledger.index())
    trials.start_backtest(analyst, YESTERDAY, YESTERDAY)
    values.start_daily(analyst)
    discrepancies.start_check(analyst)


def fund(accountant, approver, **others):
    from approvals import services as workflow
    from market.models import Security
    from tests.valuation import flow, fund
    from valuation.models import Appraisal, Estate, ExpertInput, PolicyVersion
    from valuation.services import daily, judgements, nav_corrections, nav_schedule, navs, policy

    portfolios = fund.load_fund()
    fund.invest("NORTH")
    fund.invest("SOUTH")
    flow.decide(navs.strike_day(fund.DAY, None, [portfolios["NORTH"]]), accountant, approver)
    (waiting,) = navs.strike_day(fund.NEXT, accountant, [portfolios["NORTH"]])
    workflow.submit(waiting.proposal, accountant)
    bond, office = Security.objects.get(code="BOND"), Estate.objects.get()
    expert = ExpertInput(input="value", security=bond, date=YESTERDAY, value=Decimal(990), reason="No market")
    workflow.submit(judgements.expert_inputs.draft(expert, accountant).proposal, accountant)
    appraisal = Appraisal(estate=office, date=YESTERDAY, value=Decimal(5_000_000))
    workflow.submit(judgements.appraisals.draft(appraisal, accountant).proposal, accountant)
    submit_next_version(policy.versions, PolicyVersion.objects.get(), accountant)
    daily.start_day(fund.DAY, accountant)
    nav_schedule.start(nav_schedule.work_on(fund.DAY, [portfolios["SOUTH"]]), accountant)
    nav_schedule.start_period(fund.NEXT, fund.NEXT, accountant, [portfolios["SOUTH"]])
    nav_corrections.start_check(accountant)


def upkeep(analyst, auditor, **others):
    from django.core.files.uploadedfile import SimpleUploadedFile

    from core import jobs, uploads

    for code, dry_run in (("CHECKED", True), ("UPLOADED", False)):
        file = SimpleUploadedFile("entities.csv", f"code,name,kind\n{code},Пристань,company".encode())
        uploads.begin([file], analyst, dry_run=dry_run)
    jobs.start_job("audit.verify", auditor, heads=[])


def submit_next_version(kind, source, actor):
    from approvals import services as workflow

    version = kind.amend(kind.draft(source, actor), actor, {"effective_from": NEXT_QUARTER, "note": "A new year"})
    workflow.submit(version.proposal, actor)


def main(path):
    sys.path.insert(0, str(Path.cwd()))
    import config  # noqa: F401 - it names the settings

    django.setup()
    from approvals.registry import facts_have_changed

    from approvals.models import Proposal
    from core.backup import back_up
    from core.models import User

    with time_machine.travel(MOMENT), patch("core.jobs.send"):  # no worker, so every job stays queued
        people = hire()
        for fill in (fund, free_float, indices, upkeep):
            fill(**people)
        waiting = Proposal.objects.filter(status="submitted")
        assert not [each.kind for each in waiting if facts_have_changed(each.submission)]
        User.objects.update(password="!")
        back_up(Path(path))


if __name__ == "__main__":
    main(sys.argv[1])
