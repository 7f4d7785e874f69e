from datetime import timedelta
from decimal import Decimal

import pytest

from tests.files import load_texts, places
from tests.shared import once_for_the_module
from tests.valuation.fund import DAY, FIRST, load_fund, operate, struck

pytestmark = pytest.mark.django_db


@once_for_the_module
def fund():
    load_fund()


def place(rate, months=""):
    operate("OWN", FIRST, "contribution", 1_000_000)
    header = "id,portfolio,date,type,amount,counterparty,due,rate,interest_months"
    return load_texts(operations=f"{header}\nD,OWN,{FIRST},deposit,366000,BANK,{DAY + timedelta(17)},{rate},{months}")


def test_a_deposit_at_a_negative_rate_loses_value_day_by_day():
    assert "rate is negative" in place("-0.5").warnings[0].message
    # 5 roubles a day for 34 days, of which 17 have passed.
    assert struck("OWN", DAY).result.nav == Decimal("999914.99")


@pytest.mark.parametrize(("rate", "months"), [("-150", ""), ("-0.5", "1")])
def test_an_impossible_one_is_refused(rate, months):
    assert places(place(rate, months).faults) == [(2, "rate", rate)]
