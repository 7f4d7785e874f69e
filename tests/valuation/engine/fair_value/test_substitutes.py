from datetime import timedelta

import pytest

from market.engine.enums import SecurityType
from market.engine.splits import Split
from tests.valuation.engine.facts import DAY, D, ago, dated, price, quote, share, thin
from valuation.engine.fair_value.facts import ExpertInputs, Substitute, SubstituteOrigin


def standing_for(origin, source=None, units=1, cost=None, **changes):
    return share(substitutes=(Substitute(origin, source, D(units), cost),), **changes)


def test_an_additional_issue_takes_the_main_issues_price_until_it_has_its_own():
    assert price(standing_for(SubstituteOrigin.ADDITIONAL_ISSUE, share(quote(120)))) == ("2.B", 120)
    assert price(standing_for(SubstituteOrigin.ADDITIONAL_ISSUE, share(quote(120)), quotes={"MOEX": (thin(99),)})) == (
        "2.A",
        99,
    )


def test_a_receipt_takes_its_shares_in_its_own_currency():
    receipt = standing_for(SubstituteOrigin.RECEIPT, share(quote(120)), 4, type=SecurityType.RECEIPT, currency="USD")
    assert price(receipt) == ("2.B", 6)  # 120 × 4 / 80


@pytest.mark.parametrize("origin", [SubstituteOrigin.PLACEMENT, SubstituteOrigin.CONVERSION])
def test_a_cost_is_kept_for_thirty_days(origin):
    assert price(standing_for(origin, cost=dated(50, DAY - timedelta(30)))) == ("2.B", 50)
    assert price(standing_for(origin, cost=dated(50, DAY - timedelta(31)))) == "needs_appraisal"
    assert price(standing_for(origin, cost=dated(50, ago(2)), splits=(Split(DAY, D(10)),))) == ("2.B", 5)


def test_a_converted_share_follows_its_source_only_while_that_trades():
    then = dated(50, ago(3))
    assert price(standing_for(SubstituteOrigin.CONVERSION, share(quote(120)), "0.5", then)) == ("2.B", 60)
    assert price(standing_for(SubstituteOrigin.CONVERSION, share(quote(120, ago(1))), "0.5", then)) == ("2.B", 50)


def test_a_source_in_level_three_lends_no_price():
    assert price(standing_for(SubstituteOrigin.ADDITIONAL_ISSUE, share(appraisal=dated(120)))) == "needs_appraisal"


def test_a_sources_missing_data_does_not_let_a_lower_rung_stand_in():
    issue = standing_for(
        SubstituteOrigin.ADDITIONAL_ISSUE, share(thin(120, ago(1))), expert=ExpertInputs(value=dated(1))
    )
    assert price(issue) == ("2.B", 120)
    assert price(issue, indicators={"IMOEX": None}) == "no_indicator"
