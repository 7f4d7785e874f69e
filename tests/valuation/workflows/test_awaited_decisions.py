"""A NAV's approver is told of decisions that should come before it, and a batch takes those first."""

import pytest

from approvals import services as workflow
from approvals.models import Amendment
from approvals.models.enums import Verdict
from approvals.selectors.proposal_types import ids_with_warnings
from core.admin import admin_url
from core.validation.errors import Refused
from market.models import Entity, Security
from tests import amending
from tests.approvals.docket import APPROVE, panel
from tests.files import load_texts
from tests.shared import once_for_the_module
from tests.valuation.flow import decide
from tests.valuation.fund import DAY, FIRST, NEXT, invest, load_fund, operate
from tests.valuation.stored import QUOTES
from valuation.defaults.rule_sets import default_set
from valuation.models import Appraisal, Estate, ExpertInput, Input, OpeningBalance, Portfolio
from valuation.services.nav.navs import strike_day
from valuation.services.rules.adoption import draft_adoption
from valuation.workflows.fair_value.judgements import appraisals, expert_inputs
from valuation.workflows.rules import versions

pytestmark = pytest.mark.django_db

FACTS, RULES = "may change this NAV", "can no longer be adopted"


@once_for_the_module
def fund():
    load_fund()
    invest("NORTH")
    invest("SOUTH")
    operate("OWN", FIRST, "contribution", 1000)


def strike(code, day=DAY):
    return strike_day(day, None, [Portfolio.objects.get(code=code)])[0]


def warned(navs, text, approver):
    told = [nav for nav in navs if text in panel(nav.proposal, approver)]
    assert {nav.proposal_id for nav in told} <= ids_with_warnings([nav.proposal for nav in navs])
    return [nav.portfolio.code for nav in told]


def correct_the_price(accountant, approver):
    decide([strike("SOUTH")], accountant, approver)
    load_texts(accountant, quotes=f"{QUOTES}{DAY},SHARE,210,209,211,50,5000000\n")
    return Amendment.objects.waiting().get().proposal.submission


def impair(accountant, day=DAY):
    judged = ExpertInput(input=Input.IMPAIRMENT, entity=Entity.objects.get(code="MILL"), date=day, reason="Judged")
    return workflow.submit(expert_inputs.draft(judged, accountant).proposal, accountant)


def test_a_nav_warns_of_an_amendment_that_waits(accountant, approver):
    navs = [strike("NORTH"), strike("OWN")]
    correct_the_price(accountant, approver)
    assert warned(navs, FACTS, approver) == ["NORTH"]
    amending.decide(approver, Verdict.REJECT)
    assert warned(navs, FACTS, approver) == []


def test_a_nav_warns_of_a_judgement_that_waits_from_that_judgements_day(accountant, approver):
    navs = [strike("NORTH"), strike("SOUTH", NEXT), strike("OWN", NEXT)]
    impair(accountant, NEXT)
    assert warned(navs, FACTS, approver) == ["SOUTH"]


@pytest.mark.parametrize(("subject", "holders"), [("security", ["NORTH"]), ("estate", ["OWN"])])
def test_an_appraisal_that_waits_bears_on_the_holders_alone(subject, holders, accountant, approver):
    operate("OWN", FIRST, "property_buy", 500, property="OFFICE", paid=FIRST)
    navs = [strike("NORTH"), strike("OWN")]
    of = {"security": Security.objects.get(code="SHARE"), "estate": Estate.objects.get()}[subject]
    report = appraisals.draft(Appraisal(date=DAY, value=190, appraiser="Мера", **{subject: of}), accountant)
    workflow.submit(report.proposal, accountant)
    assert warned(navs, FACTS, approver) == holders


@pytest.mark.parametrize("change", [correct_the_price, lambda accountant, approver: impair(accountant)])
def test_a_batch_does_not_approve_a_nav_and_then_change_its_facts(change, accountant, approver):
    batch = [workflow.submit(strike("NORTH").proposal, accountant), change(accountant, approver)]
    with pytest.raises(workflow.FactsChanged, match="Север"):
        workflow.for_all(batch, lambda submission: workflow.decide(submission, approver, APPROVE))


def test_a_nav_warns_that_it_would_bar_an_adoption_that_it_does_not_precede(accountant, approver):
    navs = [strike("NORTH"), strike("SOUTH", NEXT), strike("OWN", NEXT)]
    draft_adoption(default_set("national-scale"), NEXT, accountant, "Board minute 7")
    assert warned(navs, RULES, approver) == ["SOUTH", "OWN"]
    decide(navs[2:], accountant, approver)
    assert warned(navs, RULES, approver) == []


def test_a_batch_does_not_approve_a_nav_under_rules_that_it_replaces(accountant, approver):
    nav = strike("NORTH")
    version = draft_adoption(default_set("national-scale"), DAY, accountant, "Board minute 7")
    batch = [workflow.submit(each.proposal, accountant) for each in (nav, version)]
    with pytest.raises(Refused, match="Север"):
        workflow.for_all(batch, lambda submission: workflow.decide(submission, approver, APPROVE))


def test_moving_in_does_not_pass_rules_that_value_no_bonds_or_are_being_replaced(client, accountant, approver):
    def rules():
        return client.get(admin_url(OpeningBalance, "guide")).context["steps"][0]

    client.force_login(accountant)
    assert not rules().is_done
    assert rules().points[0].link.url.endswith("/adopt/")
    version = draft_adoption(default_set("national-scale"), FIRST, accountant, "Board minute 7")
    assert [point.link.url for point in rules().points if point.is_missing] == [versions.url(version)]
    decide([version], accountant, approver)
    assert rules().is_done
