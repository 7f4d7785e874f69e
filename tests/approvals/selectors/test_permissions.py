"""Every person against every action, at every point of every route."""

from contextlib import suppress
from itertools import product

import pytest
from django.contrib.messages.storage.cookie import CookieStorage
from django.db import transaction
from django.urls import resolve

from approvals import services
from approvals.models import Seat, Step
from approvals.models.enums import Action
from approvals.models.roles import Role
from approvals.selectors.permissions import JUDGING
from core.validation.errors import NotAllowed, Refused
from tests.approvals import docket
from tests.cast import person, seat_on_every_body

PREPARERS = {"analyst", "author", "root"}
DECIDERS = {"approver", "root"}
WITH_A_BODY = {"withdraw": PREPARERS, "vote": {"member3"}, "close_vote": {"secretary"}, "record_minutes": {"secretary"}}
ALLOWED = {
    "draft": {"submit": PREPARERS, "abandon": PREPARERS},
    "person": {"withdraw": PREPARERS, "decide": DECIDERS},
    "person_or_body": {"withdraw": PREPARERS, "decide": DECIDERS, "refer": DECIDERS},
    "referred": WITH_A_BODY,
    "body": WITH_A_BODY,
    "committee": WITH_A_BODY,
    "recommended": {"withdraw": PREPARERS, "decide": DECIDERS},
    "approved": {"disclose": {"publisher", "root"}, "correct": PREPARERS},
    "disclosed": {"correct": PREPARERS},
    "rejected": {},
}


@pytest.fixture
def author(db):
    """Prepares the proposal, and holds every power that could judge it."""
    user = person("author", Role.ANALYST, Role.APPROVER, Role.BOARD_MEMBER, Role.SECRETARY)
    return seat_on_every_body(seat_on_every_body(user), Seat.Capacity.SECRETARY)


@pytest.fixture
def people(author, analyst, approver, members, secretary, publisher, auditor, administrator, superuser):
    unseated = person("unseated", Role.BOARD_MEMBER, Role.SECRETARY)
    return [author, analyst, approver, members[2], secretary, publisher, auditor, administrator, superuser, unseated]


@pytest.fixture
def proposal(point, author, approver, members, secretary, publisher):
    if point == "draft":
        return docket.draft(author)
    route = point if point in docket.METHODOLOGY_OF else "committee" if point == "recommended" else "person_or_body"
    made = docket.submitted(author, route)
    if point == "referred":
        services.refer(made.submission, approver)
    if point in ("referred", "body", "committee"):
        services.vote(made.submission, members[0], docket.APPROVE)
        services.vote(made.submission, members[1], services.DecisionData("abstain"))  # a quorum, but no outcome yet
    if point == "recommended":
        docket.SERVICES[Action.RECORD_MINUTES](made, secretary)
    if point == "rejected":
        services.decide(made.submission, approver, services.DecisionData("reject", "No"))
    if point in ("approved", "disclosed"):
        services.decide(made.submission, approver, docket.APPROVE)
    if point == "disclosed":
        services.disclose(made, publisher)
    return docket.reread(made)


def who_succeeds(people, attempt):
    """For each action, the people whose attempt leaves a step in the trail. Every attempt is then undone."""
    steps, allowed = Step.objects.count(), {}
    for user, action in product(people, Action):
        with transaction.atomic():
            attempt(action, user)
            if Step.objects.count() > steps:
                allowed.setdefault(action, set()).add(user.username)
            transaction.set_rollback(True)
    return allowed


@pytest.mark.parametrize("point", ALLOWED)
def test_through_services(point, proposal, people):
    def attempt(action, user):
        if proposal.submission or action not in JUDGING:
            with suppress(Refused):
                docket.SERVICES[action](proposal, user)

    assert who_succeeds(people, attempt) == ALLOWED[point]


@pytest.mark.sweep
@pytest.mark.parametrize("point", ["draft", "person_or_body", "body", "approved"])
def test_through_pages(rf, point, proposal, people):
    """Between them these points allow every action. Pages are called but not drawn, which keeps this quick."""

    def attempt(action, user):
        request = docket.post(rf, action, proposal)
        request.user, request._messages = user, CookieStorage(request)
        request._dont_enforce_csrf_checks = True
        page = resolve(request.path)
        with suppress(NotAllowed):
            page.func(request, **page.kwargs)

    assert who_succeeds(people, attempt) == ALLOWED[point]
