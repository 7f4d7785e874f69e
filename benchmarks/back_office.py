"""The exchange and the fund on a server of their own, as they stand on the morning after a day's data came in."""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from datetime import date
from pathlib import Path

from django.db import connection, connections, transaction

from approvals import services as workflow
from approvals.models.enums import Verdict
from approvals.models.roles import Role
from benchmarks.exchange import open_exchange
from benchmarks.fund import open_fund
from benchmarks.limits import set_limits
from benchmarks.measuring import agree
from config.embedded.schema import migrate_once
from core.engine import documents
from core.models import Job
from indices.models import Value
from indices.services.values import run_daily
from market.models import Security
from tests.cast import person
from tests.servers.installation import Installation, default_database
from valuation.models import Nav, Portfolio, Valuation
from valuation.selectors.fair_value.pricing import Pricing
from valuation.services.nav.navs import store_openings, strike_day

WORKING = "fairfloat"  # the database that this process and the workers use


@contextmanager
def server() -> Iterator[Installation]:
    with (
        tempfile.TemporaryDirectory(prefix="fairfloat-bench-", dir="/tmp") as folder,
        closing(Installation(Path(folder))) as site,
        default_database(site.postgres.url(), site.home),
    ):
        site.postgres.start().copy("template1", WORKING)
        migrate_once(connections["default"])
        copy(site, WORKING, "empty")
        yield site


def copy(site: Installation, source: str, target: str) -> None:
    connection.close()
    site.postgres.copy(source, target)


def prepare(scale: float, years: int, first: date, last: date) -> None:
    """Load the data through `last`, and what the days before `first` would have left.

    A scale of 1 is a real exchange and a large fund.
    """
    with transaction.atomic():
        open_exchange(scale, last)
        open_fund(scale, years, last)
        set_limits()
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")
    run_daily(first - date.resolution)
    store_openings(Portfolio.objects.all(), Pricing(first))


class Staff:
    """An accountant who strikes and submits, and an approver."""

    def __init__(self) -> None:
        self.accountant, self.approver = person("accountant", Role.ACCOUNTANT), person("approver", Role.APPROVER)

    def approve_navs(self, day: date) -> None:
        drafts = [nav.proposal for nav in strike_day(day, None, Portfolio.objects.all())]
        workflow.for_all(drafts, lambda draft: workflow.submit(draft, self.accountant))
        waiting = [nav.proposal.submission for nav in Nav.objects.for_lists().filter(date=day)]
        approval = workflow.DecisionData(Verdict.APPROVE)
        workflow.for_all(filter(None, waiting), lambda each: workflow.decide(each, self.approver, approval))


def results(days: Sequence[date]) -> list[object]:
    """Return all that was stored for these days, after checking that it is whole."""
    values = Valuation.objects.filter(date__in=days).exclude(value=None).order_by("date", "security")
    indices = Value.objects.filter(date__in=days).order_by("date", "index")
    navs = Nav.objects.filter(date__in=days, problems=0).exclude(value=None).order_by("date", "portfolio")
    agree("Jobs not done", list(Job.objects.exclude(status=Job.Status.DONE).values_list("name", "log")), [])
    expected = [len(days) * count for count in (Security.objects.count(), 6, Portfolio.objects.count())]
    agree("Fair values, indices and NAVs", [rows.count() for rows in (values, indices, navs)], expected)
    statements = map(documents.digest, navs.values_list("document", flat=True))
    return [*values.values_list("digest"), *indices.values_list("value"), *statements]
