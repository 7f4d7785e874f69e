"""Bids and offers end as those nearest to the close, on the right day, in whatever order snapshots are loaded."""

from itertools import permutations

import pytest
from django.db import transaction

from market.models import Quote
from tests.files import load_texts, load_yard
from tests.market.replies import compact, ledger, load_replies

pytestmark = pytest.mark.django_db

DAY = "2026-03-02"


def snapshot(clock, bid="", offer="", day=DAY, version=None, **others):
    cells = {"SECID": "YARD", "BOARDID": "TQBR", "BID": bid, "OFFER": offer, "NUMTRADES": 5, "TRADINGSTATUS": "T"}
    cells |= {"SYSTIME": f"{day} {clock}:00", **others}
    blocks = {"marketdata": "|".join(cells) + "\n" + "|".join(map(str, cells.values()))}
    if version:
        blocks["dataversion"] = f"trade_date|trade_session_date\n{version}"
    return compact(**blocks)


def stored():
    return ledger(Quote, "date", "last_bid", "last_offer")


def warning_of(*replies):
    report = load_replies(*replies)
    assert report.saved
    return " ".join(warning.message for warning in report.warnings)


GOOD = snapshot("18:45", 50, 51)


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        (snapshot("12:00", 40, 41), "50 51"),
        (snapshot("12:00", 40, 41, NUMTRADES=0), "50 51"),
        (snapshot("19:46", TRADINGSTATUS="N"), "50 51"),
        (snapshot("19:06", 10, 90, TRADINGSTATUS="N"), "50 51"),
        (snapshot("21:30", 44, 45), "50 51"),
        (snapshot("19:10", 44, 45, TRADINGSESSION=2), "50 51"),
        (snapshot("18:58", 55, 45, TRADINGSTATUS="L"), "50 51"),
        (snapshot("18:50", 48, 49, BOARDID="TQPI", NUMTRADES=0), "50 51"),
        (snapshot("18:50", "50.5"), "50.5 51"),
        (snapshot("19:06", 10, 90, TRADINGSTATUS="N", LASTBID="50.2"), "50.2 51"),
    ],
)
def test_the_nearest_to_the_close_stands_in_any_order(other, expected):
    load_yard()
    for loads in [*permutations([[GOOD], [other]]), [[GOOD, other]], [[other, GOOD]]]:
        with transaction.atomic():
            assert all(load_replies(*replies).saved for replies in loads)
            assert stored() == [f"{DAY} {expected}"]
            assert not any(tally.load for tally in load_replies(GOOD, other).tallies)
            transaction.set_rollback(True)


def test_an_unchanged_bid_still_counts_as_the_later_one():
    for reply in snapshot("12:00", 50, 51), GOOD:
        load_replies(reply)
    report = load_replies(snapshot("15:00", 40, 41))
    assert stored() == [f"{DAY} 50 51"]
    assert report.notices[0].message.endswith("came from a table: YARD.")


def test_the_old_boards_offer_does_not_show_through():
    load_replies(snapshot("18:40", 10, 90, BOARDID="TQPI", NUMTRADES=0))
    load_replies(snapshot("18:40", 50))
    assert stored() == [f"{DAY} 50 -"]


def test_a_correction_from_a_table_outlasts_any_snapshot():
    load_replies(GOOD)
    load_texts(quotes=f"date,security,last_bid\n{DAY},YARD,49.5")
    load_replies(GOOD, snapshot("18:50", 52, 53))
    assert stored() == [f"{DAY} 49.5 53"]


def test_each_kind_of_poor_snapshot_is_warned_of():
    assert warning_of(GOOD) == ""
    assert "still open" in warning_of(snapshot("12:00", 40, 41))
    assert "gives no bids or offers" in warning_of(snapshot("19:46", TRADINGSTATUS="N"))
    assert "gives no bids or offers" in warning_of(snapshot("18:45", 40, 41, BOARDID="SMAL"))
    assert "after the close" in warning_of(snapshot("21:30", 44, 45))


@pytest.mark.parametrize(
    ("reply", "reason"),
    [
        (snapshot("06:45", LASTBID=50, LASTOFFER=51, TRADINGSTATUS="N"), "before the main session of 2 Mar 2026"),
        (snapshot("18:45", 50, 51, day="2026-02-23", version="2026-02-23|2026-02-24"), "later day"),
        (snapshot("18:45", 50, 51, day="2026-02-23", version="2026-02-24|2026-02-24"), "later day"),
        (snapshot("18:45", 50, 51, day="2026-02-23", TRADE_SESSION_DATE="2026-02-24"), "later day"),
        (snapshot("18:45", 50, 51, day="2026-02-28", TRADINGSESSION=5), "later day"),
    ],
)
def test_one_that_is_not_of_the_main_session_lands_on_no_day(reply, reason):
    assert reason in warning_of(reply)
    assert stored() == []


def test_one_taken_overnight_is_of_the_day_that_it_names():
    load_replies(snapshot("00:20", day="2026-03-03", version=f"{DAY}|{DAY}", LASTBID=50, TRADINGSTATUS="N"))
    assert stored() == [f"{DAY} 50 -"]


def test_a_damaged_clock_is_refused():
    assert "time of day" in load_replies(snapshot("25:61", 50, 51)).faults[0].message
