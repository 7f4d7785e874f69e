"""Striking takes the day's stored prices only while valuing again would give them."""

import pgtrigger
import pytest
from django.db import connection

from approvals import services as workflow
from core.validation.errors import Refused
from market.models import CashFlow, FactChange, Quote, Security
from tests.shared import once_for_the_module
from tests.valuation.flow import reprice_share
from tests.valuation.fund import DAY, FIRST, NEXT, amend_rules, invest, load_fund, operate, struck
from tests.valuation.stored import load
from valuation.models import Portfolio, StoredPrices, Valuation
from valuation.selectors.fair_value.pricing import Pricing
from valuation.selectors.fair_value.stored_prices import standing_prices
from valuation.services.fair_value.valuations import value_day
from valuation.services.nav import navs

pytestmark = pytest.mark.django_db


@once_for_the_module
def valued():
    load_fund()
    invest("NORTH")
    value_day(DAY)


def strike():
    return navs.strike_day(DAY, None, Portfolio.objects.filter(code="NORTH"))[0]


def empty_ratings():
    connection.check_constraints()
    with connection.cursor() as cursor:
        cursor.execute("TRUNCATE market_rating CASCADE")


def test_striking_values_nothing_again_and_gives_what_valuing_would(monkeypatch):
    operate("NORTH", DAY, "fee", 30)
    plain = struck("NORTH", DAY)
    monkeypatch.delattr(Pricing, "facts")
    nav = strike()
    assert nav.evidence == plain
    held = Valuation.objects.filter(security__code__in=["BOND", "SHARE"])
    assert nav.valuations == dict(held.values_list("security__code", "pk"))


@pytest.mark.parametrize(
    "change",
    [
        lambda: reprice_share(DAY, 202),
        lambda: reprice_share(NEXT, 202),
        lambda: Quote.objects.filter(date=DAY).delete(),
        lambda: CashFlow.objects.update(coupon=60),
        lambda: CashFlow.objects.first().save(),
        lambda: load(events=f"entity,type,date\nMILL,default,{DAY}\n"),
        lambda: operate("SOUTH", FIRST, "buy", 200, security="BOND", quantity=1),
        lambda: amend_rules(flow_places=4),
        empty_ratings,
    ],
)
def test_any_change_sets_the_prices_aside(change):
    assert standing_prices(Pricing(DAY))
    change()
    assert not standing_prices(Pricing(DAY))
    assert strike().evidence == struck("NORTH", DAY)


def test_another_version_of_the_program_values_again(monkeypatch):
    monkeypatch.setattr("valuation.selectors.fair_value.stored_prices.VERSION", "99.0")
    assert not standing_prices(Pricing(DAY))


def test_a_change_made_while_the_day_was_being_valued_sets_the_prices_aside():
    value_day(DAY, progress=lambda *done: reprice_share(DAY, 202))
    assert strike().evidence.books.prices["SHARE"].value == 202


def test_a_change_that_went_round_the_journal_is_caught_at_submission(accountant):
    last = FactChange.objects.position()
    with pgtrigger.ignore("market.Quote:keep_replaced"):
        Quote.objects.filter(security__code="SHARE", date=DAY).update(market_price2=202, last_offer=203)
    assert FactChange.objects.position() == last
    nav = strike()
    with pytest.raises(Refused, match="facts have changed"):
        workflow.submit(nav.proposal, accountant)
    assert navs.strike_again(nav, accountant).evidence.books.prices["SHARE"].value == 202
    assert strike().evidence.books.prices["SHARE"].value == 202


def test_a_security_with_no_price_is_valued_and_the_rest_are_not():
    new = Security.objects.get(code="SHARE")
    new.pk, new.code, new.isin = None, "NEW", ""
    new.save()
    operate("NORTH", FIRST, "delivery_in", 0, security="NEW", quantity=1)
    value_day(DAY)
    assert standing_prices(Pricing(DAY)).keys() >= {"BOND", "SHARE"}
    nav = strike()
    assert nav.evidence == struck("NORTH", DAY)
    assert [line.security for line in nav.evidence.result.lines if line.stop] == ["NEW"]


def test_prices_that_the_journal_has_left_behind_are_dropped():
    reprice_share(NEXT, 202)
    value_day(NEXT)
    assert list(StoredPrices.objects.values_list("date", flat=True)) == [NEXT]
