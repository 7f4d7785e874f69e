"""A value says which of the exchange's data was never loaded, where that might have given a better one."""

from dataclasses import replace

import pytest

from core.engine import documents
from market.engine.calendar import Calendar
from market.models import Quote, Security
from tests.shared import once_for_the_module
from tests.valuation.fund import DAY, load_fund
from tests.valuation.stored import load
from valuation.presentation.messages import note_text
from valuation.selectors.fair_value.pricing import Pricing

pytestmark = pytest.mark.django_db

DAYS = Calendar().last_trading_days(DAY, 30)


@once_for_the_module
def fund():
    load_fund()


def evidence(code):
    pricing = Pricing(DAY)
    return pricing.evidence(*pricing.value([Security.objects.get(code=code)]))


def said(code):
    result = evidence(code).result
    return result.type, [note.code for note in filter(None, (result.stop, *result.warnings))]


def quotes(code):
    return Quote.objects.filter(security__code=code)


def listed(code, level):
    load(listings=f"security,from,level\n{code},2020-01-01,{level}")


def test_with_everything_loaded_nothing_is_said_or_added_to_the_evidence():
    assert said("SHARE") == said("BOND") == ("1.A", [])
    assert "unloaded" not in documents.to_data(evidence("SHARE").facts)


def test_a_share_with_no_history_is_told_to_load_it_unless_it_is_unlisted():
    quotes("SHARE").update(market_price2=None, trades=None, turnover=None)
    kept = evidence("SHARE")
    assert note_text(kept.result.stop).endswith("trading days from 28 Feb 2024 to 14 Mar 2024. Load it.")
    assert kept.recalculated() == kept.result
    as_before = replace(kept, facts=replace(kept.facts, unloaded=None))
    assert as_before.recalculated().stop.code == "needs_appraisal"
    listed("SHARE", "none")
    assert said("SHARE") == (None, ["needs_appraisal"])


def test_a_share_whose_history_shows_no_trades_needs_an_appraisal():
    listed("SHARE", "1")
    quotes("SHARE").update(market_price2=None, trades=0, turnover=0)
    assert said("SHARE") == (None, ["needs_appraisal"])
    quotes("SHARE").filter(date__lt=DAYS[-3]).delete()
    assert said("SHARE") == (None, ["no_history"])


def test_a_listed_share_waits_for_the_shares_history_though_the_bonds_is_in():
    listed("SHARE", "1")
    quotes("SHARE").filter(date__gte=DAYS[-15]).delete()
    assert said("SHARE") == (None, ["no_history"])


def test_a_listed_bond_with_no_history_takes_the_model_price_with_a_warning():
    quotes("BOND").delete()
    assert said("BOND") == ("2.C", [])
    listed("BOND", "2")
    assert said("BOND") == ("2.C", ["short_history"])


def test_too_few_trades_in_a_history_that_starts_late_are_warned_of():
    quotes("SHARE").update(trades=2)
    quotes("SHARE").filter(date__lt=DAYS[-3]).delete()
    assert said("SHARE") == ("2.A", ["short_history"])


def test_level_1_is_not_lost_silently_for_want_of_a_snapshot():
    quotes("SHARE").filter(date=DAY).update(last_bid=None, last_offer=None)
    assert (said("SHARE"), said("BOND")) == (("2.A", ["no_bids"]), ("1.A", []))
    load(
        securities="code,name,issuer,type\nOTHER,Other,MILL,ordinary",
        quotes=f"date,security,last_bid\n{DAY},OTHER,5",
    )
    assert said("SHARE") == ("2.A", [])
