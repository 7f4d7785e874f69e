"""Whoever submits or approves a NAV is told of a holding whose value has jumped."""

import pytest

from approvals.selectors.proposal_types import ids_with_warnings
from tests.approvals.docket import panel
from tests.shared import once_for_the_module
from tests.valuation.fund import DAY, FIRST, NEXT, invest, load_fund, operate
from tests.valuation.stored import QUOTES, load
from valuation.models import Portfolio
from valuation.services.nav.navs import strike_day

pytestmark = pytest.mark.django_db

SPLIT = {"events": f"date,type,security,value\n{NEXT},split,SHARE,2\n"}


@once_for_the_module
def fund():
    load_fund()
    invest("NORTH")
    operate("OWN", FIRST, "contribution", 1000)
    strike_day(DAY, None, Portfolio.objects.all())


def quoted(price):
    return {"quotes": f"{QUOTES}{NEXT},SHARE,{price},{price},{price},50,5000000\n"}


@pytest.mark.parametrize(
    ("tables", "warned"),
    [(quoted(2000), ["NORTH"]), (SPLIT, ["NORTH"]), (SPLIT | quoted(100), []), (quoted(220), [])],
    ids=["a slipped zero", "a split with the old price", "a split with its price", "just the limit"],
)
def test_the_holders_nav_warns_on_its_page_and_in_a_batch(tables, warned, accountant):
    load(**tables)
    navs = strike_day(NEXT, None, Portfolio.objects.filter(code__in=["NORTH", "OWN"]))

    told = [nav for nav in navs if "Large moves in fair value: SHARE." in panel(nav.proposal, accountant)]
    assert [nav.portfolio.code for nav in told] == warned
    assert ids_with_warnings([nav.proposal for nav in navs]) == {nav.proposal_id for nav in told}
