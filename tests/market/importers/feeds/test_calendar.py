from datetime import date

import pytest

from market.models import CalendarDay
from market.selectors.inputs import trading_calendar
from tests.files import load_texts, places
from tests.market.replies import compact, csv, extended, ledger, load_replies, xml

pytestmark = pytest.mark.django_db

HEADER = "engine | date | is_work_day | trade_session_date | reason"
CALENDAR = f"""{HEADER}
stock    | 2025-03-04 | 0 |            | H
stock    | 2025-06-12 | 1 | 2025-06-16 | W
stock    | 2025-06-14 | 1 |            | W
stock    | 2025-11-03 | 1 | 2025-11-03 | N
currency | 2025-03-05 | 0 |            | H
"""


def days():
    return ledger(CalendarDay, "date", "working", "trading", date__year=2025)


@pytest.mark.parametrize("syntax", [compact, extended, xml, csv])
def test_it_sets_trading_days_and_leaves_working_days_alone(syntax):
    load_texts(calendar="date,working\n2025-03-04,yes")
    report = load_replies(syntax(calendar=CALENDAR))
    assert days() == ["2025-03-04 True False", "2025-06-12 - False", "2025-06-14 - False", "2025-11-03 - True"]
    assert "other markets" in report.warnings[0].message
    calendar = trading_calendar()
    assert (calendar.is_working(date(2025, 3, 4)), calendar.is_trading(date(2025, 3, 4))) == (True, False)


def test_the_exchange_may_change_its_own_word_but_not_a_persons():
    load_replies(compact(calendar=f"{HEADER}\nstock|2025-03-04|0||H\nstock|2025-03-05|0||H"))
    for day in CalendarDay.objects.get(date="2025-03-05"), CalendarDay(date=date(2025, 3, 6)):
        day.trading = True
        day.save_by(None, "The exchange did open")
    rows = "stock|2025-03-04|1||\nstock|2025-03-05|0||H\nstock|2025-03-06|0||H"
    report = load_replies(compact(calendar=f"{HEADER}\n{rows}"))
    assert days() == ["2025-03-04 - True", "2025-03-05 - True", "2025-03-06 - True"]
    assert [warning.cell for warning in report.warnings] == ["2025-03-05", "2025-03-06"]


def test_a_day_that_a_person_loaded_from_a_table_stays():
    load_texts(calendar="date,trading\n2025-03-04,yes")
    report = load_replies(compact(calendar=f"{HEADER}\nstock|2025-03-04|0||H"))
    assert (days(), len(report.warnings)) == (["2025-03-04 - True"], 1)


def test_a_day_that_is_neither_open_nor_closed_is_refused():
    report = load_replies(compact(calendar=f"{HEADER}\nstock|2025-03-04|2||H"))
    assert places(report.faults) == [(1, "is_work_day", "2")]
