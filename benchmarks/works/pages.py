"""The admin's pages and the staff API's lists at ten times a real exchange's size, from request to last byte."""

import logging
from collections.abc import Iterator
from datetime import date
from time import perf_counter
from typing import Any

from django.db import connection, transaction
from django.test import Client, override_settings

from benchmarks import back_office
from benchmarks.exchange import open_exchange
from benchmarks.fund import PORTFOLIOS, open_fund
from benchmarks.measuring import Measurement, agree
from benchmarks.records import store_days, strike_models
from benchmarks.reviews import review_bases, review_free_float
from approvals.models.roles import Role
from tests import world
from tests.cast import person
from demo.clock import back_on
from core.models import User
from indices.services.values import run_daily
from market.models import Quote, Security
from tests.api import Api
from tests.pages import admin_pages, api_lists
from valuation.models import Nav, Operation, Portfolio, Valuation
from valuation.services.nav.navs import strike_day

FULL, TINY = 10, 0.05  # of a real exchange and a large fund
DAY = date(2025, 7, 15)
TODAY = DAY + date.resolution  # pages open on the latest days, so the clock is turned back to the data's
YEARS = 5
LIMIT = 0.5
COUNTED: dict[str, Any] = {
    "securities": Security,
    "quotes": Quote,
    "fair values": Valuation,
    "operations": Operation,
    "NAVs": Nav,
}


def run(scale: float) -> list[Measurement]:
    with back_office.server():
        fill(scale)
        size = ", ".join(f"{model.objects.count():,} {name}" for name, model in COUNTED.items())
        logging.disable(logging.WARNING)  # of each page that is refused or has no record
        with override_settings(DEBUG=False, ONE_TIME_CODES=False):
            times = dict(opening_times())
    slowest = sorted(times, key=times.__getitem__, reverse=True)
    missed = [address for address in slowest if times[address] > LIMIT]
    rest = slowest[len(missed) :]
    works = {address: f"The page {address}" for address in missed}
    works[rest[0]] = f"The slowest of {len(rest)} {'other ' * bool(missed)}pages and lists, {rest[0]}, with {size}"
    return [Measurement(work, f"{times[at]:.2f} s", "", times[at], "s", at_most=LIMIT) for at, work in works.items()]


def fill(scale: float) -> None:
    """Store one small record of every kind, and then the exchange and the fund with what their work has left."""
    with back_on(TODAY):
        analyst, approver = person("analyst", Role.ANALYST, Role.ACCOUNTANT), person("approver", Role.APPROVER)
    with override_settings(ALLOWED_HOSTS=["testserver"]), transaction.atomic():
        world.populate(1, analyst, approver, person("publisher", Role.PUBLISHER), letter="W")
    with back_on(TODAY), transaction.atomic():
        open_exchange(scale, DAY)
        open_fund(3 / PORTFOLIOS, YEARS, DAY)  # alone at first: striking one portfolio reads the books of all
        run_daily(DAY)
        review_free_float(scale, analyst)
        review_bases(DAY, analyst)
        navs = strike_models(DAY, analyst, approver)
        open_fund(scale, YEARS, DAY)
        store_days(*navs)
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")


def opening_times() -> Iterator[tuple[str, float]]:
    """Yield each page's time. A first opening also compiles the templates, so one near the limit is made again."""
    user = User.objects.create(username="bench", is_staff=True, is_superuser=True)
    client = Client(headers={"Host": "localhost", "Authorization": f"Bearer {Api(user).secret}"})
    client.force_login(user)
    for name, address in (admin_pages() | api_lists()).items():
        status, took = _open(client, address)
        if name.endswith(("_changelist", "-list", ":index")):
            agree(f"The status of {address}", status, 200)
        if status == 200:  # the others are of records that this database has none of
            yield address, _open(client, address)[1] if LIMIT / 2 < took < 6 * LIMIT else took


def _open(client: Client, address: str) -> tuple[int, float]:
    start = perf_counter()
    return client.get(address).status_code, perf_counter() - start
