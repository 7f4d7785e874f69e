from contextlib import closing
from unittest.mock import Mock

import pytest
from django.db import DEFAULT_DB_ALIAS, connections

from approvals import services as workflow
from approvals.models.enums import Verdict
from market.models import Security
from tests.valuation.fund import DAY, NEXT, invest, load_fund
from valuation.models import ExpertInput, Input
from valuation.selectors.fair_value import pricing_cache
from valuation.selectors.fair_value.pricing import Pricing
from valuation.services.nav import navs
from valuation.workflows.fair_value.judgements import expert_inputs

APPROVE = workflow.DecisionData(Verdict.APPROVE)


@pytest.fixture
def both(db):
    portfolios = load_fund()
    invest("NORTH")
    invest("SOUTH")
    return [portfolios["NORTH"], portfolios["SOUTH"]]


@pytest.fixture
def quiet_server(monkeypatch):
    """Other tests commit on this server too."""
    monkeypatch.setattr(pricing_cache, "_snapshot", lambda: "")


def test_a_batch_reads_each_date_once(both, accountant, approver, quiet_server, monkeypatch):
    drafts = [nav.proposal for day in (DAY, NEXT) for nav in navs.strike_day(day, None, both)]
    monkeypatch.setattr(pricing_cache, "Pricing", reading := Mock(wraps=Pricing))
    submissions = []

    workflow.for_all(drafts, lambda draft: submissions.append(workflow.submit(draft, accountant)))
    workflow.for_all(submissions, lambda submission: workflow.decide(submission, approver, APPROVE))

    assert [call.args for call in reading.call_args_list] == [(DAY,), (NEXT,)] * 2


def test_a_batch_values_a_security_once_for_all_that_hold_it(both, accountant, quiet_server, monkeypatch):
    drafts = [nav.proposal for nav in navs.strike_day(DAY, None, both)]
    valued, value = [], Pricing.value
    monkeypatch.setattr(Pricing, "value", lambda self, wanted: valued.extend(wanted) or value(self, wanted))
    workflow.for_all(drafts, lambda draft: workflow.submit(draft, accountant))
    assert sorted(each.code for each in valued) == ["BOND", "SHARE"]


def test_a_date_is_read_anew_after_anyone_elses_commit(db):
    with pricing_cache.cached_pricing():
        before = pricing_cache.pricing_on(DAY)
        with closing(connections.create_connection(DEFAULT_DB_ALIAS)) as other, other.cursor() as cursor:
            cursor.execute("SELECT pg_current_xact_id()")
        assert pricing_cache.pricing_on(DAY) is not before


def test_a_nav_sees_a_judgement_approved_earlier_in_its_batch(both, accountant, approver, quiet_server):
    (north,) = navs.strike_day(DAY, None, both[:1])
    bond = Security.objects.get(code="BOND")
    impairment = ExpertInput(input=Input.IMPAIRMENT, entity=bond.issuer, date=DAY, reason="Judged")
    judgement = expert_inputs.draft(impairment, accountant)
    (south,) = navs.strike_day(DAY, None, both[1:])
    submissions = [workflow.submit(each.proposal, accountant) for each in (north, judgement, south)]

    with pytest.raises(workflow.FactsChanged, match="Юг"):
        workflow.for_all(submissions, lambda submission: workflow.decide(submission, approver, APPROVE))
