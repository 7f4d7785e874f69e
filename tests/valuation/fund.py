"""A small pension fund: two managers' portfolios and its own, with a bond and a share that trade every day."""

import csv
import io
from datetime import date

import pgtrigger

from market.engine.calendar import Calendar
from tests.valuation.stored import QUOTES, YIELDS, load
from valuation.models import Operation, PolicyVersion, Portfolio
from valuation.selectors.fair_value.pricing import Pricing
from valuation.selectors.nav.calculation import strike_all

# Both securities have level 1 prices from FIRST through LAST. A coupon of 50 falls due on COUPON.
FIRST, COUPON, LAST = date(2024, 2, 26), date(2024, 3, 12), date(2024, 4, 5)
DAY, NEXT = date(2024, 3, 14), date(2024, 3, 15)


def load_fund():
    """The portfolios by code, with no operations. SHARE is at 200, and BOND at par with 0.25 accruing a day."""
    days = Calendar().last_trading_days(LAST, 60)
    prices = {"SHARE": "200,199,201", "BOND": "100,99.9,100.1"}
    load(
        entities="""
            code,name,kind
            YARD,Верфь,company
            MILL,Мельница,company
            BANK,Ладожский банк,bank
            BROKER,Онежский брокер,company
        """,
        securities="""
            code,name,issuer,type,face
            SHARE,Верфь,YARD,ordinary,
            BOND,Мельница-01,MILL,corporate_bond,1000
        """,
        cashflows=f"""
            security,date,start,coupon,principal
            BOND,{COUPON},2023-08-25,50,0
            BOND,2024-09-28,{COUPON},50,1000
        """,
        ratings="entity,agency,from,rating\nMILL,acra,2020-01-01,A(RU)\nBANK,acra,2020-01-01,A(RU)\n",
        quotes=QUOTES + "".join(f"{day},{code},{each},50,5000000\n" for day in days for code, each in prices.items()),
        indicators="date,code,value\n" + "".join(f"{day},{code},{y}\n" for day in days for code, y in YIELDS.items()),
        curve="date,b1,b2,b3,t1,g1,g2,g3,g4,g5,g6,g7,g8,g9\n"
        + "".join(f"{day},800,0,0,1,0,0,0,0,0,0,0,0,0\n" for day in days),
        fx="date,currency,per,rate\n" + "".join(f"{day},USD,1,90\n" for day in days),
        properties="property,name\nOFFICE,Офис на Литейном\n",
        portfolios="""
            code,name,kind,manager
            NORTH,Накопления в УК «Север»,savings,УК «Север»
            SOUTH,Накопления в УК «Юг»,savings,УК «Юг»
            OWN,Собственные резервы,reserves,
        """,
    )
    return Portfolio.objects.in_bulk(field_name="code")


def operate(portfolio, day, kind, amount, **columns):
    """Loads one operation, given by the columns of `operations`, and returns it."""
    reference = columns.pop("id", f"OP{Operation.objects.count() + 1}")
    row = {"id": reference, "portfolio": portfolio, "date": day, "type": kind, "amount": amount, **columns}
    text = io.StringIO()
    csv.writer(text).writerows([row, row.values()])
    load(operations=text.getvalue())
    return Operation.objects.get(portfolio__code=portfolio, reference=reference)


def invest(portfolio):
    """A million in, and 100 bonds and 1,000 shares bought at fair value. On DAY its NAV is 1,000,425."""
    operate(portfolio, FIRST, "contribution", 1_000_000)
    operate(portfolio, FIRST, "buy", 104_625, security="BOND", quantity=100, paid=FIRST)
    operate(portfolio, FIRST, "buy", 200_000, security="SHARE", quantity=1000, paid=FIRST)


def amend_rules(**options):
    """The shipped version, as if it had always said so."""
    with pgtrigger.ignore("valuation.PolicyVersion:editable_only"):
        PolicyVersion.objects.update(**options)


def struck(portfolio, day=DAY):
    """The evidence, with nothing saved."""
    found = Portfolio.objects.get(code=portfolio)
    return strike_all([found], Pricing(day))[found.pk]
