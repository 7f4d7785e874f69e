"""Striking takes over the books that valuing read only while reading again would give them."""

import pytest
from django.db import connection, transaction

from market.models import CashFlow, FactChange, Security
from tests.shared import once_for_the_module
from tests.valuation.fund import DAY, FIRST, NEXT, amend_rules, invest, load_fund, operate, struck
from valuation.models import Operation, Portfolio
from valuation.selectors.fair_value.pricing import Pricing
from valuation.selectors.ledgers import handover
from valuation.services.fair_value.valuations import value_day
from valuation.services.nav import navs

pytestmark = pytest.mark.django_db


@once_for_the_module
def fund():
    load_fund()
    invest("NORTH")


@pytest.fixture
def left(django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        value_day(DAY)
    yield handover._left[0][1]
    handover._left.clear()


def rewrite_journal():
    """What a restore does: the same entries, in other files."""
    with connection.cursor() as cursor:
        cursor.execute("CLUSTER market_factchange USING market_factchange_pkey")


def test_striking_reads_no_books_and_gives_what_reading_would(left, monkeypatch):
    with monkeypatch.context() as patch:
        patch.delattr("valuation.selectors.fair_value.pricing.ledgers_on")
        (nav,) = navs.strike_day(DAY, None, Portfolio.objects.filter(code="NORTH"))
    assert Pricing(DAY).fund is not left
    assert nav.evidence == struck("NORTH", DAY)


@pytest.mark.parametrize(
    "change",
    [
        lambda: operate("NORTH", FIRST, "fee", 30),
        lambda: Operation.objects.filter(type="contribution").update(amount=5),
        lambda: CashFlow.objects.update(coupon=60),
        lambda: Security.objects.filter(code="BOND").update(face=500),
        lambda: Portfolio.objects.create(code="NEW", name="New", kind="reserves"),
        lambda: amend_rules(overdue_days=1),
        rewrite_journal,
    ],
)
def test_after_any_change_the_books_are_read_again(left, change):
    change()
    assert Pricing(DAY).fund is not left


def test_a_change_behind_an_unfinished_one_is_noticed(left):
    operate("NORTH", FIRST, "fee", 30)
    assert FactChange.objects.position() > left.position
    assert handover.take_over(DAY, left.rules, left.position) is None


@pytest.mark.parametrize("how", [{"day": NEXT}, {"day": DAY, "thorough": True}, {"day": DAY, "only": []}])
def test_another_kind_of_pricing_reads_for_itself(left, how):
    assert Pricing(**how).fund is not left


def test_a_valuation_that_was_undone_leaves_nothing(django_capture_on_commit_callbacks):
    handover._left.clear()
    with django_capture_on_commit_callbacks(execute=True), transaction.atomic():
        value_day(DAY)
        transaction.set_rollback(True)
    assert not handover._left
