from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import DatabaseError, connection, transaction
from django.test.utils import CaptureQueriesContext

from core.engine import documents
from market.models import Security
from tests.valuation.stored import DAY, by_code, curve, load, load_market, quote
from valuation.models import Valuation, ValuationRun
from valuation.selectors.fair_value import pricing
from valuation.services.fair_value.valuations import DAY_LOCK, value_day


@pytest.fixture
def market(db):
    load_market()


def test_stored_evidence_gives_the_same_result_and_hash(market):
    load(
        securities="code,name,issuer,type,represents,shares_per_receipt\nDR,Расписка,YARD,receipt,YARD,2\n",
        vendor_prices=f"date,security,source,price\n{DAY},BOND,NSD,20\n",
    )
    value_day(DAY)
    rows = {each.security.code: each for each in Valuation.objects.all()}
    assert {code: (each.type, each.level, each.failed_adequacy) for code, each in rows.items()} == {
        "YARD": ("1.A", 1, False),
        "BOND": ("2.C", 2, True),
        "DR": ("2.B", 2, False),
        "YARDP": ("", None, False),
    }
    for each in rows.values():
        evidence = each.evidence()
        assert evidence.recalculated() == evidence.result == each.result
        assert evidence.result.value == each.value
        assert documents.digest(documents.dumps(evidence)) == each.digest
    assert rows["YARD"].evidence().facts.quotes["MOEX"][-1].last_bid == 99
    assert rows["BOND"].result.workings.projection.flows[-1].principal == 1000


def test_securities_whose_facts_are_read_apart_get_the_same_evidence(market, monkeypatch):
    load(securities="code,name,issuer,type,represents,shares_per_receipt\nDR,Расписка,YARD,receipt,YARD,2\n")
    together = value_day(DAY)
    monkeypatch.setattr("valuation.services.fair_value.valuations.FACTS_AT_ONCE", 1)

    assert value_day(DAY) == together
    assert by_code(together)["DR"].type == "2.B"


def test_only_what_a_correction_reached_gets_a_new_row(market, analyst):
    first = value_day(DAY)
    assert value_day(DAY) == first
    assert value_day(DAY, securities=Security.objects.filter(code="BOND")).items() < first.items()
    assert (Valuation.objects.count(), ValuationRun.objects.count()) == (3, 1)

    curve(1100)
    second = by_code(value_day(DAY, analyst))
    assert {code: each.number for code, each in second.items()} == {"YARD": 1, "YARDP": 1, "BOND": 2}
    assert (second["BOND"].actor, second["YARD"].actor) == (analyst, None)
    assert second["BOND"].value < by_code(first)["BOND"].value

    curve(1000)
    quote(DAY, 105)
    third = value_day(DAY)
    assert {code: each.number for code, each in by_code(third).items()} == {"YARD": 2, "YARDP": 1, "BOND": 3}
    assert set(Valuation.objects.current()) == set(third.values())
    with pytest.raises(DatabaseError), transaction.atomic():
        Valuation.objects.update(value=1)


@pytest.mark.parametrize("step", ["fair_value", "facts_of"])
def test_one_failure_does_not_stop_the_others(market, monkeypatch, step):
    real = getattr(pricing, step)

    def failing(subject, *rest):
        if any(each.code == "BOND" for each in (subject if isinstance(subject, list) else [subject])):
            raise ZeroDivisionError
        return real(subject, *rest)

    with monkeypatch.context() as patch:
        patch.setattr(pricing, step, failing)
        found = by_code(value_day(DAY))
    assert (found["YARD"].value, found["BOND"].result.stop.code) == (100, "valuation_failed")
    assert found["BOND"].evidence() is None
    assert by_code(value_day(DAY))["BOND"].type == "2.C"


def test_queries_do_not_grow_with_the_securities(market):
    def queries():
        with transaction.atomic(), CaptureQueriesContext(connection) as made:
            assert all(each.document for each in value_day(DAY).values())
            count = len(made)
            transaction.set_rollback(True)
        return count

    few = queries()
    load(securities="code,name,issuer,type\n" + "".join(f"S{n},S{n},YARD,ordinary\n" for n in range(20)))
    assert queries() == few


def test_a_second_caller_waits_for_the_first(market):
    def can_lock():
        try:
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_try_advisory_xact_lock(hashtextextended(%s, 0))", [f"{DAY_LOCK}:{DAY}"])
                return cursor.fetchone()[0]
        finally:
            connection.close()

    with ThreadPoolExecutor(1) as other:
        assert other.submit(can_lock).result()
        value_day(DAY)
        assert not other.submit(can_lock).result()
