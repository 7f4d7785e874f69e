"""Proposals at each point of the workflow, and each action by either door."""

from datetime import date

from django.template import RequestContext, Template
from django.test import RequestFactory

from approvals import services
from approvals.models import Proposal
from approvals.models.enums import Action, Verdict
from approvals.selectors.proposal_types import Deadlines
from approvals.services import DecisionData
from core.admin import admin_url
from freefloat.workflows.assessments import AssessmentProposalType
from tests.freefloat import ledger

TODAY = date(2025, 7, 1)
APPROVE = DecisionData(Verdict.APPROVE)
METHODOLOGY_OF = {"person": "eastern", "person_or_body": "petersburg", "body": "spb", "committee": "index"}

SERVICES = {
    Action.SUBMIT: services.submit,
    Action.WITHDRAW: lambda proposal, actor: services.withdraw(proposal, actor, "Why"),
    Action.ABANDON: lambda proposal, actor: services.abandon(proposal, actor, "Why"),
    Action.DECIDE: lambda proposal, actor: services.decide(proposal.submission, actor, APPROVE),
    Action.REFER: lambda proposal, actor: services.refer(proposal.submission, actor),
    Action.VOTE: lambda proposal, actor: services.vote(proposal.submission, actor, APPROVE),
    Action.CLOSE_VOTE: lambda proposal, actor: services.close_vote(proposal.submission, actor),
    Action.RECORD_MINUTES: lambda proposal, actor: services.record_minutes(
        proposal.submission, actor, APPROVE, "7", TODAY
    ),
    Action.DISCLOSE: services.disclose,
    Action.CORRECT: lambda proposal, actor: services.correct(proposal, actor, "Why"),
}


def draft(analyst, route="person_or_body", code="ALFA"):
    security = ledger.share(code)
    ledger.register(security, {"FOUNDER": 600})
    return ledger.calculated(security, analyst, METHODOLOGY_OF[route]).proposal


def submitted(analyst, route="person_or_body", code="ALFA"):
    proposal = draft(analyst, route, code)
    services.submit(proposal, analyst)
    return reread(proposal)


def approved(analyst, approver, code="ALFA"):
    proposal = submitted(analyst, code=code)
    services.decide(proposal.submission, approver, APPROVE)
    return reread(proposal)


def keepable(analyst, approver, code="ALFA"):
    """A move from 40% to 39%, which is small enough for the old value to be kept."""
    security, day = approved(analyst, approver, code).assessment.security, TODAY
    ledger.register(security, {"FOUNDER": 610}, day)
    return ledger.submitted(security, analyst, day=day).proposal


def change_the_facts(proposal):
    proposal.assessment.security.registers.get().holdings.update(shares=700)


def set_deadlines(monkeypatch, **terms):
    monkeypatch.setattr(
        AssessmentProposalType, "deadlines", lambda _, many: {each.pk: Deadlines(**terms) for each in many}
    )


def reread(proposal):
    return Proposal.objects.get(pk=proposal.pk)


def post(client, action, proposal, **changes):
    fields = {"verdict": "approve", "reason": "Why", "number": "7", "day": "2025-07-01"}
    return client.post(admin_url(proposal, action), fields | {"submission": proposal.submission_id or ""} | changes)


def panel(proposal, user):
    request = RequestFactory().get("/")
    request.user = user
    page = Template("{% load approvals %}{% proposal_panel proposal %}{% proposal_trail proposal %}")
    return page.render(RequestContext(request, {"proposal": reread(proposal)}))
