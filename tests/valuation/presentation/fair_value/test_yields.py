"""Every entry point that shows a bond's value shows its yield and duration."""

import io
import json
from dataclasses import replace
from pathlib import Path

import pytest
from django.core.management import call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext

from core.admin import admin_url
from core.engine import documents
from market.models import Security
from tests.api import Api
from tests.valuation import fund, stored
from tests.valuation.engine.facts import bond, dated, quote, yearly
from tests.valuation.presentation.fair_value.test_workbook import cached, formulas, row_of, written
from tests.valuation.stored import DAY
from valuation.engine.fair_value.evidence import Evidence
from valuation.models import Portfolio, Valuation
from valuation.presentation.fair_value.yields import yield_working
from valuation.presentation.nav import workbook as statement_workbook
from valuation.presentation.nav.statement import StatementReport
from valuation.services.fair_value.valuations import value_day
from valuation.services.nav import navs

# The curve is at 10.52% and the spread at 150 points, with 100 due in 302 days and 1100 in 667.
YIELD, DURATION = "12.02", 633


@pytest.fixture
def values(db):
    stored.load_market()
    return stored.by_code(value_day(DAY))


def printed(*arguments):
    call_command("fairvalue", f"--date={DAY}", *arguments, stdout=(out := io.StringIO()))
    return out.getvalue()


def test_the_command_gives_them(values):
    given = json.loads(printed("--json"))["securities"]
    assert [(given[code]["yield"], given[code]["duration"]) for code in ("BOND", "YARD")] == [
        (YIELD, str(DURATION)),
        (None, None),
    ]
    assert f"RUB {YIELD} {DURATION}" in " ".join(printed("BOND").split())


def test_each_page_of_a_bond_shows_them(values, client, superuser):
    client.force_login(superuser)
    valuation = values["BOND"]
    for url in (
        admin_url(Valuation),
        admin_url(valuation),
        admin_url(valuation.security),
        admin_url(Valuation, "series", security=valuation.security_id),
        admin_url(Valuation, "what_if", security=valuation.security_id, date=DAY),
    ):
        page = client.get(url).text
        assert f">{YIELD}<" in page, url
        assert f">{DURATION}<" in page, url
    assert "Duration" not in client.get(admin_url(values["YARD"])).text


def test_the_api_gives_them_or_says_why_not(values, superuser):
    stored.load(securities="code,name,issuer,type,face\nBARE,Верфь-02,YARD,corporate_bond,1000")
    value_day(DAY)
    rows = {row["security"]: row for row in Api(superuser).all("fair-values")}
    given = {code: (row["yield"], row["duration"], bool(row["why_no_yield"])) for code, row in rows.items()}
    assert given["BOND"] == (YIELD, DURATION, False)
    assert given["BARE"] == (None, None, True)
    assert given["YARD"] == (None, None, False)


def test_a_stored_value_keeps_its_yield_when_the_schedule_changes(values):
    Security.objects.get(code="BOND").cashflows.update(coupon=500)
    assert str(Valuation.objects.get(pk=values["BOND"].pk).bond_yield.percent) == YIELD


def test_a_list_reads_them_in_two_queries(values):
    value_day(stored.NEXT)
    with CaptureQueriesContext(connection) as queries:
        found = [each.bond_yield.percent for each in Valuation.objects.with_yields()]
    assert (len(list(filter(None, found))), len(queries)) == (1, 2)


def test_released_evidence_has_a_yield():
    sample = Path(__file__).parents[3] / "proof" / "samples" / "fairvalue-1.json"
    evidence = documents.loads(sample.read_text(encoding="utf-8"), Evidence)
    working = yield_working(evidence)
    assert abs(working.present_value - evidence.result.value) < 1e-20
    assert yield_working(replace(evidence, result=replace(evidence.result, value=None))) is None


def test_a_changed_value_reaches_the_workbooks_yield(tmp_path):
    _result, model = written(bond(appraisal=dated(1000), payments=yearly(10)), path := tmp_path / "value.xlsx")
    rows = cached(path)[0]
    percent = (0, row_of("Yield, %", rows), 2)
    assert percent in formulas(model)
    assert rows[percent[1] - 1][1] == 10

    model.update_cell_with_number(0, row_of("Fair value by these formulas", rows), 2, 880)
    model.evaluate()
    assert model.get_cell_value(*percent) == 25


@pytest.mark.parametrize(
    ("facts", "said"),
    [
        (bond(appraisal=dated(1), payments=yearly(0)), "so far from zero"),
        (bond(quote(100), type="federal_bond", payments=yearly(8, None), coupon_index="SOFR"), "SOFR"),
    ],
)
def test_a_workbook_says_where_it_has_no_formula_for_them(facts, said, tmp_path):
    written(facts, path := tmp_path / "value.xlsx")
    assert any(said in str(row[0]) for row in cached(path)[0])


def test_a_statements_workbook_has_them_for_each_bond(db, tmp_path):
    fund.load_fund()
    fund.invest("NORTH")
    (nav,) = navs.strike_day(fund.DAY, None, Portfolio.objects.filter(code="NORTH"))
    (path := tmp_path / "nav.xlsx").write_bytes(statement_workbook.to_xlsx(StatementReport(nav)))

    found = Valuation.objects.get(pk=nav.valuations["BOND"]).bond_yield
    lines = [(row[2], *row[-2:]) for row in cached(path)[1][1:] if row[-1] != ""]
    assert lines == [("BOND", float(found.percent), found.duration)]
