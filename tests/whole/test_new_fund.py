"""From an empty installation to a valued market, by `fetch` and `adopt_rules` alone."""

import io
import json
from decimal import Decimal

import pytest
from django.core.management import call_command

from tests.market import exchange
from tests.market.feed_server import serving, set_clock


def run(*arguments):
    call_command(*arguments, stdout=(printed := io.StringIO()))
    return printed.getvalue()


def discounted(percent, *flows):
    """The coupons fall on 3 March 2026 and 2027, which are 256 and 621 days away."""
    growth = 1 + Decimal(percent) / 100
    return round(sum(flow / growth ** (Decimal(days) / 365) for flow, days in zip(flows, (256, 621), strict=True)), 4)


@pytest.mark.django_db
def test_a_new_fund_values_shares_and_bonds(settings, monkeypatch):
    with serving(settings, monkeypatch) as server:
        server.answer = exchange.answer
        set_clock(monkeypatch, "2025-06-20 18:50")
        run("fetch", "moex", "--only=snapshots")
        set_clock(monkeypatch, "2025-06-21 06:00")
        run("fetch", "moex", "--from=2025-05-21")
        run("fetch", "moex", "--from=2025-05-06", "--only=bonds")  # a bond's price is sought over 30 trading days
        run("fetch", "cbr", "--from=2025-06-20")
    run("adopt_rules", "national-scale", "--from=2025-01-01")

    found = json.loads(run("fairvalue", "--date=2025-06-20", "--json", *(paper.code for paper in exchange.LISTED)))

    accrued = Decimal("29.86")  # 100 × 109 / 365
    assert {
        code: (each["type"], each["value"] and Decimal(each["value"])) for code, each in found["securities"].items()
    } == {
        "YARD": ("1.A", Decimal("250.5")),
        "SU26999RMFS0": ("1.A", 985 + accrued),
        "YARD01": ("2.C", discounted("12.52", 100, 1100)),  # its issuer's AA.ru: the curve and 200 points
        "YARD02": ("2.C", discounted("13.52", 230, 1215)),  # its own A(RU); the key rate and 1.5 percent
        "YARD03": ("1.A", 970 + accrued),  # in dollars
    }, found
