"""The calendar and its feed, over all apps."""

import logging
import re
from datetime import UTC, date, datetime, timedelta

import icalendar
import pytest
import time_machine
from django.core import mail
from django.core.management import call_command
from django.test import Client

from approvals.models.roles import Role
from approvals.selectors.agenda import agenda_of
from approvals.selectors.calendar import Period, calendar_of
from approvals.services.reminders import send_digests
from config.logs import TextFormatter
from core.admin import admin_url
from core.management import base
from core.models import Installation, Token
from core.security import tokens
from freefloat.models import IssuerRequest, Methodology
from freefloat.services import reviews
from tests.cast import person
from tests.freefloat import ledger
from valuation.models import Operation, Portfolio

pytestmark = pytest.mark.django_db

YEARS = Period(date(2025, 1, 1), date(2026, 12, 31))


@pytest.fixture(autouse=True)
def clock():
    with time_machine.travel(datetime(2025, 7, 10, 9, tzinfo=UTC)) as traveller:
        yield traveller


def subscribe(client, user):
    client.force_login(user)
    return re.search(r"/calendar/[\w-]+\.ics", client.post(admin_url(Token, "calendar")).text)[0]


def events(address):
    response = Client().get(address)
    assert response["Content-Type"] == "text/calendar; charset=utf-8"
    return {str(each["uid"]): each for each in icalendar.Calendar.from_ical(response.content).events}


@pytest.mark.sweep
def test_a_review_is_one_event_from_the_timetable_to_its_assessments(clock, client, analyst, approver, administrator):
    for code in ("ALFA", "BETA"):
        ledger.register(share := ledger.share(code), {f"{code}-OWNER": 600})
        ledger.approved(share, analyst, approver)
    review = next(each for each in calendar_of(analyst, YEARS) if each.title.startswith("Regular review"))

    def approval():
        (entry,) = (each for each in calendar_of(analyst, YEARS) if each.key == f"{review.key}-approve")
        return entry

    planned = approval()
    assert planned.due is None

    clock.move_to(datetime.combine(planned.day + timedelta(days=1), datetime.min.time(), UTC))
    assert (approval().day, approval().is_late) == (planned.day, True)
    assert planned.day in [due.day for _notice, due in agenda_of(analyst).notices if due]

    reviews.open_regular(Methodology.objects.get(code="petersburg"), review.day, review.day, analyst)
    agenda = agenda_of(analyst)
    on_home_page = {each.due.day for each in (*agenda.late, *(task.summary for task in agenda.waiting)) if each.due}
    assert approval().day == planned.day
    assert planned.day in on_home_page <= {each.day for each in calendar_of(analyst, YEARS) if each.due}

    client.force_login(analyst)
    assert approval().title in client.get("/admin/calendar/?month=2030-01").text  # what is late shows in any month
    assert calendar_of(administrator, YEARS) == []


def test_a_moved_deadline_moves_and_the_feed_has_no_figures(client, analyst, approver):
    share = ledger.share("ALFA")
    share.issuer.name = "Alfa;\r\nBEGIN:VEVENT, Co"
    share.issuer.save()
    ledger.register(share, {"OWNER": 630})
    ledger.approved(share, analyst, approver)
    address = subscribe(client, analyst)
    IssuerRequest.objects.create(
        issuer=share.issuer, date=date(2025, 6, 30), due_date=date(2025, 7, 30), sent_by=analyst
    )
    before = events(address)
    (uid,) = (uid for uid, each in before.items() if "BEGIN:VEVENT, Co" in each["summary"])
    assert any(each["summary"].startswith("Disclose: ALFA") for each in before.values())
    assert not re.search(r"0[.,]37|37%", " ".join(each["summary"] for each in before.values()))

    IssuerRequest.objects.update(due_date=date(2025, 7, 11))  # near enough to be a notice as well
    after = events(address)
    assert after.keys() == before.keys()
    assert (before[uid].start, after[uid].start) == (date(2025, 7, 30), date(2025, 7, 11))

    Installation.objects.create(edition="fund")
    assert events(address) == {}


def test_an_address_is_shown_once_and_can_be_replaced_and_revoked(client, publisher):
    first = subscribe(client, publisher)
    secret = first.split("/")[-1].removesuffix(".ics")
    assert secret not in client.get(admin_url(Token, "calendar")).text + str(list(Token.objects.values()))
    assert Client().get("/api/v1/me/", headers={"Authorization": f"Bearer {secret}"}).status_code == 401
    assert Client().get(f"/calendar/{tokens.issue(publisher, 'A', date(2025, 8, 1))}.ics").status_code == 404
    assert Client().get(first).status_code == 200

    second = subscribe(client, publisher)
    assert [Client().get(each).status_code for each in (first, second)] == [404, 200]
    client.post(admin_url(Token.objects.first(), "revoke"))
    assert Client().get(second).status_code == 404


def test_an_address_dies_with_the_account_for_good(client, publisher):
    address = subscribe(client, publisher)
    for is_active in (False, True):
        publisher.is_active = is_active
        publisher.save()
        assert Client().get(address).status_code == 404


def test_the_feed_is_limited_and_kept_out_of_the_log(client, publisher, settings, caplog, clock):
    address = subscribe(client, publisher)
    settings.RATES_PER_MINUTE = {"calendar": 2}
    reader = Client()
    clock.move_to(datetime(2025, 7, 10, 10, tzinfo=UTC))
    with caplog.at_level(logging.WARNING):
        assert [reader.get(address).status_code for _each in range(3)] == [200, 200, 429]
    assert TextFormatter().format(caplog.records[-1]).endswith("/calendar/[secret].ics")


@pytest.mark.parametrize("month", ["2025-13", "x", "0001-01", "9999-12", "2025-07-01"])
def test_a_month_that_is_none_is_refused(client, analyst, month):
    client.force_login(analyst)
    assert client.get("/admin/calendar/", {"month": month}).status_code == 400


def test_a_reminder_sent_by_a_command_has_its_readers_dates(analyst):
    class Command(base.Command):
        def handle(self, *args, **options):
            send_digests()

    person("olga", Role.ANALYST, language="ru")
    IssuerRequest.objects.create(
        issuer=ledger.entity("ALFA"), date=date(2025, 6, 30), due_date=date(2025, 7, 11), sent_by=analyst
    )
    call_command(Command())
    (letter,) = (each for each in mail.outbox if each.to == ["olga@example.org"])
    assert re.findall(r"[\d.-]{10}", letter.subject + letter.body) == ["10.07.2025", "30.06.2025", "11.07.2025"]


def test_nav_dates_are_daily_for_the_accountant_and_a_manager_needs_a_portfolio(accountant, depository, manager):
    portfolio = Portfolio.objects.create(code="OWN", name="Own", kind="reserves")
    Operation.objects.create(portfolio=portfolio, reference="1", date=date(2025, 5, 29), type="fee", amount=1)
    may = Period(date(2025, 5, 1), date(2025, 6, 1))
    days = [[each.day.day for each in calendar_of(user, may)] for user in (accountant, depository, manager)]
    assert days == [[29, 30, 31], [31], []]
