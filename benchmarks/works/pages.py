"""The admin's pages and the staff API's lists at ten times a real exchange's size, from request to last byte."""

import logging
from collections.abc import Iterable, Iterator
from datetime import date
from statistics import median
from time import perf_counter
from typing import Any
from urllib.parse import urlencode

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection, transaction
from django.test import Client, override_settings
from django.urls import reverse

from approvals.models.enums import Status
from approvals.models.roles import Role
from benchmarks import back_office
from benchmarks.exchange import open_exchange
from benchmarks.fund import PORTFOLIOS, open_fund
from benchmarks.limits import set_limits
from benchmarks.measuring import Measurement, agree
from benchmarks.records import store_days, strike_models
from benchmarks.reviews import review_bases, review_free_float
from core.importers.loading import uploads
from core.models import Installation, User
from core.web.links import admin_url
from demo.clock import back_on
from freefloat.models import Register
from indices.models import BaseReview
from indices.services.values import run_daily
from market.models import Quote, Security
from tests import world
from tests.api import Api
from tests.cast import person
from tests.pages import addresses_of, admin_routes, api_lists
from valuation.models import Nav, Operation, Portfolio, Valuation

FULL, TINY = 10, 0.1  # of a real exchange and a large fund
EVE, DAY = date(2025, 7, 14), date(2025, 7, 15)
TODAY = DAY + date.resolution  # pages open on the latest days, so the clock is turned back to the data's
YEARS = 5
LIMIT = 0.5
NEWEST = 2  # records that each page is opened with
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
        logging.disable(logging.WARNING)  # of each page that is refused
        with back_on(TODAY), override_settings(DEBUG=False, ONE_TIME_CODES=False):
            client = signed_in()
            times = dict(each for name, own in pages() for each in opening_times(client, name, own))
    slowest = sorted(times, key=times.__getitem__, reverse=True)
    missed = [address for address in slowest if times[address] > LIMIT]
    rest = slowest[len(missed) :]
    works = {address: f"The page {address}" for address in missed}
    works[rest[0]] = f"The slowest of {len(rest)} {'other ' * bool(missed)}pages and lists, {rest[0]}, with {size}"
    return [Measurement(work, f"{times[at]:.2f} s", "", times[at], "s", at_most=LIMIT) for at, work in works.items()]


def fill(scale: float) -> None:
    """Store one small record of every kind, and then the exchange and the fund with what their work has left."""
    with back_on(TODAY):
        reader = person("bench", is_superuser=True, language="ru")
        analyst, approver = person("analyst", Role.ANALYST, Role.ACCOUNTANT), person("approver", Role.APPROVER)
        Installation.objects.create()
    with override_settings(ALLOWED_HOSTS=["testserver"]), transaction.atomic():
        world.populate(1, analyst, approver, person("publisher", Role.PUBLISHER), letter="W")
        Quote.objects.filter(close=100).update(close=101)  # which leaves a replaced value
        uploads.begin([SimpleUploadedFile("unknown.csv", b"Ticker,Title\nA,B")], reader, dry_run=True)
    with back_on(TODAY):
        with transaction.atomic():
            open_exchange(scale, DAY)
            open_fund(3 / PORTFOLIOS, YEARS, DAY)  # few at first: striking one portfolio reads the books of all
            set_limits()
            run_daily(DAY)
            review_free_float(scale, reader)
            review_bases(DAY, analyst)
        navs = strike_models(EVE, DAY, analyst, approver)
        open_fund(scale, YEARS, DAY)
        store_days(*navs)
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")


def signed_in() -> Client:
    user = User.objects.get(username="bench")
    client = Client(headers={"Host": "localhost", "Authorization": f"Bearer {Api(user).secret}"})
    client.force_login(user)
    return client


def pages() -> Iterator[tuple[str, Iterable[str]]]:
    """Yield each page's name with its addresses. A report is opened both as the menu has it and for one portfolio."""
    portfolio = Portfolio.objects.get(code="P2").code  # its NAVs were really struck
    one = {"subject": f"portfolio:{portfolio}"}
    member = BaseReview.objects.latest("pk").index.bases.latest("first_day").constituents.earliest("pk").security
    needed: dict[str, dict[str, Any]] = {
        "admin:core_attachment_attach": {"type": "freefloat.register", "id": Register.objects.latest("pk").pk},
        "admin:indices_basereview_choose": {"security": member.code},
        "admin:indices_value_divisors": {"index": "EPSI"},
    }
    optional: dict[str, dict[str, Any]] = {
        "admin:valuation_benchmark_report": one | {"first": EVE, "last": DAY},
        "admin:valuation_nav_ifrs_13_note": one | {"first": EVE, "last": DAY},
        "admin:valuation_nav_composition": one,
        "admin:valuation_nav_shifts": one | {"curve": 100, "shares": -10},
    }
    submitted = Nav.objects.filter(proposal__status=Status.SUBMITTED).earliest("pk")
    yield "a submitted NAV", [admin_url(submitted)]
    yield "the decision on a NAV", [admin_url(submitted.proposal, "decide")]
    yield "the calendar", [reverse("calendar")]
    for text in ("B1", "Holder", "Holder 12"):  # a code, a word of thousands of names, and a name
        yield "the search", [reverse("admin:search", query={"s": text})]
    for route in admin_routes():
        query = f"?{urlencode(needed[route.name])}" if route.name in needed else ""
        yield route.name, [address + query for address in addresses_of(route, NEWEST)]
        if route.name in optional:
            yield route.name, [f"{route.address()}?{urlencode(optional[route.name])}"]
    yield from ((name, [address]) for name, address in api_lists().items())


def opening_times(client: Client, name: str, addresses: Iterable[str]) -> Iterator[tuple[str, float]]:
    """Yield a page's times with its newest records, or else with the first that it opens with. Fail if there is none.

    A first opening also compiles the templates, so a page near the limit gets the median of three more.
    """
    statuses: list[int] = []
    for address in addresses:
        if 200 in statuses and len(statuses) >= NEWEST:
            break
        status, took = _open(client, address)
        statuses.append(status)
        if status == 200:
            is_near = LIMIT / 2 < took < 6 * LIMIT
            yield address, median(_open(client, address)[1] for _again in range(3)) if is_near else took
    # Django routes these two even for a model whose records nobody may add or delete.
    is_shut = name.endswith(("_add", "_delete")) and set(statuses) == {403}
    agree(f"Whether {name} opens, with {set(statuses)}", is_shut or 200 in statuses, True)


def _open(client: Client, address: str) -> tuple[int, float]:
    start = perf_counter()
    return client.get(address, follow=True).status_code, perf_counter() - start
