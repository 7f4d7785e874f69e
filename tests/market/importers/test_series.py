import pytest
from django.db import DatabaseError, IntegrityError, transaction

from core.importers import Outcome
from core.models import Load
from market.models import FxRate, Quote, ReplacedValue
from tests.files import load_texts, load_yard, places

HEADER = "date,security,close\n"


@pytest.fixture(autouse=True)
def yard(db):
    load_yard()


def counts(report):
    return [report.tallies[-1].counts[outcome] for outcome in Outcome]


def test_a_replaced_price_is_kept_with_both_loads():
    load_texts(first="date,security,close,trades\n2026-01-12,YARD,10.1,3\n2026-01-13,YARD,11,4")
    report = load_texts(second=HEADER + "2026-01-12,YARD,10.2\n2026-01-13,YARD,11.0\n2026-01-14,YARD,12")
    assert counts(report) == [1, 1, 1]
    rows = Quote.objects.order_by("date").values_list("trades", "load__name")
    assert list(rows) == [(3, "second.csv"), (4, "first.csv"), (None, "second.csv")]
    kept = ReplacedValue.objects.get()
    assert (kept.series, kept.security.code, str(kept.date)) == ("quote", "YARD", "2026-01-12")
    assert kept.changes == {"close": ("10.1", "10.2")}
    assert (kept.load.name, kept.replaced_by.name) == ("first.csv", "second.csv")


def test_any_update_or_deletion_is_kept_for_good():
    load_texts(fx="date,currency,per,rate\n2026-01-12,USD,1,80.5")
    FxRate.objects.update(per=1)
    FxRate.objects.update(rate=81)
    FxRate.objects.all().delete()
    kept = ReplacedValue.objects.order_by("pk")
    assert [(each.changes["rate"], each.replaced_by) for each in kept] == [(("80.5", "81"), None), (("81", None), None)]
    with pytest.raises(DatabaseError), transaction.atomic():
        kept.delete()


def test_a_repeated_row_or_file_changes_nothing():
    text = HEADER + "2026-01-12,YARD,10\n2026-01-12,YARD,10.0"
    assert counts(load_texts(quotes=text)) == [1, 0, 1]
    assert counts(load_texts(quotes=text)) == [0, 0, 2]
    assert Load.objects.filter(table="quotes").count() == 1


def test_every_faulty_and_conflicting_row_is_named():
    report = load_texts(
        fx="""
            date,currency,per,rate
            2026-01-12,USD,1,80
            2026-01-12,EUR,0,90
            2026-01-12,RUB,1,1
            2026-01-12,USD,1,81
            2026-01-12,CNY,1,-11
        """
    )
    assert places(report.faults) == [(3, "per", "0"), (4, "against", ""), (5, "rate", "81"), (6, "rate", "-11")]
    assert "Row 2 of fx.csv" in report.faults[2].message
    assert not FxRate.objects.exists()


def test_a_blank_conflicts_with_a_price_in_another_file():
    report = load_texts(one=HEADER + "2026-01-12,YARD,10", other=HEADER + "2026-01-12,YARD,")
    assert [(fault.file, fault.row) for fault in report.faults] == [("other.csv", 2)]


def test_the_database_refuses_a_negative_price():
    load_texts(quotes=HEADER + "2026-01-12,YARD,10")
    with pytest.raises(IntegrityError), transaction.atomic():
        Quote.objects.update(close=-1)


@pytest.mark.parametrize(("split_on", "warned"), [("2026-01-12", [2]), ("2026-01-13", [])])
def test_a_jump_warns_unless_a_split_explains_it(split_on, warned):
    load_texts(quotes=HEADER + "2026-01-12,YARD,100")
    report = load_texts(
        quotes=HEADER + "2026-01-13,YARD,10\n2026-01-14,YARD,11",
        events=f"type,security,date,value\nsplit,YARD,{split_on},10",
    )
    assert (report.saved, [warning.row for warning in report.warnings]) == (True, warned)
