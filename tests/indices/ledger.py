"""A small market in the database, on which all six indices run from OPENING through LAST_QUOTED.

Shares S00-S11 and bonds B00-B11 belong to issuers I00-I11, of which the first two are banks and the first is far the
largest. F00-F02 are federal bonds. The reviews of March and June 2025 fall within it.
"""

from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise
from random import Random

from approvals import services as workflow
from freefloat.models import Methodology
from freefloat.services.coefficients import import_value
from indices.models import Base, Index
from indices.selectors import backtests
from indices.services.bases import record_base
from market.engine.calendar import Calendar
from market.models import CashFlow, Entity, Indicator, Listing, Quote, Security, ShareCount

LONG_AGO = date(2024, 1, 10)
OPENING = date(2025, 6, 16)
WEIGHTING_DAY, ANNOUNCE_BY, FIRST_DAY = date(2025, 6, 4), date(2025, 6, 5), date(2025, 6, 20)  # June's review
LAST_QUOTED = date(2025, 6, 27)
# Enough days for each review's tests, then every day.
QUOTED = [
    *Calendar().trading_days(date(2025, 2, 3), date(2025, 2, 7)),
    date(2025, 3, 5),
    *Calendar().trading_days(date(2025, 4, 21), date(2025, 4, 25)),
    *Calendar().trading_days(WEIGHTING_DAY, LAST_QUOTED),
]


def market(quoted_through=LAST_QUOTED):
    kinds = {f"I{n:02}": "bank" if n < 2 else "company" for n in range(12)} | {"TREASURY": "state"}
    *issuers, state = Entity.objects.bulk_create(
        Entity(code=code, name=code, kind=kind) for code, kind in kinds.items()
    )
    shares = [Security(code=f"S{n:02}", issuer=issuer, type="ordinary") for n, issuer in enumerate(issuers)]
    bonds = [
        Security(code=f"B{n:02}", issuer=issuer, type="corporate_bond", face=1000) for n, issuer in enumerate(issuers)
    ]
    bonds += [Security(code=f"F{n:02}", issuer=state, type="federal_bond", face=1000) for n in range(3)]
    for each in (*shares, *bonds):
        each.name = f"Issue {each.code}"
    securities = Security.objects.bulk_create([*shares, *bonds])
    ShareCount.objects.bulk_create(
        ShareCount(security=each, valid_from=LONG_AGO, issued=5000 if each.code.endswith("00") else 1000)
        for each in securities
    )
    Listing.objects.bulk_create(Listing(security=each, valid_from=LONG_AGO, level="1") for each in securities)
    CashFlow.objects.bulk_create(flow for bond in bonds for flow in _schedule(bond))
    chance = Random(1)
    Quote.objects.bulk_create(
        Quote(security=each, date=day, market_price2=Decimal(chance.randint(9900, 10100)) / 100, turnover=1000)
        for day in QUOTED
        if day <= quoted_through
        for each in securities
    )
    for code in ("PENSION_ASSETS_MANAGERS", "PENSION_ASSETS_ALL"):
        Indicator.objects.create(code=code, date=LONG_AGO, value=100_000)
    methodology = Methodology.objects.get(code="index")
    for share in shares:
        import_value(share, methodology, LONG_AGO, Decimal("0.5"), "A test")
    Index.objects.update(opening_date=OPENING)


def approved_bases(through=LAST_QUOTED):
    """Record as approved the bases that the rules choose, and return the back-test that chose them."""
    runs = backtests.backtest(OPENING, through)
    for code, run in runs.items():
        for base in run.bases.values:
            proposal = workflow.record_approved("index_version", code, base.counted_on, "A test")
            record_base(index(code), base, proposal, Base.Occasion.RECORDED)
    return runs


def index(code="EPSI"):
    return Index.objects.get(code=code)


def security(code):
    return Security.objects.get(code=code)


def _schedule(bond):
    """A coupon falls on 25 June 2025, and the bond matures in 2027."""
    days = [date(2024, 6, 26) + timedelta(days=182 * n) for n in range(7)]
    for start, day in pairwise(days):
        yield CashFlow(
            security=bond,
            start=start,
            date=day,
            rate=10,
            coupon=Decimal("49.86"),
            principal=1000 if day == days[-1] else None,
        )
