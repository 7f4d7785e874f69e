"""What is decided is decided once, and stays so."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.apps import apps
from django.db import DatabaseError, connection, transaction

from approvals import services
from approvals.models import Disclosure, Proposal, Step
from approvals.models.enums import Status, StepEvent
from core.admin import admin_url
from core.validation.errors import Refused
from freefloat.models import Coefficient
from tests.approvals import docket


def refused_by_the_database(write, *args, **kwargs):
    with pytest.raises(DatabaseError, match="PL/pgSQL"), transaction.atomic():
        write(*args, **kwargs)


def test_neither_orm_nor_sql_changes_what_was_approved(analyst, approver, publisher):
    proposal = docket.approved(analyst, approver)
    for status in (Status.DRAFT, Status.REJECTED, Status.DISCLOSED, Status.SUPERSEDED):
        refused_by_the_database(Proposal.objects.filter(pk=proposal.pk).update, status=status)
    services.disclose(proposal, publisher)

    changes = {
        "approvals.Proposal": {"title": "Another"},
        "approvals.Submission": {"preparers": []},
        "approvals.Evidence": {"document": "{}"},
        "approvals.Step": {"comment": "Another"},
        "approvals.Disclosure": {"due_on": "2030-01-01"},
        "freefloat.Assessment": {"date": "2020-01-01"},
        "freefloat.Coefficient": {"value": 1},
    }
    for name, change in changes.items():
        model = apps.get_model(name)
        refused_by_the_database(model.objects.update, **change)
        refused_by_the_database(connection.cursor().execute, f"DELETE FROM {model._meta.db_table}")
    refused_by_the_database(proposal.assessment.history.earliest().instance.save)
    late_vote = {"proposal": proposal, "submission": proposal.submission, "event": StepEvent.VOTED, "actor": publisher}
    refused_by_the_database(Step.objects.create, **late_vote)


def test_the_orm_gives_no_short_cut_to_approval_or_disclosure(analyst):
    proposal = docket.submitted(analyst)
    row = Proposal.objects.filter(pk=proposal.pk)
    refused_by_the_database(row.update, status=Status.APPROVED, approved_on=docket.TODAY)
    refused_by_the_database(row.update, submission=None)
    refused_by_the_database(Disclosure.objects.create, proposal=proposal, disclosed_on=docket.TODAY)
    for actor in (analyst, None):
        own = {"proposal": proposal, "submission": proposal.submission, "actor": actor}
        refused_by_the_database(Step.objects.create, event=StepEvent.DECIDED, verdict="approve", **own)


def test_a_superuser_cannot_change_or_delete_it_in_the_admin(client, analyst, approver, superuser):
    proposal = docket.approved(analyst, approver)
    disclosure = services.disclose(proposal, superuser)
    client.force_login(superuser)
    for record in (proposal, disclosure):
        assert client.post(admin_url(record, "delete"), {"post": "yes"}).status_code == 403
        assert client.post(admin_url(record), {"title": "Another"}).status_code in (403, 405)


def test_a_correction_supersedes_only_once_approved(analyst, approver, django_capture_on_commit_callbacks):
    wrong = docket.approved(analyst, approver)
    docket.change_the_facts(wrong)
    with pytest.raises(Refused, match="reason"):
        services.correct(wrong, analyst, " ")
    with django_capture_on_commit_callbacks(execute=True):
        correction = services.correct(wrong, analyst, "A misread register")
    with pytest.raises(Refused, match="under way"):
        services.correct(wrong, analyst, "Again")
    assert docket.reread(wrong).status == Status.APPROVED

    services.decide(services.submit(correction, analyst), approver, docket.APPROVE)
    assert docket.reread(wrong).status == Status.SUPERSEDED
    assert admin_url(correction) in docket.panel(wrong, analyst)
    assert admin_url(wrong) in docket.panel(correction, analyst)


def test_two_people_acting_at_once_decide_once(transactional_db, analyst, approver, superuser):
    proposal, together = docket.submitted(analyst), Barrier(2)

    def decide(actor):
        try:
            submission = docket.reread(proposal).submission
            together.wait()
            services.decide(submission, actor, docket.APPROVE)
        except Refused:
            return "refused"
        finally:
            connection.close()
        return "decided"

    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(decide, [approver, superuser])) == ["decided", "refused"]
    assert Coefficient.objects.count() == proposal.steps.filter(event=StepEvent.DECIDED).count() == 1
