"""An independent spreadsheet engine recalculates each workbook, and must come to the engine's figure."""

from dataclasses import replace
from datetime import timedelta

import ironcalc
import pytest
from django.utils import translation
from python_calamine import CalamineWorkbook

from core.engine import documents
from market.engine.bonds import Offer
from market.engine.curve import Curve
from market.engine.enums import DayCount, OfferKind, SecurityType
from market.engine.ratings import RatingHistory
from market.engine.splits import Split
from tests.valuation.engine import facts as f
from tests.valuation.engine import national
from tests.valuation.engine.facts import DAY, D, ago, bond, dated, quote, share, thin, year, yearly
from valuation.engine.fair_value.evidence import Evidence
from valuation.engine.fair_value.facts import ExpertInputs, ExpertSpread, Forecast, Substitute, SubstituteOrigin
from valuation.engine.fair_value.ladder import fair_value
from valuation.engine.fair_value.market_day import Day
from valuation.presentation.fair_value import workbook

HUMPS = tuple(map(D, ("1.2", "-3.4", "0.7", "5.1", "-2.2", "0.9", "-0.4", "0.3", "0.1")))
MARKET = f.market(
    indicators={"IMOEX": {DAY: "4111.11"}, "RUCBITRB3Y": "11.03", "RUCBITRBB3Y": {ago(n): "10.77" for n in range(10)}},
    curve=Curve(DAY, D("812.5"), D("-140.3"), D("55.7"), D("2.31"), HUMPS),
    forecasts=(Forecast("CPI", None, D(4)),),
)
AMORTISING = yearly("8.35", "8.35", None, None, principal={1: 100, 3: 300, 4: 600}, first=DAY - timedelta(400))
FLOATER = bond(payments=AMORTISING, coupon_index="KEY_RATE", coupon_margin=D("1.25"))
ACCRUING = bond(thin(95), payments=AMORTISING)
OFFER = Offer(year(1) + timedelta(100), OfferKind.PUT)
ABROAD = share(code="ADR", currency="USD", foreign=True, quotes={"LSE": (quote("12.34"),)})

CASES = {
    "share": ("1.A", share(quote("101.5"))),
    "abroad": ("1.A", ABROAD),
    "bid": ("1.B", bond(quote(99, last_bid="99.71", last_offer=100, accrued="1.23"))),
    "mid": ("1.C", bond(quote(101, last_bid="99.71", last_offer=100))),
    "recent": ("2.A", bond(thin("100.37", ago(7)))),
    "vendor": ("2.B", bond(vendor_prices=f.vendor("NSD", "99.9"))),
    "receipt": ("2.B", share(substitutes=(Substitute(SubstituteOrigin.RECEIPT, ABROAD, D(3)),))),
    "receipt in dollars": (
        "2.B",
        replace(ABROAD, quotes={}, substitutes=(Substitute(SubstituteOrigin.RECEIPT, share(quote(77)), D(2)),)),
    ),
    "placement": ("2.B", share(substitutes=(Substitute(SubstituteOrigin.PLACEMENT, cost=dated(50, ago(3))),))),
    "inadequate": ("2.C", bond(quote(70), payments=AMORTISING)),
    "federal": ("2.C", bond(type=SecurityType.FEDERAL_BOND)),
    "group II": ("2.C", bond(quote(70), ratings=RatingHistory(issue=(f.rated("BB(RU)"),)))),
    "median of 454.5": ("2.C", bond(quote(50), ratings=RatingHistory(), expert=ExpertInputs(premium=D(75)))),
    "floater": ("2.C", FLOATER),
    "30/360": ("2.C", replace(FLOATER, bond=replace(FLOATER.bond, day_count=DayCount.THIRTY_360))),
    "offer between coupons": ("2.C", bond(offers=(OFFER,))),
    "index-linked": ("2.C", bond(payments=yearly(3, 3, 3, 3, principal={2: 400, 4: 600}), indexed_face="1234.56")),
    "index-linked, mid-period": ("2.C", bond(payments=yearly(3, 3, first=DAY - timedelta(73)), indexed_face=1200)),
    "accruing": ("2.A", ACCRUING),
    "accruing 30/360": (
        "2.A",
        replace(ACCRUING, bond=replace(ACCRUING.bond, day_count=DayCount.THIRTY_360)),
    ),
    "indexed, with an offer": (
        "1.A",
        bond(quote(100), payments=AMORTISING, offers=(OFFER,), indexed_face="1234.56", type=SecurityType.FEDERAL_BOND),
    ),
    "indexed to an offer": ("2.C", bond(payments=yearly(3, 3), offers=(OFFER,), indexed_face="1234.56")),
    "adjusted": ("2.D", share(thin("33.33", ago(4)))),
    "appraisal before a split": ("3.A", share(appraisal=dated(1000, ago(9)), splits=(Split(ago(2), D(3)),))),
    "expert spread": ("3.B", bond(expert=ExpertInputs(spread=ExpertSpread(DAY, D(333), observable=False)))),
    "judgement": ("3.C", share(expert=ExpertInputs(value=dated(7)))),
    "matured": ("3.C", bond(payments=yearly(10, first=year(-1)), received=D(250))),
    "impaired": ("3.C", share(spells=f.in_default())),
}
# Each day has another curve, but for one that takes the day before's.
NATIONAL_MARKET = national.market(
    {"MID.YIELD": {ago(2): 107}, "MID.DURATION": {ago(n): 500 + 7 * n for n in range(20)}},
    [replace(MARKET.curve, date=ago(n), b1=D(800 + 3 * n)) for n in range(19, -1, -1) if n != 5],
)
NATIONAL_CASES = {
    "over the curve": ("2.C", bond(quote(70))),
    "over the curve, last group": ("2.C", bond(quote(50), ratings=RatingHistory())),
    "dollars at home": ("1.A", bond(quote(70), currency="USD", payments=AMORTISING)),
}


def written(facts, path, language="en", rules=f.RULES, market=MARKET):
    """Through the stored form, as a download is."""
    evidence = Evidence(rules, market, facts, fair_value(facts, Day(market, rules)))
    with translation.override(language):
        path.write_bytes(workbook.to_xlsx(documents.loads(documents.dumps(evidence), Evidence)))
    return evidence.result, ironcalc.load_from_xlsx(str(path))


def cached(path):
    book = CalamineWorkbook.from_path(path)
    return [book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names]


def formulas(model):
    return [cell for cell in model.get_all_cells() if model.get_cell_formula(*cell)]


def row_of(label, rows):
    return next(number for number, row in enumerate(rows, 1) if row[0] == label)


@pytest.mark.parametrize("name", [*CASES, *NATIONAL_CASES])
def test_the_formulas_come_to_the_engines_figure(name, tmp_path):
    kind, facts = (CASES | NATIONAL_CASES)[name]
    under = {"rules": national.RULES, "market": NATIONAL_MARKET} if name in NATIONAL_CASES else {}
    result, model = written(facts, path := tmp_path / "value.xlsx", **under)
    shown = cached(path)
    for cell in formulas(model):  # forget the cached results
        model.update_cell_with_formula(*cell, model.get_cell_formula(*cell))
    model.evaluate()

    assert result.type == kind
    figure = (0, row_of("Fair value by these formulas", shown[0]), 2)
    assert figure in formulas(model)
    assert model.get_cell_value(*figure) == pytest.approx(float(result.value), abs=1e-9)
    for sheet, row, column in formulas(model):
        assert model.get_cell_value(sheet, row, column) == pytest.approx(shown[sheet][row - 1][column - 1], abs=1e-9)
    if result.workings and (band := result.workings.band):
        ends = [shown[0][row_of(f"{end} of the band", shown[0]) - 1][1] for end in ("Bottom", "Top")]
        assert ends == [float(band.low), float(band.high)]


def test_a_changed_curve_parameter_reaches_the_value(tmp_path):
    _result, model = written(FLOATER, path := tmp_path / "value.xlsx", "ru")
    shown = cached(path)
    curve = CalamineWorkbook.from_path(path).sheet_names.index("Кривая")
    model.update_cell_with_number(curve, row_of("b1", shown[curve]), 2, 900)
    model.evaluate()

    steeper = fair_value(FLOATER, Day(replace(MARKET, curve=replace(MARKET.curve, b1=D(900))), f.RULES))
    assert model.get_cell_value(0, row_of("Справедливая стоимость по формулам", shown[0]), 2) == float(steeper.value)


def test_accrued_interest_is_worked_out_unless_the_exchange_published_it(tmp_path):
    _result, model = written(ACCRUING, path := tmp_path / "value.xlsx")
    assert (0, row_of("Accrued interest", cached(path)[0]), 2) in formulas(model)
    _result, model = written(CASES["bid"][1], path)
    assert (0, row_of("Accrued interest, as the exchange published it", cached(path)[0]), 2) not in formulas(model)


def test_a_users_text_stays_text(tmp_path):
    result, model = written(share(code="=1+1"), path := tmp_path / "value.xlsx")
    rows = cached(path)[0]

    assert result.value is None
    assert rows[row_of("Security", rows) - 1][1] == "=1+1"
    assert not [cell for cell in formulas(model) if cell[0] == 0]
