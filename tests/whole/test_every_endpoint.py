"""What holds for all routes. They come from the router, so a new one is tried without being named here."""

from fnmatch import fnmatchcase

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from rest_framework.test import APIClient

from approvals.models import Body, Disclosure, Evidence, Proposal, Seat, Step, Submission
from approvals.models.roles import DECIDING_ROLES, OUTSIDE_ROLES, PREPARING_ROLES, Role
from freefloat.models import Assessment, Calculation, Coefficient, Judgement, MethodologyVersion
from tests import world
from tests.api import Api
from tests.cast import person, seat_on_every_body
from tests.crawling import tables_written
from tests.route_permissions import (
    EXCHANGE,
    FLOAT_ANALYSTS,
    FUND,
    INDEX_ANALYSTS,
    PORTFOLIO_READERS,
    READERS,
    VALUE_READERS,
    VALUERS,
)
from tests.valuation.fund import amend_rules

# The first pattern that matches a route says who is let in. A write that matches none fails the test.
ADMITTED = {
    ("GET attachment-*", "GET submitteddocument-*"): {*Role},
    ("POST attachment-*",): {*PREPARING_ROLES, Role.APPROVER, Role.SECRETARY},
    ("GET papertemplate-*",): {*READERS, Role.ADMINISTRATOR},
    ("POST papertemplate-*",): {Role.ADMINISTRATOR, Role.SECRETARY},
    ("GET load-*", "GET amendment-*"): {*READERS, Role.ADMINISTRATOR},
    ("GET savedlayout-*",): {*PREPARING_ROLES, *OUTSIDE_ROLES, Role.ADMINISTRATOR, Role.AUDITOR},
    ("* savedlayout-*",): {*PREPARING_ROLES, *OUTSIDE_ROLES, Role.ADMINISTRATOR},
    ("GET upload-detail",): {*DECIDING_ROLES, Role.ANALYST, Role.PUBLISHER, Role.AUDITOR},  # an analyst's files
    ("POST upload-list",): {*PREPARING_ROLES, Role.ADMINISTRATOR},
    ("POST upload-confirm",): set(),  # none of them is its author
    ("GET job-*", "GET body-*", "GET seat-*", "GET calendarday-*"): {*READERS, Role.ADMINISTRATOR},
    ("GET portfolio-*", "GET operation-*", "GET nav-*"): PORTFOLIO_READERS,
    ("GET reconciliation-*", "GET expertinput-in-force"): PORTFOLIO_READERS,
    ("POST reconciliation-upload",): {Role.ACCOUNTANT, *OUTSIDE_ROLES},
    ("POST reconciliation-settle",): {Role.ACCOUNTANT},
    ("GET limit-*", "GET limitcheck-*"): PORTFOLIO_READERS,
    ("POST limit-*", "PATCH limit-*"): {Role.ACCOUNTANT},
    ("GET breach-*",): PORTFOLIO_READERS,
    ("POST breach-comment",): {Role.ACCOUNTANT, Role.APPROVER, Role.MANAGER},
    ("POST breach-try-trade",): {Role.ACCOUNTANT, Role.MANAGER},
    ("GET openingbalance-*",): PORTFOLIO_READERS,
    ("GET composition-*", "GET ifrs-13-note-*"): PORTFOLIO_READERS,
    ("GET formernav-*",): FUND,
    ("GET returns-*",): PORTFOLIO_READERS,
    ("GET tradingaccount-*", "GET benchmark-*"): FUND,
    ("GET bankaccount-*", "GET bankstatement-*", "GET paymentrule-*"): FUND,
    ("GET estate-*",): {*FUND, Role.DEPOSITORY},
    ("GET manager-*",): {*FUND, Role.DEPOSITORY, Role.ADMINISTRATOR},
    ("GET employee-*",): {*FUND, Role.ADMINISTRATOR},
    ("GET trail-*", "GET published-*"): {Role.AUDITOR},
    ("GET policy*", "GET expertinput-*", "GET appraisal-*", "GET valuation*"): VALUE_READERS,
    ("GET *",): READERS,
    ("* body-*", "* seat-*", "* calendarday-*", "* employee-*"): {Role.ADMINISTRATOR},
    ("POST proposal-*decide", "POST proposal-*refer"): {Role.APPROVER},
    ("POST proposal-*close-vote", "POST proposal-*record-minutes"): {Role.SECRETARY},
    ("POST alert-acknowledge",): {*PREPARING_ROLES, Role.APPROVER},
    ("* tradingaccount-*", "* benchmark-*"): {Role.ACCOUNTANT},
    ("* bankaccount-*", "* bankstatement-*", "* paymentrule-*"): {Role.ACCOUNTANT},
    ("* openingbalance-*", "* formernav-*"): {Role.ACCOUNTANT},
    ("POST register-confirm-kinds",): FLOAT_ANALYSTS | INDEX_ANALYSTS,  # it changes entities, which both keep
    ("POST hold-release",): {Role.APPROVER},
    ("POST restatement-list",): INDEX_ANALYSTS,
    ("* portfolio-*", "* manager-*", "* estate-*", "* operation-*", "* nav-*"): {Role.ACCOUNTANT},
    (
        *("* entity-*", "* relation-*", "* security-*", "* sharecount-*", "* listing-*", "* event-*"),
        *("* alias-*", "* othername-*", "* cashflow-*", "* rating-*", "* ratingfloor-*", "POST fetched-list"),
    ): set(PREPARING_ROLES),
    ("* policyversion-*", "* expertinput-*", "* appraisal-*", "POST valuation-*"): VALUERS,
    ("POST proposal-*vote",): {Role.BOARD_MEMBER},
    ("POST proposal-*disclose",): {Role.PUBLISHER},
    (
        "* index-*",
        "* indexversion-*",
        "* indexretirement-*",
        "* trial-*",
        "* change-*",
        "* basereview-*",
    ): INDEX_ANALYSTS,
    (
        *("POST proposal-*submit", "POST proposal-*withdraw", "POST proposal-*abandon", "POST proposal-*correct"),
        *("* methodology*", "* register-*", "* holding-*", "* issuer-*", "* listingthreshold-*", "* relationlist-*"),
        *("* assessment-*", "* review-*", "* suggestion-*", "* issuerrequest-*"),
    ): FLOAT_ANALYSTS,
}


@pytest.fixture
def populate(analyst, approver, publisher):
    world.populate(1, analyst, approver, publisher)
    return lambda number: world.populate(number, analyst, approver, publisher)


def admitted(route):
    if route.method == "get" and route.view.cls.__module__.startswith(("freefloat.", "indices.")):
        return EXCHANGE
    for patterns, roles in ADMITTED.items():
        if any(fnmatchcase(str(route), pattern) for pattern in patterns):
            return roles
    pytest.fail(f"Say who may {route}")


def status_of(client, method, url, body):
    with transaction.atomic():
        status = getattr(client, method)(url, body, format="json").status_code
        transaction.set_rollback(True)
    return status


def already_recognised(user):
    """Looking up the same token and permissions for every route would take half of the time."""
    client = APIClient()
    client.force_authenticate(user)
    return client


@pytest.mark.sweep
def test_each_route_admits_its_roles_and_nobody_else(populate, superuser):
    people = {role: person(f"the-{role}", role) for role in Role}
    seat_on_every_body(people[Role.BOARD_MEMBER])
    seat_on_every_body(people[Role.SECRETARY], Seat.Capacity.SECRETARY)
    amend_rules(route="person_or_body", body=Body.objects.earliest("pk"))  # or those two would see no portfolio
    clients = {role: already_recognised(user) for role, user in people.items()}
    clients["no role"] = Api(person("new")).http  # its 403, unlike the stranger's 401, shows that a token is accepted
    stranger = APIClient()
    stranger.force_login(superuser)  # the admin's session is no key to the API
    assert "POST proposal-batch-decide" in map(str, world.routes())

    for route in world.routes():
        call = route.method, route.url(), route.body()
        with tables_written() as written:
            statuses = {role: status_of(client, *call) for role, client in clients.items()}
        assert route.method != "get" or written <= {"core_token"}, route  # a token notes its last use
        for role in (Role.ACCOUNTANT, *OUTSIDE_ROLES, Role.ADMINISTRATOR):
            if statuses[role] == 404:  # let in, but the record is not theirs to see
                statuses[role] = 403 if str(route).startswith("POST proposal-") else 200
        if "NAV1" in route.url().partition("?")[2]:  # a manager is told that there is no such portfolio
            assert statuses[Role.MANAGER] in (400, 409), route
            statuses[Role.MANAGER] = 200

        assert status_of(stranger, *call) == 401, route
        assert {role for role, status in statuses.items() if status != 403} == admitted(route), route
        expected = {200} if route.method == "get" else {200, 201, 202, 400, 409, 415}
        if str(route) in ("GET nav-pack", "GET value-pack"):  # this NAV is a draft, and this value is in no chain
            expected = {200, 409}
        assert set(statuses.values()) <= {403, *expected}, route


@pytest.mark.sweep
def test_nothing_approved_can_be_changed_or_deleted_even_by_a_superuser(populate, superuser):
    def stored():
        models = [Proposal, Submission, Evidence, Step, Disclosure, MethodologyVersion]
        return [
            list(m.objects.order_by("pk").values()) for m in (*models, Assessment, Calculation, Judgement, Coefficient)
        ]

    api, before, submission = Api(superuser), stored(), world.first_submission()
    assessment, why = submission.proposal.assessment, {"change_reason": "Tampering"}
    version = f"methodology-versions/{assessment.version_id}"

    for path in (
        f"proposals/{submission.proposal_id}",
        f"evidence/{submission.evidence_id}",
        f"disclosures/{submission.proposal.disclosure.pk}",
        f"assessments/{assessment.pk}",
        f"coefficients/{assessment.coefficient.pk}",
    ):
        api.patch(path, 405, **why)
        api.delete(path, 405, **why)
    api.patch(version, 409, large_stake="50", **why)
    api.delete(version, 405, **why)
    api.delete("securities/S1", 409, **why)
    api.post(f"assessments/{assessment.pk}/calculate", 409)
    api.post(f"assessments/{assessment.pk}/redate", 409, date="2025-07-01")
    api.post(f"assessments/{assessment.pk}/judge", 409, decisions={"FOUNDER1": None})
    for route in world.routes():
        if route.method == "post" and route.name.startswith("proposal-") and "correct" not in route.name:
            assert api.http.post(route.url(), route.body(), format="json").status_code == 409, route

    assert stored() == before


@pytest.mark.sweep
def test_a_list_makes_no_more_queries_as_it_grows(populate, auditor):
    client = Api(auditor).http

    def measure():
        rows, queries = {}, {}
        # The trail's queries depend on which tables a page draws on. It has a test of its own.
        skipped = ("trail-list", "papertemplate-list")  # and there are always as many templates
        for route in filter(lambda route: route.is_list and route.name not in skipped, world.routes()):
            with CaptureQueriesContext(connection) as made:
                rows[route.name] = client.get(route.url()).json()["count"]
            queries[route.name] = len(made)
        return rows, queries

    populate(2)
    populate(3)  # only now has anything behind a submission changed since it, which takes one query to tell
    few, queries_for_few = measure()
    populate(4)
    more, queries_for_more = measure()

    assert [name for name in few if not 0 < few[name] < more[name]] == []
    assert queries_for_more == queries_for_few


@pytest.mark.sweep
def test_absurd_keys_and_filters_are_refused_or_find_nothing(populate, auditor):
    client = Api(auditor).http
    for route in world.routes():
        if route.is_list:
            names = ["search", "page", *getattr(route.view.cls, "filterset_fields", ["security", "register"])]
            for value in ("\0", "9" * 30):
                assert client.get(route.url(), dict.fromkeys(names, value)).status_code in (400, 404), route
        elif route.method == "get" and route.name.endswith("-detail"):
            for key in ("%00", "9" * 18, "9" * 30):
                assert client.get(f"{route.url().rsplit('/', 2)[0]}/{key}/").status_code == 404, route
