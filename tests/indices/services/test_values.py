from datetime import date
from decimal import Decimal
from unittest.mock import Mock

import pytest
from django.db import OperationalError, connection
from django.db.models import F

from approvals.models import Alert
from core.admin import admin_url
from core.validation.errors import NotAllowed, Refused
from indices import tasks
from indices.models import Hold, Index, Value
from indices.presentation.value_explanation import divisor_change, explain_value
from indices.selectors.backtests import replay
from indices.selectors.index_values import IndexBook
from indices.services import monitoring, values
from indices.workflows.restatements import RestatementProposalType
from market.models import CalendarDay, Event, Listing, Quote
from tests.api import Api
from tests.indices import ledger
from tests.shared import once_for_the_module

pytestmark = pytest.mark.django_db

SPLIT_DAY, ODD_DAY = date(2025, 6, 23), date(2025, 6, 24)


@pytest.fixture(autouse=True)
def the_morning_after(monkeypatch):
    monkeypatch.setattr(values, "last_finished_day", lambda: ledger.LAST_QUOTED)


@once_for_the_module
def runs():
    ledger.market()
    Event.objects.create(type="split", security=ledger.security("S03"), date=SPLIT_DAY, value=10)
    Quote.objects.filter(security__code="S03", date__gte=SPLIT_DAY).update(market_price2=F("market_price2") / 10)
    Quote.objects.filter(security__code="S05", date=ODD_DAY).delete()
    return ledger.approved_bases()


def published(code):
    return {each.date: each.value for each in Value.objects.filter(index__code=code).current()}


def test_the_task_catches_up_in_order_gives_the_back_test_and_then_finds_no_work(runs):
    values.run_daily(date(2025, 6, 18))
    values.run_daily(ledger.FIRST_DAY)
    tasks.publish_values()

    assert len(runs) == 6
    for code, run in runs.items():
        stored = Value.objects.filter(index__code=code).order_by("pk").values_list("date", "value", "divisor")
        assert list(stored) == [(day, close.value, close.divisor) for day, close in run.closes.items()]
    before = list(Value.objects.order_by("pk").values())
    tasks.publish_values()
    assert list(Value.objects.order_by("pk").values()) == before
    assert not Hold.objects.exists()
    with pytest.raises(Refused, match="not over yet"):
        values.run_daily(date(2025, 6, 30))


@pytest.mark.parametrize(
    ("codes", "first", "last", "is_shared"),
    [
        (["EPSI"], ODD_DAY, ODD_DAY, True),
        (["EPSI", "BPSI"], ODD_DAY, ODD_DAY, False),
        (["EPSI"], ledger.FIRST_DAY, ODD_DAY, False),
        (["EPSI"], ODD_DAY, ledger.LAST_QUOTED, False),
    ],
)
def test_a_market_is_shared_only_for_indices_and_days_that_it_has(runs, codes, first, last, is_shared):
    book = IndexBook()
    read = book.market(["EPSI"], SPLIT_DAY, ODD_DAY)
    assert (book.market_covering(codes, first, last) is read) == is_shared


def test_a_run_cut_off_before_its_alerts_leaves_its_days_for_the_next(runs, monkeypatch):
    monkeypatch.setattr(monitoring, "raise_alerts", Mock(side_effect=OperationalError))
    with pytest.raises(OperationalError):
        values.run_daily(date(2025, 6, 17))
    assert not Value.objects.exists()


def test_a_broken_check_holds_up_no_value_and_loses_no_alert(runs, monkeypatch):
    tuesday, wednesday, thursday = (date(2025, 6, day) for day in (17, 18, 19))
    Listing.objects.create(security=ledger.security("S05"), valid_from=tuesday, level="none")
    with monkeypatch.context() as patch:
        patch.setattr(monitoring, "constituent_alerts", lambda *facts: connection.cursor().execute("SELECT 1 / 0"))
        values.run_daily(tuesday)
        values.run_daily(wednesday)
    assert {tuesday, wednesday} <= set(published("EPSI"))
    assert Alert.objects.get().text.startswith("An error stopped the check")

    values.run_daily(thursday)
    assert Alert.objects.get(topic="delisted").date == tuesday


def test_a_value_is_explained_line_by_line(runs, client, auditor):
    values.run_daily()
    for value in Value.objects.exclude(document="").select_related("index"):
        working = explain_value(value)
        assert abs(sum(line.weight for line in working.lines) - 1) < Decimal("0.00001")
        assert abs(working.remainder) <= Decimal("0.011"), value
    changes = Value.objects.filter(index__code="EPSI").divisor_changes().order_by("date")
    assert [divisor_change(each).reasons[0][:10] for each in changes] == ["The index ", "A new base"]

    friday = Value.objects.get(index__code="EPSI", date=ledger.FIRST_DAY)
    assert friday.due_at.isoformat() == "2025-06-23T09:00:00+00:00"  # noon in Moscow, on Monday
    assert friday.is_late

    client.force_login(auditor)
    odd = {value.index.code: value for value in Value.objects.filter(date=ODD_DAY)}
    assert client.get(admin_url(odd["EPSI"])).text.count("Carried from") == 1
    assert "Paid out" in client.get(admin_url(odd["BPSI"])).text
    assert admin_url(odd["BPSIG"]) in client.get(admin_url(odd["RUPMI"])).text
    divisors = client.get(admin_url(Value, "divisors", index="EPSI")).text
    assert "A new base takes effect" in divisors
    assert "EPSI · 20 Jun 2025" in divisors
    assert client.get(admin_url(Value, mark="late")).context["cl"].result_count == 6 * 9
    assert len(client.get(admin_url(Value, "overview")).context["spec"].series) == 6
    lines = Api(auditor).http.get(f"/api/v1/index-values/{odd['EPSI'].pk}/").json()["lines"]
    assert {line["code"]: line["carried_from"] for line in lines if line["carried_from"]} == {"S05": "2025-06-23"}


def test_missing_quotes_hold_a_value_until_they_arrive(runs):
    missing = list(Quote.objects.filter(date=ODD_DAY, security__code__startswith="F"))
    Quote.objects.filter(pk__in=[quote.pk for quote in missing]).delete()
    values.run_daily()
    values.run_daily()

    causes = {hold.index.code: hold.note.code for hold in Hold.objects.all()}
    assert causes == {"BPSIG": "none_priced", "RUPCI": "no_part", "RUPMI": "no_part", "RUPAI": "no_part"}
    assert (Hold.objects.count(), max(published("BPSIG")), max(published("BPSI"))) == (4, SPLIT_DAY, ledger.LAST_QUOTED)

    Quote.objects.bulk_create(missing)
    values.run_daily()
    assert not Hold.objects.open()
    assert published("RUPAI") == {day: close.value for day, close in runs["RUPAI"].closes.items()}


def test_an_approver_releases_a_large_move_only_as_they_saw_it(runs, client, analyst, approver):
    shares = Quote.objects.filter(security__type="ordinary", date__gte=date(2025, 6, 26))
    shares.update(market_price2=F("market_price2") * 2)
    values.run_daily()
    seen = Hold.objects.get(index__code="EPSI")
    with pytest.raises(NotAllowed):
        values.release(seen, analyst, "Mine")
    with pytest.raises(Refused, match="no figure"):
        values.release(Hold.objects.get(index__code="RUPAI"), approver, "Hurry")
    shares.update(market_price2=F("market_price2") * Decimal("0.6"))
    client.force_login(approver)
    assert "data have changed" in client.post(admin_url(seen, "release"), {"reason": "Checked"}).text

    hold = Hold.objects.open().get(index__code="EPSI")
    assert admin_url(hold) in [notice.url for notice in RestatementProposalType().notices(approver)]
    page = client.get(admin_url(hold))
    shown, moves = page.context["working"].value, page.context["working"].lines
    assert f"comes from {max(moves, key=lambda line: line.contribution).code}" in page.text
    assert client.post(admin_url(hold, "release"), {"reason": " "}).status_code == 200
    assert client.post(admin_url(hold, "release"), {"reason": "A real rally"}).status_code == 302
    assert published("EPSI")[hold.date] == shown
    assert max(published("EPSI")) == ledger.LAST_QUOTED
    assert "A real rally" in client.get(admin_url(Value.objects.get(index=hold.index, date=hold.date))).text


def test_a_composite_goes_on_after_its_opening_day_becomes_a_holiday(runs):
    holiday = date(2025, 6, 18)
    Index.objects.filter(code="RUPMI").update(opening_date=holiday)
    values.run_daily(holiday)
    CalendarDay.objects.create(date=holiday, trading=False)
    values.run_daily()
    assert max(published("RUPMI")) == ledger.LAST_QUOTED
    assert published("RUPMI") == {day: close.value for day, close in replay(ledger.index("RUPMI")).run.closes.items()}


def test_a_composites_public_factors_keep_their_decimals(runs, client):
    values.run_daily(date(2025, 6, 17))
    assert ",0.7000000," in client.get("/en/indices/RUPMI/base.csv").text
