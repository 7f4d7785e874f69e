"""The public API under gunicorn, beside a bare Django view.

The bare view is served by the same workers, through the same middleware. It returns the very same bytes from memory,
and never touches the database. The rate limit counts every request, but is set too high to refuse any.
"""

import json
import os
import socket
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from functools import cache, partial
from http.client import HTTPConnection
from pathlib import Path
from random import Random
from typing import Any

from django.contrib.auth.models import Group
from django.db import connection, transaction

from approvals import services as workflow
from approvals.models.roles import Role
from benchmarks.measuring import SEED, Measurement, agree, medians
from core.models import User
from freefloat.models import Methodology
from freefloat.services.coefficients import import_value
from indices.models import Index, Value
from market.models import Entity, Listing, Security

CLIENTS, PAGE_SIZE = 4, 1000
FIRST_DAY, APPROVED_ON = date(2008, 1, 1), date(2025, 6, 30)
API = "/api/v1/public"


@dataclass(frozen=True)
class Size:
    """How much is published, and how many requests are timed."""

    coefficients: int
    values: int
    requests: int


FULL, TINY = Size(coefficients=500, values=4500, requests=2000), Size(coefficients=5, values=PAGE_SIZE + 1, requests=8)


def run(size: Size) -> Iterator[Measurement]:
    chance = Random(SEED)  # noqa: S311 - it must repeat
    coefficients = {f"S{n:04}": Decimal(chance.randint(5, 95)) / 100 for n in range(size.coefficients)}
    values = [Decimal(chance.randint(90_000, 300_000)) / 100 for _day in range(size.values)]
    publish(coefficients, values)
    listed = [f"{API}/free-float/coefficients/?page_size={PAGE_SIZE}"]
    pages = range(1, (size.values - 1) // PAGE_SIZE + 2)
    paged = [f"{API}/indices/values/?index=EPSI&page_size={PAGE_SIZE}&page={page}" for page in pages]
    with tempfile.TemporaryDirectory() as folder, gunicorn(Path(folder)) as port:
        beside_bare = partial(compare, port, Path(folder), size.requests)
        agree("Coefficients", figures(port, listed), list(coefficients.values()))
        agree("Index values", figures(port, paged), values[::-1])
        yield beside_bare(f"The public list of {len(coefficients):,} coefficients", listed)
        disclose(Security.objects.get(code="S0000"), Decimal(1), APPROVED_ON + timedelta(days=1))
        agree("After a disclosure", first_figures(port, listed[0]), {1})
        yield beside_bare(f"An index's {len(values):,} values, in pages of {PAGE_SIZE:,}", paged)
        Value.objects.create(index=Index.objects.get(code="EPSI"), date=FIRST_DAY + timedelta(len(values)), value=1)
        agree("After a new index value", first_figures(port, paged[0]), {1})


@transaction.atomic
def publish(coefficients: dict[str, Decimal], values: list[Decimal]) -> None:
    for code, value in coefficients.items():
        issuer = Entity.objects.create(code=f"{code}-CO", name=f"Issuer of {code}", kind="company")
        security = Security.objects.create(code=code, name=f"{code} shares", type="ordinary", issuer=issuer)
        Listing.objects.create(security=security, valid_from=FIRST_DAY, level="1")
        disclose(security, value, APPROVED_ON)
    index = Index.objects.get(code="EPSI")
    Value.objects.bulk_create(
        Value(index=index, date=FIRST_DAY + timedelta(days=n), value=value, divisor=Decimal("1234567.8901"))
        for n, value in enumerate(values)
    )
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")


def disclose(security: Security, value: Decimal, day: date) -> None:
    coefficient = import_value(security, Methodology.objects.get(code="petersburg"), day, value, "A benchmark")
    if coefficient:
        workflow.disclose(coefficient.assessment.proposal, publisher())


@cache
def publisher() -> User:
    user = User.objects.create_user("publisher", is_staff=True)
    user.groups.add(Group.objects.get(name=Role.PUBLISHER))
    return user


@contextmanager
def gunicorn(folder: Path) -> Iterator[int]:
    """Run gunicorn as the manual does, on a loopback port opened here, with this process's database."""
    environment = os.environ | {
        "DJANGO_SETTINGS_MODULE": "benchmarks.bare_site.settings",
        "DATABASE_URL": "postgres://fairfloat@/fairfloat",
        "PGHOST": connection.get_connection_params()["host"],
        "PGPORT": str(connection.settings_dict["PORT"]),
        "SITE_URL": "http://127.0.0.1",
        "ALLOWED_HOSTS": "127.0.0.1",
        "PUBLIC_API_RATE": str(10**9),
        "BARE_ANSWERS": str(folder),
    }
    with socket.create_server(("127.0.0.1", 0)) as listener:
        flags = ["--config=python:config.gunicorn", f"--bind=fd://{listener.fileno()}", "--no-control-socket"]
        command = [sys.executable, "-m", "gunicorn", *flags]
        with subprocess.Popen(command, env=environment, pass_fds=[listener.fileno()]) as server:  # noqa: S603
            try:
                yield listener.getsockname()[1]
            finally:
                server.terminate()


def compare(port: int, folder: Path, requests: int, work: str, paths: list[str]) -> Measurement:
    bare_paths = []
    for path in paths:
        with tempfile.NamedTemporaryFile(dir=folder, delete=False) as kept:
            kept.write(answer := fetch(port, [path]))
        bare_paths.append(f"/bare/{Path(kept.name).name}/")
        agree("The bare view's answer", fetch(port, bare_paths[-1:]), answer)
    ours, bare = medians(partial(crowd, port, paths, requests), partial(crowd, port, bare_paths, requests))
    rates = [f"{requests / took:,.0f} requests a second" for took in (ours, bare)]
    return Measurement(work, rates[0], f"a bare view, {rates[1]}", bare / ours, at_least=0.5)


def crowd(port: int, paths: list[str], requests: int) -> None:
    each = [paths[n % len(paths)] for n in range(requests // CLIENTS)]
    with ThreadPoolExecutor(CLIENTS) as clients:
        list(clients.map(partial(fetch, port), [each] * CLIENTS))


def fetch(port: int, paths: list[str]) -> bytes:
    """Ask for each path in turn over one connection, and return the last answer."""
    with closing(HTTPConnection("127.0.0.1", port, timeout=120)) as client:
        for path in paths:
            client.request("GET", path)
            response = client.getresponse()
            content = response.read()
            agree(path, response.status, 200)
    return content


def figures(port: int, paths: list[str]) -> list[Any]:
    return [Decimal(each["value"]) for path in paths for each in json.loads(fetch(port, [path]))["results"]]


def first_figures(port: int, path: str) -> set[Decimal]:
    """Return a path's first figure as many connections see it at once, so that every worker answers."""
    with ThreadPoolExecutor(CLIENTS) as clients:
        return {found[0] for found in clients.map(partial(figures, port), [[path]] * 5 * CLIENTS)}
