"""Disclosure, the home page and reminders, given a kind's deadlines."""

from datetime import timedelta
from smtplib import SMTPRecipientsRefused

import pytest
from django.core import mail

from approvals import services, tasks
from approvals.models import Disclosure, Proposal
from approvals.models.roles import Role
from approvals.selectors.agenda import agenda_of
from approvals.selectors.proposal_types import Notice
from approvals.services import reminders
from core.admin import admin_url
from core.validation.errors import Refused
from freefloat.workflows.assessments import AssessmentProposalType
from tests.approvals import docket
from tests.approvals.docket import TODAY, panel, set_deadlines
from tests.cast import person

DAY = timedelta(days=1)


def test_nothing_is_disclosed_before_it_may_be(monkeypatch, analyst, approver, publisher):
    proposal = docket.approved(analyst, approver)
    for embargo in ({"embargoed": True}, {"disclose_from": TODAY + DAY}):
        set_deadlines(monkeypatch, disclose_by=TODAY, **embargo)
        with pytest.raises(Refused, match="may not be disclosed"):
            services.disclose(proposal, publisher)
        assert services.disclose_due() == 0
        assert "may not be disclosed" in panel(proposal, publisher)
        assert not agenda_of(publisher).waiting

    set_deadlines(monkeypatch, disclose_from=TODAY, disclose_by=TODAY)
    assert not services.disclose(proposal, publisher).is_late


def test_the_system_discloses_on_the_last_day_and_once(monkeypatch, clock, analyst, approver):
    docket.approved(analyst, approver)
    set_deadlines(monkeypatch, disclose_by=TODAY + DAY)
    assert services.disclose_due() == 0
    clock.shift(DAY)
    assert [services.disclose_due(), services.disclose_due()] == [1, 0]


def test_the_register_marks_a_late_disclosure(monkeypatch, client, analyst, approver, auditor):
    proposal = docket.approved(analyst, approver)
    set_deadlines(monkeypatch, disclose_by=TODAY - DAY)
    tasks.disclose_due()
    client.force_login(auditor)
    listed = client.get(admin_url(Disclosure, due="late")).context["cl"].result_list
    assert [each.proposal for each in listed] == [proposal]
    assert "Disclosed late" in panel(proposal, auditor)


def test_late_and_soon_on_both_sides(monkeypatch, client, analyst, auditor):
    proposal = docket.submitted(analyst)
    client.force_login(auditor)
    for days, late, soon in [(-1, 1, 0), (0, 0, 1), (5, 0, 1), (6, 0, 0)]:
        set_deadlines(monkeypatch, approve_by=TODAY + days * DAY, calendar_unknown=True)
        agenda = client.get("/admin/").context["agenda"]
        assert (agenda.late_count, agenda.soon_count) == (late, soon)
        assert client.get(admin_url(Proposal, due="late")).context["cl"].result_count == late
    assert "not known yet" in panel(proposal, auditor)


def test_each_person_is_shown_their_own_work(analyst, approver, members, secretary, publisher, auditor, administrator):
    draft, with_person = docket.draft(analyst, code="A"), docket.submitted(analyst, code="B")
    with_body, approved = docket.submitted(analyst, "body", "C"), docket.approved(analyst, approver, "D")
    services.vote(with_body.submission, members[0], docket.APPROVE)
    expected = {analyst: [draft], approver: [with_person], members[1]: [with_body], secretary: [with_body]}
    idle = [members[0], auditor, administrator, person("colleague", Role.ANALYST)]
    for user, proposals in (expected | {publisher: [approved]} | {each: [] for each in idle}).items():
        assert [task.summary.proposal for task in agenda_of(user).waiting] == proposals


def test_the_home_page_shows_notices(monkeypatch, client, analyst):
    monkeypatch.setattr(
        AssessmentProposalType, "notices", lambda *_: [Notice("Open the review", "/there/", TODAY - DAY)]
    )
    client.force_login(analyst)
    page = client.get("/admin/")
    assert "Open the review" in page.text
    assert page.context["agenda"].late_count == 1


def test_an_empty_installation_says_what_to_do(client, analyst, accountant, administrator):
    hints = {analyst: "Upload a shareholder register", accountant: "Add the portfolios"}
    hints |= {administrator: "Add an approver", person("newcomer"): "no role yet"}
    for user, hint in hints.items():
        client.force_login(user)
        assert hint in client.get("/admin/").text


def test_one_digest_a_day_in_the_persons_language(monkeypatch, clock, analyst, approver, auditor):
    person("olga", Role.APPROVER, language="ru")
    person("gone", Role.APPROVER, is_active=False)
    docket.submitted(analyst)
    set_deadlines(monkeypatch, approve_by=TODAY)
    tasks.send_reminders()
    tasks.send_reminders()

    bodies = {message.to[0]: message.body for message in mail.outbox}
    assert len(mail.outbox) == 2
    assert "Decide: ALFA · 30 Jun 2025" in bodies[approver.email]
    assert "Ждёт вас" in bodies["olga@example.org"]

    clock.shift(timedelta(hours=19))
    assert reminders.send_digests() == 0  # 07:00
    clock.shift(timedelta(hours=1))
    assert reminders.send_digests() == 3  # it is late now, so its author hears too


def test_one_bad_address_stops_nobody_else_and_is_tried_again(monkeypatch, analyst, approver):
    other = person("other", Role.APPROVER)
    docket.submitted(analyst)

    def refuse_one(subject, body, sender, to):
        if to == [approver.email]:
            raise SMTPRecipientsRefused({})
        mail.send_mail(subject, body, sender, to)

    with monkeypatch.context() as patch:
        patch.setattr(reminders, "send_mail", refuse_one)
        reminders.send_digests()
    reminders.send_digests()
    assert [message.to for message in mail.outbox] == [[other.email], [approver.email]]
