"""The exchange's complete schedule replaces the one that it gave before."""

from datetime import date, timedelta

import pytest

from core.importers import Outcome, Source, load
from core.models import Load
from market.models import CashFlow, Security
from market.selectors.inputs import bonds_of
from tests.files import load_texts
from tests.market.replies import compact, csv, ledger, load_replies, xml
from tests.market.schedules import YEARS, schedule
from tests.shared import once_for_the_module

pytestmark = pytest.mark.django_db

MOVED = ("2021-09-15", "2022-09-16", *YEARS[2:])
FIRST = ["2022-09-15 - 100 -", "2023-09-15 - 100 -", "2024-09-15 - 100 1000"]
SECOND = ["2022-09-16 - 100 -", *FIRST[1:]]


@once_for_the_module
def _bond():
    securities = "code,name,issuer,type,face\nBOND,Верфь-01,YARD,corporate_bond,1000"
    assert load_texts(entities="code,name,kind\nYARD,Верфь,company", securities=securities).saved


def rows():
    return ledger(CashFlow, "date", "offer", "coupon", "principal")


def flaws():
    return [flaw.note.code for bond in bonds_of(Security.objects.all()).values() for flaw in bond.flaws]


def said(report):
    return " ".join(remark.message for remark in report.warnings)


def edit(day, **values):
    row = CashFlow.objects.get(date=day)
    for name, value in values.items():
        setattr(row, name, value)
    row.save_by(None, "By the issuer's notice")


@pytest.mark.parametrize("write", [compact, xml, csv])
def test_a_moved_coupon_is_retired_named_and_kept_in_the_history(write):
    load_replies(schedule(write=write))
    assert "Coupons of BOND retired" in said(load_replies(schedule(MOVED, write=write)))
    assert (rows(), flaws()) == (SECOND, [])
    gone = CashFlow.history.get(history_type="-")
    assert (gone.date, gone.load.name) == (date(2022, 9, 15), "reply1")

    loads, versions = Load.objects.count(), CashFlow.history.count()
    again = load_replies(schedule(MOVED, write=write))
    assert (again.warnings, Load.objects.count(), CashFlow.history.count()) == ([], loads, versions)


def test_a_dry_run_names_what_it_would_retire():
    load_replies(schedule(offers=["2023-09-20"]))
    report = load([Source.of_bytes("later.json", schedule())], None, dry_run=True)
    assert "Offers of BOND retired" in said(report)
    assert sum(tally.counts[Outcome.CHANGED] for tally in report.tallies) == 1
    assert CashFlow.objects.filter(offer="put").exists()


def test_a_row_loses_only_the_part_that_moved_away():
    load_replies(schedule(repaid={YEARS[1]: 500, YEARS[3]: 500}))
    load_replies(schedule(repaid={YEARS[2]: 500, YEARS[3]: 500}))
    assert rows() == ["2022-09-15 - 100 -", "2023-09-15 - 100 500", "2024-09-15 - 100 500"]
    load_replies(schedule((*YEARS[:2], "2023-09-18", YEARS[3]), repaid={YEARS[2]: 500, YEARS[3]: 500}))
    assert rows()[1:3] == ["2023-09-15 - - 500", "2023-09-18 - 100 -"]
    assert flaws() == []


def test_an_early_redemption_ends_the_schedule_and_its_offers():
    load_replies(schedule(offers=["2023-09-20"]))
    load_replies(schedule(YEARS[:2]))
    assert rows() == ["2022-09-15 - 100 1000"]


def test_a_coupon_that_is_no_longer_given_becomes_unknown_with_a_warning():
    load_replies(schedule())
    assert "no longer gives" in said(load_replies(schedule(rates=["10|100", "10|100", "|"])))
    assert rows()[-1] == "2024-09-15 - - 1000"


@pytest.mark.parametrize("order", [1, -1])
def test_pages_retire_nothing_and_join_in_any_order(order):
    pages = [schedule(page=slice(0, 2)), schedule(page=slice(2, 4), repaid={})][::order]
    load_replies(pages[0])
    assert rows() != FIRST
    load_replies(pages[1])
    assert (rows(), flaws()) == (FIRST, [])
    load_replies(schedule(MOVED, page=slice(0, 2)))
    assert (len(rows()), flaws()) == (4, ["periods_overlap"])


def test_a_page_with_no_cursor_is_known_by_its_shape():
    days = [str(date(2021, 1, 1) + timedelta(30 * number)) for number in range(26)]
    load_replies(schedule(days))
    load_replies(schedule(days[:21], repaid={days[-1]: 1000}))
    assert "only a part" in said(load_replies(schedule(days[20:], repaid={})))
    assert (len(rows()), flaws()) == (25, [])


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("at_once", [True, False])
@pytest.mark.parametrize("repaid", [({YEARS[3]: 1000}, {}), ({YEARS[1]: 300, YEARS[2]: 300}, {YEARS[3]: 400})])
def test_pages_of_any_size_with_no_cursor_join(order, at_once, repaid):
    pages = [schedule(YEARS[:3], repaid=repaid[0]), schedule(YEARS[2:], repaid=repaid[1])][::order]
    for batch in [pages] if at_once else [[page] for page in pages]:
        assert load_replies(*batch).saved
    assert (len(rows()), flaws()) == (3, [])


def test_a_reply_retires_nothing_of_a_block_that_it_lacks():
    load_replies(schedule(offers=["2023-09-20"]))
    load_replies(compact(offers="secid|offerdate|offertype\nBOND|2023-09-21|Оферта"))
    assert rows() == [*FIRST[:2], "2023-09-21 put - -", FIRST[2]]


def test_what_a_person_entered_stays():
    load_replies(schedule())
    load_texts(cashflows="security,date,offer\nBOND,2023-01-10,call")
    edit(YEARS[2], coupon=99)
    assert "A person entered another value" in said(load_replies(schedule(MOVED)))
    assert rows() == [SECOND[0], "2023-01-10 call - -", "2023-09-15 - 99 -", SECOND[2]]
    assert "entry keeps it" in said(load_replies(schedule((*MOVED[:2], "2023-09-18", YEARS[3]))))
    assert flaws() == ["periods_overlap"]


def test_a_moved_coupon_leaves_its_day_of_payment_and_counts_once():
    load_replies(schedule())
    edit(YEARS[1], paid=date(2022, 10, 3))
    assert "keeps the day on which it was paid" in said(load_replies(schedule(MOVED)))
    assert ledger(CashFlow, "date", "coupon", "paid")[0] == "2022-09-15 - 2022-10-03"
    (bond,) = bonds_of(Security.objects.all()).values()
    assert ([str(each.date) for each in bond.payments], bond.flaws) == (list(MOVED[1:]), ())
    assert load_replies(schedule(MOVED)).warnings == []


def test_a_withdrawn_offer_that_a_person_annotated_is_cancelled():
    load_replies(schedule(offers=["2023-09-20"]))
    edit("2023-09-20", whole_issue=True)
    load_replies(schedule())
    assert ledger(CashFlow, "whole_issue", "cancelled", offer="put") == ["True True"]
    assert load_replies(schedule()).warnings == []


def test_a_load_whose_block_had_no_name_is_known_by_its_file():
    load_replies(schedule(write=csv))
    Load.objects.update(sheet="")
    load_replies(schedule(MOVED))
    assert rows() == SECOND


def test_of_two_schedules_in_one_load_the_one_loaded_before_is_older():
    both = schedule(MOVED), schedule()
    assert "Load only the newer" in load_replies(*both).faults[0].message
    load_replies(schedule())
    for _again in range(2):
        assert "Passed over" in said(load_replies(*both))
        assert rows() == SECOND


def test_going_back_to_an_older_file_is_warned_of():
    load_replies(schedule())
    load_replies(schedule(MOVED))
    assert "This file was loaded before" in said(load_replies(schedule()))
    assert rows() == FIRST
