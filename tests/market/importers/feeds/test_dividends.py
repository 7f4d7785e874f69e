from datetime import date

import pytest

from core.importers import Source, load
from market.models import Event, Security
from tests.files import load_yard
from tests.market import replies
from tests.market.replies import ledger, load_replies
from tests.shared import once_for_the_module

pytestmark = pytest.mark.django_db

WINTER, SUMMER = "2024-01-10 | 5 | RUB", "2024-07-11 | 12.5 | RUB"


@once_for_the_module
def loaded():
    load_yard()


@pytest.fixture
def yard():
    return Security.objects.get(code="YARD")


def reply(*rows, syntax=replies.compact):
    lines = ["secid | registryclosedate | value | currencyid", *(f"YARD | {row}" for row in rows)]
    return syntax(dividends="\n".join(lines))


def listed(*rows):
    """Load a list, and return its warnings."""
    report = load_replies(reply(*rows))
    report.raise_faults()
    return "\n".join(map(str, report.warnings))


def stored():
    return ledger(Event, "date", "value", type="dividend")


@pytest.mark.parametrize("syntax", [replies.compact, replies.extended, replies.xml, replies.csv])
def test_dividends_load_once_in_any_syntax(syntax):
    load_replies(reply(WINTER, SUMMER, syntax=syntax)).raise_faults()

    assert listed(WINTER, SUMMER) == ""
    assert stored() == ["2024-01-10 5", "2024-07-11 12.5"]
    assert Event.history.count() == 2


def test_several_dividends_of_one_date_keep_their_currencies_and_load_once():
    dollars, extra = "2024-07-11 | 0.14 | USD", "2024-07-11 | 3 | RUB"
    listed(dollars, SUMMER, extra)

    assert listed(extra, dollars, SUMMER) == ""
    assert Event.history.count() == 3
    assert "was removed" in listed(dollars, extra)
    assert list(Event.objects.order_by("number").values_list("currency", "number")) == [("", 2), ("USD", 3)]


def test_one_of_several_that_a_person_deleted_stays_deleted(analyst):
    listed(SUMMER, "2024-07-11 | 0.14 | USD")
    Event.objects.get(currency="USD").delete_by(analyst, "The same dividend, in dollars")

    listed(SUMMER, "2024-07-11 | 0.14 | USD")

    assert stored() == ["2024-07-11 12.5"]


def test_a_corrected_value_replaces_the_first():
    listed(SUMMER)
    listed("2024-07-11 | 13 | RUB")
    assert stored() == ["2024-07-11 13"]


@pytest.mark.parametrize("day", ["2024-07-01", "2024-09-20"])
def test_a_moved_dividend_counts_once_and_may_move_back(day):
    listed(WINTER, SUMMER)

    assert "was removed" in listed(WINTER, f"{day} | 13 | RUB")
    assert stored() == ["2024-01-10 5", f"{day} 13"]

    listed(WINTER, SUMMER)
    assert stored() == ["2024-01-10 5", "2024-07-11 12.5"]


@pytest.mark.parametrize("rest", ["2024-07-11 | 0 | RUB", "2025-07-11 | 0 | RUB"])
def test_a_cancelled_dividend_is_removed(rest):
    listed(WINTER, SUMMER)
    listed(WINTER, rest)
    assert stored() == ["2024-01-10 5"]


@pytest.mark.parametrize("kept", [WINTER, SUMMER])
def test_an_old_or_a_cut_list_removes_nothing(kept):
    listed(WINTER, SUMMER)

    assert "Delete it if it was cancelled" in listed(kept)
    assert len(stored()) == 2


@pytest.mark.parametrize(
    ("rows", "expected", "said"),
    [
        ([SUMMER, "2024-07-11 | 0.25 | RUB"], ["2024-07-11 0.25", "2024-07-11 12.5"], "Both count"),
        ([SUMMER, SUMMER], ["2024-07-11 12.5"], "counted once"),
        (["2024-07-11 | 0.14 | USD", "2024-07-11 | 12.5 | SUR"], ["2024-07-11 0.14", "2024-07-11 12.5"], "Both count"),
        (["2111-01-01 | 3 | RUB", "2024-07-11 | | RUB"], [], "not yet fixed"),
    ],
)
def test_what_is_doubtful_is_reported(rows, expected, said):
    assert said in listed(*rows)
    assert stored() == expected


@pytest.mark.parametrize(("day", "said"), [("2024-07-11", "as 12, and that stays"), ("2024-07-09", "may be the")])
def test_a_dividend_from_a_persons_file_is_neither_changed_nor_doubled(day, said):
    load([Source.of_bytes("events.csv", f"type,security,date,value\ndividend,YARD,{day},12".encode())], None)

    assert said in listed(WINTER, SUMMER, "2025-01-10 | 6 | RUB")
    assert stored() == ["2024-01-10 5", f"{day} 12", "2025-01-10 6"]


@pytest.mark.parametrize(
    ("change", "expected"),
    [({"value": 11}, ["2024-07-11 11"]), ({"date": date(2024, 10, 1)}, ["2024-10-01 12.5"]), (None, [])],
)
def test_a_persons_correction_stands(analyst, change, expected):
    listed(SUMMER)
    event = Event.objects.get()
    if change:
        vars(event).update(change)
        event.save_by(analyst, "As in the issuer's notice")
    else:
        event.delete_by(analyst, "The meeting voted it down")

    listed(SUMMER)

    assert stored() == expected


def test_two_lists_that_differ_are_refused():
    report = load_replies(reply(SUMMER), reply("2024-07-12 | 12.5 | RUB"))
    assert "Load only the newer one" in str(report.faults[0])


@pytest.mark.parametrize(("day", "ratio"), [("2024-04-04", 10), ("2024-04-08", 100)])
def test_a_split_that_a_person_entered_is_neither_changed_nor_doubled(yard, day, ratio):
    Event.objects.create(type="split", security=yard, date=day, value=ratio)

    report = load_replies(replies.compact(splits="tradedate | secid | before | after\n2024-04-08 | YARD | 1 | 10"))

    assert "that stays" in report.warnings[0].message
    assert ledger(Event, "date", "value") == [f"{day} {ratio}"]
