from datetime import date, timedelta
from decimal import Decimal

import pytest

from core.engine.dates import Series
from indices.engine.candidates import review_facts
from indices.engine.market import Coefficient, Count, Issuer
from indices.engine.screening import checks_of
from indices.engine.timetable import ReviewDays
from market.engine.enums import EntityKind, ListingLevel, SecurityType
from tests.indices.engine.markets import DAYS, market, paper, rules

LONG_AGO, CUTOFF, WEIGHTING_DAY = date(2020, 1, 1), date(2025, 6, 15), DAYS[1]
REVIEW = ReviewDays(CUTOFF, WEIGHTING_DAY, DAYS[2], DAYS[5], DAYS[6])


def always(value):
    return Series.of([(LONG_AGO, value)])


def facts(index, assets=None, **stated):
    security = paper("A", [10, 11, 12], **{"levels": always(ListingLevel.FIRST)} | stated)
    indicators = {rules(index).selection.assets_code: assets or always(Decimal(1000))}
    return review_facts(market(security, indicators=indicators), index, rules(index), REVIEW)


@pytest.mark.parametrize(
    ("stated", "index"),
    [
        ({}, "EPSI"),
        ({"type": SecurityType.PREFERRED}, "EPSI"),
        ({"issuer": Issuer("I", country="KZ")}, ""),
        ({"issuer": Issuer("I", EntityKind.INVESTMENT_FUND)}, ""),
        ({"levels": always(ListingLevel.NONE)}, ""),
        ({"type": SecurityType.CORPORATE_BOND}, "BPSI"),
        ({"type": SecurityType.REGIONAL_BOND}, "BPSI"),
        ({"type": SecurityType.MUNICIPAL_BOND}, "BPSI"),
        ({"type": SecurityType.CORPORATE_BOND, "issuer": Issuer("I", EntityKind.INTERNATIONAL_ORG, "KZ")}, "BPSI"),
        ({"type": SecurityType.CORPORATE_BOND, "issuer": Issuer("I", country="KZ")}, ""),
        ({"type": SecurityType.CORPORATE_BOND, "currency": "USD"}, ""),
        ({"type": SecurityType.FEDERAL_BOND}, "BPSIG"),
        ({"type": SecurityType.FEDERAL_BOND, "currency": "USD"}, ""),
    ],
)
def test_which_index_a_security_is_a_candidate_for(stated, index):
    assert [code for code in ("EPSI", "BPSI", "BPSIG") if facts(code, **stated).candidates] == index.split()


def test_turnover_and_pension_assets_stop_short_of_the_cutoff():
    daily = Series.of((CUTOFF - timedelta(days=ago), Decimal(10**n)) for n, ago in enumerate((91, 90, 1, 0)))

    found = facts("EPSI", assets=daily, turnover=daily)

    assert (found.candidates[0].turnover, found.assets.value) == (110, 100)


def test_a_share_is_sized_on_the_weighting_day_without_treasury_shares():
    counts = Series.of([(WEIGHTING_DAY, Count(Decimal(100), Decimal(7))), (DAYS[2], Count(Decimal(200), Decimal(0)))])

    (share,) = facts("EPSI", counts=counts).candidates

    assert (share.price.value, share.quantity) == (11, 93)


@pytest.mark.parametrize(
    ("level", "procedure", "approved_on", "failed"),
    [
        (ListingLevel.FIRST, "index", WEIGHTING_DAY, ""),
        (ListingLevel.SECOND, "index", WEIGHTING_DAY, "listing"),
        (ListingLevel.FIRST, "index", DAYS[2], "free_float"),
        (ListingLevel.FIRST, "petersburg", WEIGHTING_DAY, "free_float"),
    ],
)
def test_a_share_needs_the_first_level_and_the_indexs_own_coefficient(level, procedure, approved_on, failed):
    coefficients = {procedure: Series.of([(approved_on, Coefficient(Decimal("0.4")))])}
    found = facts("EPSI", assets=always(Decimal(0)), levels=always(level), coefficients=coefficients)

    checks = checks_of(found.candidates[0], found, rules("EPSI").selection)

    assert [check.test for check in checks if not check.passed] == failed.split()
