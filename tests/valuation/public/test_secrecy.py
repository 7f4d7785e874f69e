"""Of the fund's valuation, only its disclosed rules are public."""

from django.urls import reverse

from approvals import services as workflow
from approvals.models.enums import Verdict
from core.admin import admin_url
from core.api import routers
from market.models import Security
from tests.valuation.stored import DAY, by_code, load_market
from valuation.models import Appraisal, ExpertInput, Input
from valuation.public import urls
from valuation.services.fair_value.valuations import value_day
from valuation.workflows.fair_value.judgements import appraisals, expert_inputs

ARGUMENTS = {"rules": [], "version": ["valuation", 1]}


def all_that_is_public(client):
    """A new page of valuation fails here until it is given arguments above."""
    pages = [reverse(f"valuation:{each.name}", args=ARGUMENTS[each.name]) for each in urls.urlpatterns]
    lists = [reverse(f"api:public:{each.name}") for each in routers.public.urls if not each.pattern.regex.groups]
    return {address: client.get(address).text for address in (reverse("home"), *pages, *lists)}


def test_inputs_appraisals_and_values_change_nothing_that_a_visitor_can_open(db, client, analyst, approver):
    load_market()
    before = all_that_is_public(client)

    judged = {"security": Security.objects.get(code="YARDP"), "date": DAY, "value": 42}
    record = expert_inputs.draft(ExpertInput(input=Input.VALUE, reason="No market", **judged), analyst)
    workflow.decide(workflow.submit(record.proposal, analyst), approver, workflow.DecisionData(Verdict.APPROVE))
    appraisal = appraisals.record_approved(Appraisal(**judged), "Minutes")
    value = by_code(value_day(DAY))["YARDP"]

    assert all_that_is_public(client) == before
    for private in (record, appraisal, value):
        assert client.get(admin_url(private)).url.startswith(reverse("admin:login"))
