import pytest

from market.models import Indicator
from tests.market.feed_server import envelope, key_rate, ruonia
from tests.market.replies import ledger, load_replies

pytestmark = pytest.mark.django_db


def test_the_key_rate_and_ruonia_load():
    load_replies(key_rate({"2025-06-09": "20.00", "2025-06-06": "21.00"}), ruonia({"2025-06-06": "20.4100"}))

    assert ledger(Indicator, "code", "date", "value") == [
        "KEY_RATE 2025-06-06 21",
        "KEY_RATE 2025-06-09 20",
        "RUONIA 2025-06-06 20.41",
    ]


@pytest.mark.parametrize("moment", [b"2014-06-06T00:00:00+04:00", b"2014-06-05T20:00:00Z", b"2014-06-06"])
def test_a_day_is_moscows(moment):
    load_replies(key_rate({"2014-06-06": "7.5"}).replace(b"2014-06-06T00:00:00+03:00", moment))
    assert ledger(Indicator, "date") == ["2014-06-06"]


def test_an_empty_reply_loads_nothing():
    report = load_replies(ruonia({}))
    assert (report.faults, len(report.notices)) == ([], 1)


@pytest.mark.parametrize(
    ("reply", "why"),
    [
        (envelope("<soap:Fault><faultstring>Bad date</faultstring></soap:Fault>"), "Bad date"),
        (envelope('<MosPrimeResponse xmlns="http://web.cbr.ru/"/>'), "only the replies to KeyRate"),
        (key_rate({"2025-06-06": "high"}), "not a number"),
        (key_rate({"2025-06-31": "21"}), "not a date"),
        (key_rate({"2025-06-06": "21"})[:-9], "cut short"),
    ],
)
def test_a_bad_reply_is_refused(reply, why):
    assert why in load_replies(reply).faults[0].message
