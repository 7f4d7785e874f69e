"""A CSV file of quotes through the loader, beside psycopg's COPY of the same file.

Both start from an empty `market_quote`, with its indexes, checks and foreign keys, and end with a commit. The bare COPY
looks up each ticker in a dictionary and checks nothing itself. The loader also keeps a copy of the file.
"""

import csv
import tempfile
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import count, islice
from pathlib import Path
from random import Random
from statistics import median

from django.db import connection, transaction

from benchmarks.measuring import SEED, Measurement, agree, peak_mb, seconds
from benchmarks.rows import copy_rows
from core.importers import Source, load
from core.importers.saving.staging import select
from core.models import Load
from market.models import Entity, Listing, Quote, Security

FULL, TINY = 1_000_000, 3_000  # quotes
SECURITIES = 1000
FIRST_DAY = date(2021, 1, 11)
FIGURES = ("market_price2", "close", "last_bid", "last_offer", "trades", "turnover", "volume")
MEMORY_MB = 300
RUNS = 3


def run(rows: int) -> Iterator[Measurement]:
    ids = list_securities()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "quotes.csv"
        write_quotes(path, list(ids), rows)
        rounds = [one_round(path, ids, rows) for _run in range(RUNS)]
    (ours, bare), peak = map(median, zip(*rounds, strict=True)), peak_mb()
    work, rates = f"Loading {rows:,} quotes from CSV", [f"{rows / took:,.0f} a second" for took in (ours, bare)]
    yield Measurement(work, rates[0], f"bare COPY, {rates[1]}", bare / ours, at_least=0.5, peak_mb=peak)
    yield Measurement(f"{work}: memory", f"{peak:,.0f} MB", "", peak, "MB", at_most=MEMORY_MB, peak_mb=peak)


def one_round(path: Path, ids: dict[str, int], rows: int) -> tuple[float, float]:
    """Return the seconds that the loader takes and that bare COPY takes, having checked that they store the same."""
    empty()
    ours = seconds(lambda: load_validated(path))
    loaded = fingerprint()
    empty()
    bare = seconds(lambda: copy_bare(path, ids))
    agree("Quotes loaded", loaded[0], rows)
    agree("The stored quotes", loaded, fingerprint())
    return ours, bare


def list_securities() -> dict[str, int]:
    issuer = Entity.objects.create(code="ISSUER", name="Issuer", kind="company")
    securities = Security.objects.bulk_create(
        Security(code=f"S{n:04}", name=f"Share {n}", type="ordinary", issuer=issuer) for n in range(SECURITIES)
    )
    Listing.objects.bulk_create(Listing(security=each, valid_from=FIRST_DAY, level="1") for each in securities)
    return {each.code: each.pk for each in securities}


def write_quotes(path: Path, codes: list[str], rows: int) -> None:
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["date", "security", "venue", *FIGURES])
        writer.writerows(islice(quotes(codes), rows))


def quotes(codes: list[str]) -> Iterator[list[object]]:
    """Yield quotes day by day. Prices have two to four places, so some look like thousands: 12.345."""
    chance = Random(SEED)  # noqa: S311 - it must repeat
    prices = [chance.uniform(5, 5000) for _code in codes]
    days = (FIRST_DAY + timedelta(days=n) for n in count())
    for day in (day for day in days if day.isoweekday() <= 5):
        for n, code in enumerate(codes):
            price = prices[n] = prices[n] * chance.uniform(0.98, 1.02)
            shown = [f"{price * part:.{2 + n % 3}f}" for part in (1, 1.001, 0.999, 1.002)]
            trades, volume = chance.randint(1, 5000), chance.randint(1, 10**6)
            yield [day, code, "MOEX", *shown, trades, f"{price * volume:.2f}", volume]


def load_validated(path: Path) -> None:
    report = load(Source.of_paths([path]), None)
    agree("Faults and warnings", [*report.faults, *report.warnings], [])


@transaction.atomic
def copy_bare(path: Path, ids: dict[str, int]) -> None:
    load_id = Load.objects.latest("pk").pk
    with path.open(newline="") as file:
        rows = ((load_id, day, ids[code], *rest) for day, code, *rest in islice(csv.reader(file), 1, None))
        copy_rows(Quote, ("load_id", "date", "security_id", "venue", *FIGURES), rows)


def empty() -> None:
    with connection.cursor() as cursor:
        cursor.execute("TRUNCATE market_quote")
        cursor.execute("CHECKPOINT")


def fingerprint() -> tuple[int, int]:
    """Return the number of rows, and a sum over every value in them."""
    row = ", ".join(["date", "security_id", "venue", *(f"trim_scale({name})" for name in FIGURES)])
    return select(f"SELECT count(*), sum(hashtextextended(({row})::text, 0)) FROM market_quote")[0]  # noqa: S608
