from datetime import date

import pytest

from market.models import Event, Listing, Security, ShareCount
from tests.market.feed_server import description
from tests.market.replies import ledger, load_replies

pytestmark = pytest.mark.django_db

BOND = {"TYPE": "exchange_bond", "INITIALFACEVALUE": "1000", "FACEUNIT": "SUR", "ISSUESIZE": "5000", "LISTLEVEL": "2"}
SHARE = {"TYPE": "common_share", "ISSUESIZE": "900", "LISTLEVEL": "1"}
ENDED, LISTED = ("2020-02-03", "2024-02-02", 0), ("2020-02-03", "2025-06-20", 1)


def floater(benchmark, margin):
    facts = {"COUPON_BENCHMARK": benchmark, "COUPON_BENCHMARK_SPREAD": margin}
    report = load_replies(description("MILL01", BOND_TYPE="Облигация с плавающим купоном", **BOND, **facts))
    report.raise_faults()
    return "\n".join(str(each) for each in report.warnings if "MILL01" in each.message)


def coupon():
    return ledger(Security, "coupon_index", "coupon_margin")


def past():
    return ledger(ShareCount, "valid_from", "issued"), ledger(Listing, "valid_from", "level")


@pytest.mark.parametrize(
    ("benchmark", "margin", "expected"),
    [("RREFKEYR", "1.95", "KEY_RATE 1.95"), ("RUONIA", "0.00", "RUONIA 0"), ("RUONIA", "-0,1", "RUONIA -0.1")],
)
def test_a_floater_gains_its_index_and_margin(benchmark, margin, expected):
    assert floater(benchmark, margin) == floater(benchmark, margin) == ""
    assert coupon() == [expected]


@pytest.mark.parametrize(("benchmark", "margin"), [("ZR_YLD_CRV", "1"), ("RUONIA", None), ("RUONIA", "2%"), ("", "")])
def test_terms_that_are_not_understood_are_reported_and_not_guessed(benchmark, margin):
    assert "Enter both by hand" in floater(benchmark, margin)
    assert coupon() == ["- -"]


def test_a_floaters_terms_on_record_stand():
    Security.objects.create(code="MILL01", name="Mill", coupon_index="RUONIA", coupon_margin=0)

    assert "What is on record stays" in floater("RREFKEYR", "2")
    assert coupon() == ["RUONIA 0"]


@pytest.mark.parametrize(
    ("listed", "facts", "expected"),
    [
        (ENDED, BOND | {"MATDATE": "2024-02-05"}, (["2020-02-03 5000"], ["2020-02-03 2"])),
        (ENDED, BOND | {"MATDATE": "2030-02-05"}, (["2020-02-03 5000"], ["2020-02-03 2", "2024-02-03 none"])),
        (LISTED, BOND, (["2020-02-03 5000"], ["2020-02-03 2"])),
        (ENDED, SHARE, (["2020-02-03 900"], ["2020-02-03 1", "2024-02-03 none"])),
        (LISTED, SHARE, (["2025-06-20 900"], ["2025-06-20 1"])),
    ],
)
def test_a_description_fills_in_the_time_on_the_exchange(listed, facts, expected):
    first, second = (load_replies(description("MILL", listed, **facts)) for _ in range(2))

    assert past() == expected
    assert ("taken to hold from" in str(first.warnings)) == expected[0][0].startswith("2020")
    assert second.faults == second.warnings == []


def test_the_last_count_is_not_dated_before_a_split():
    share = Security.objects.create(code="MILL", name="Mill")
    Event.objects.create(type="split", security=share, date=date(2022, 4, 1), value=10)

    load_replies(description("MILL", ENDED, **SHARE))

    assert past()[0] == ["2022-04-01 900"]


def test_a_figure_that_is_known_to_have_changed_is_not_backdated():
    bond = Security.objects.create(code="MILL", name="Mill")
    ShareCount.objects.create(security=bond, valid_from=date(2025, 6, 20), issued=3500)  # as placed
    Listing.objects.create(security=bond, valid_from=date(2023, 1, 9), level="1")

    load_replies(description("MILL", LISTED, **BOND))

    assert past() == (["2025-06-20 3500"], ["2023-01-09 1", "2025-06-20 2"])
