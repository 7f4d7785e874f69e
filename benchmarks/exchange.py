"""A seeded exchange: its securities, their quotes, and the bases of the six indices."""

from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise
from random import Random

from django.db import connection

from approvals.services import record_approved
from benchmarks.measuring import SEED
from benchmarks.rows import copy_rows, insert_rows, unchecked
from indices.engine import bases
from indices.models import Base, Index
from indices.services.bases import record_base
from market.engine.calendar import Calendar
from market.models import CashFlow, CurveDay, Entity, Indicator, Listing, Quote, Rating, Security, ShareCount

SHARES, BONDS, FEDERAL_BONDS, ISSUERS = 300, 2950, 50, 600
LONG_AGO = date(2019, 1, 10)
OPENING = date(2025, 6, 30)  # of the indices, between two reviews
FIRST_QUOTED = date(2025, 4, 21)
COUPONS, PERIOD = 20, timedelta(days=182)
INDICATORS = {"RUGBITR3Y": 10, "RUCBITRBBB3Y": 11, "RUCBITRBB3Y": 12, "RUCBITRB3Y": 14, "IMOEX": 3000}

# One corporate bond in three has no trades, and so takes the model price. The rest of the bonds take the adequacy test.
_QUOTES = """
unnest(%(days)s::date[]) day, market_security,
    LATERAL (SELECT abs(hashtextextended(code || (day - %(first)s), %(seed)s) %% 100) AS luck) drawn,
    LATERAL (SELECT 99.5 + 0.01 * luck AS price) priced
WHERE type <> 'corporate_bond' OR id %% 3 <> 0
"""


def open_exchange(scale: float, through: date) -> None:
    chance = Random(SEED)  # noqa: S311 - it must repeat
    state = Entity.objects.create(code="STATE", name="State", kind="state")
    issuers = Entity.objects.bulk_create(
        Entity(code=f"I{n}", name=f"Issuer {n}", kind="company") for n in range(round(ISSUERS * scale))
    )
    Rating.objects.bulk_create(
        Rating(entity=each, agency="acra", valid_from=LONG_AGO, rating=chance.choice(["AA(RU)", "A(RU)", "BBB(RU)"]))
        for each in issuers
    )
    kinds = [("S", "ordinary", SHARES), ("B", "corporate_bond", BONDS), ("F", "federal_bond", FEDERAL_BONDS)]
    securities = Security.objects.bulk_create(
        Security(
            code=f"{letter}{n}",
            name=f"Issue {letter}{n}",
            type=kind,
            issuer=state if kind == "federal_bond" else issuers[n % len(issuers)],
            face=None if kind == "ordinary" else 1000,
        )
        for letter, kind, count in kinds
        for n in range(round(count * scale))
    )
    with unchecked():
        copy_rows(ShareCount, ("security_id", "valid_from", "issued"), ((x.pk, LONG_AGO, 10**6) for x in securities))
        copy_rows(Listing, ("security_id", "valid_from", "level"), ((x.pk, LONG_AGO, "1") for x in securities))
    _schedule([each for each in securities if each.face], chance)
    _quote(list(Calendar().trading_days(FIRST_QUOTED, through)))
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")
    _open_indices(scale)


def _schedule(bonds: list[Security], chance: Random) -> None:
    """Store the bonds' schedules. Each was issued over five years ago, and has two to five years to run."""

    def rows(bond: Security) -> Iterator[tuple[object, ...]]:
        issued, rate = OPENING - timedelta(days=chance.randint(1850, 2900)), Decimal(chance.randint(1050, 1200)) / 100
        days = [issued + PERIOD * n for n in range(COUPONS + 1)]
        coupon = round(rate * 10 * PERIOD.days / 365, 2)
        for start, day in pairwise(days):
            yield bond.pk, start, day, rate, coupon, 1000 if day == days[-1] else None

    columns = ("security_id", "start", "date", "rate", "coupon", "principal")
    with unchecked():
        copy_rows(CashFlow, columns, (row for bond in bonds for row in rows(bond)))


def _quote(days: list[date]) -> None:
    insert_rows(
        Quote,
        _QUOTES,
        {"days": days, "first": FIRST_QUOTED, "seed": SEED},
        date="day",
        security_id="id",
        market_price2="price",
        close="price",
        last_bid="price - 0.05",
        last_offer="price + 0.05",
        trades="20 + luck",
        turnover="1000000 + 12345.67 * luck",
        volume="1000 + luck",
    )
    Indicator.objects.bulk_create(
        Indicator(date=day, code=code, value=value) for day in days for code, value in INDICATORS.items()
    )
    humps = {f"g{n}": 0 for n in range(1, 10)}
    CurveDay.objects.bulk_create(CurveDay(date=day, b1=1000, b2=-50, b3=20, t1=2, **humps) for day in days)


def _open_indices(scale: float) -> None:
    Index.objects.update(opening_date=OPENING)
    traded = Security.objects.filter(quotes__date=OPENING).order_by("pk")
    sizes = {"EPSI": ("ordinary", 50), "BPSI": ("corporate_bond", 200), "BPSIG": ("federal_bond", 30)}
    for code, (kind, count) in sizes.items():
        chosen = traded.filter(type=kind)[: round(count * scale)]
        members = tuple(bases.Member(each.code, Decimal(10**6), Decimal(1), Decimal(1)) for each in chosen)
        base = bases.Base(first_day=OPENING + date.resolution, counted_on=OPENING, members=members)
        proposal = record_approved("index_version", code, OPENING, "A benchmark")
        record_base(Index.objects.get(code=code), base, proposal, Base.Occasion.RECORDED)
