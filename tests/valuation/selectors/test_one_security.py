"""Work on one security reads its issuer's dealings, and no portfolio's whole books."""

from datetime import date

import pytest

from market.models import Security
from tests.shared import once_for_the_module
from tests.valuation.fund import FIRST, LAST, invest, load_fund
from tests.valuation.stored import load
from valuation.models import Appraisal, ExpertInput, Input
from valuation.selectors.fair_value import pricing
from valuation.selectors.fair_value.impact_preview import preview_of_judgement
from valuation.selectors.fair_value.validity import ValidityState, validities
from valuation.selectors.ledgers import books
from valuation.services.fair_value.valuations import value_day

pytestmark = pytest.mark.django_db

OVERDUE = date(2024, 3, 27)  # the bond's coupon never comes


@once_for_the_module
def invested():
    load_fund()
    invest("NORTH")


@pytest.fixture
def bond(monkeypatch):
    for module in (books, pricing):
        monkeypatch.setattr(module, "ledgers_on", lambda *given, **options: pytest.fail("All the books were read"))
    return Security.objects.get(code="BOND")


def test_storing_its_value(bond):
    assert value_day(LAST, securities=[bond])[bond.pk].result.impairment.since == OVERDUE


def test_previewing_a_judgement(bond):
    load(expert_inputs=f"security,date,input,value\nBOND,{LAST},premium,100\n")
    (effect,) = preview_of_judgement(ExpertInput.objects.get(input=Input.PREMIUM)).effects
    assert effect.before.impairment.since == effect.after.impairment.since == OVERDUE


def test_telling_whether_its_appraisal_stands(bond):
    load(appraisals=f"security,date,value\nBOND,{FIRST},900\n")
    assert [each.force for each in validities(Appraisal, LAST).values()] == [ValidityState.VOID]


def test_many_issuers_are_read_from_the_openings_and_come_to_the_same(monkeypatch):
    securities = list(Security.objects.select_related("issuer"))
    few = pricing.Pricing(LAST, only=securities)
    monkeypatch.setattr(books, "FEW_ISSUERS", 1)
    many = pricing.Pricing(LAST, only=securities)
    assert (len(few.ledgers.books), len(many.ledgers.books)) == (1, 3)
    assert few.value(securities) == many.value(securities)
