import json
from datetime import date
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from indices.selectors import backtests
from market.models import Event, Indicator, Quote
from tests.indices import ledger
from tests.shared import once_for_the_module

pytestmark = pytest.mark.django_db


@once_for_the_module
def market():
    ledger.market()


def printed(*words):
    output = StringIO()
    call_command(*map(str, words), stdout=output)
    return output.getvalue()


def backtest(last=ledger.LAST_QUOTED):
    return json.loads(printed("backtest", "--from", ledger.OPENING, "--to", last, "--json"))


def test_a_backtest_opens_with_the_last_reviews_base_and_follows_the_next():
    runs = backtest()

    assert list(runs) == ["EPSI", "BPSI", "BPSIG", "RUPCI", "RUPMI", "RUPAI"]
    assert {(len(run["values"]), run["values"]["2025-06-16"]) for run in runs.values()} == {(10, "1000.00")}
    assert list(runs["EPSI"]["bases"]) == list(runs["EPSI"]["divisors"]) == ["2025-06-17", "2025-06-20"]
    assert "1,000.00" in printed("backtest", "--from", ledger.OPENING, "--to", ledger.OPENING)


def test_missing_data_stops_only_the_indices_that_need_it():
    Indicator.objects.filter(code="PENSION_ASSETS_MANAGERS").delete()

    assert [code for code, run in backtest().items() if "reason" in run] == ["EPSI", "RUPMI", "RUPAI"]
    with pytest.raises(CommandError, match="No quotes are loaded for the trading day 2025-06-30"):
        backtest(date(2025, 6, 30))


def test_a_weekend_session_sets_no_price():
    Quote.objects.filter(security__code="S03", date=date(2025, 6, 23)).delete()
    carried = backtest()
    Quote.objects.create(security=ledger.security("S03"), date=date(2025, 6, 21), market_price2=500)

    assert backtest() == carried


def test_a_replay_of_the_backtests_bases_gives_its_values():
    runs = ledger.approved_bases()
    for code, run in runs.items():
        assert backtests.replay(ledger.index(code)).run.closes == run.closes


def test_a_replay_gives_the_divisor_of_the_day_after():
    Event.objects.create(type="exclusion", security=ledger.security("S05"), date=date(2025, 6, 25))
    expected = ledger.approved_bases()["EPSI"].closes[date(2025, 6, 25)].divisor

    assert json.loads(printed("replay", "EPSI", "--to", "2025-06-24", "--json"))["EPSI"]["next_divisor"] == str(
        expected
    )
