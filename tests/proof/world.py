"""One figure of every kind, made through the services."""

from datetime import date
from decimal import Decimal

import time_machine
from django.db import connection
from django.db.models import F

from approvals import services as workflow
from approvals.models.enums import Verdict
from freefloat.services.coefficients import import_value
from indices.services import changes, restatements, values
from market.models import Event, Quote
from tests.freefloat import ledger as freefloat
from tests.indices import ledger as indices
from tests.indices import reviewing
from tests.valuation import flow, fund
from valuation.services.nav import navs

YES = workflow.DecisionData(Verdict.APPROVE)
TUESDAY, WEDNESDAY, THURSDAY = (date(2025, 6, day) for day in (17, 18, 19))


def commit():
    """Links join the chain on commit, which a test never reaches."""
    connection.check_constraints()


def coefficients(analyst, approver, publisher):
    share = freefloat.share()
    freefloat.register(share, {"FOUNDER": 600})
    workflow.disclose(freefloat.approved(share, analyst, approver).proposal, publisher)
    import_value(freefloat.share("BETA"), freefloat.methodology(), date(2024, 1, 10), Decimal("0.25"), "Minutes")


def index_figures(analyst, secretary, approver):
    def approve(subject):
        submission = workflow.submit(subject.proposal, analyst)
        workflow.record_minutes(submission, secretary, YES, "1", subject.proposal.today())
        workflow.decide(submission, approver, YES)

    with time_machine.travel("2025-06-05 12:00 +03:00"):
        indices.market()
        indices.approved_bases(through=THURSDAY)
        approve(reviewing.proposed("EPSI", analyst))
    Event.objects.create(type="exclusion", security=indices.security("B05"), date=TUESDAY)
    values.run_daily(TUESDAY)
    Quote.objects.filter(security__code="S02", date=TUESDAY).update(market_price2=F("market_price2") + 5)
    restatement = restatements.propose(analyst, TUESDAY, "The feed was wrong")
    workflow.decide(workflow.submit(restatement.proposal, analyst), approver, YES)
    approve(changes.enter(analyst, happening="downgrade", security=indices.security("B06"), date=THURSDAY, reason="D"))


def fund_figures(accountant, approver):
    portfolios = fund.load_fund()
    fund.invest("NORTH")
    flow.decide(navs.strike_day(fund.DAY, None, [portfolios["NORTH"]]), accountant, approver)
    return portfolios
