"""A restated NAV reaches every report that rests on it, and a manager's reports hold nothing of another's."""

from decimal import Decimal

import pytest

from core.admin import admin_url
from tests.api import Api
from tests.cast import employee
from tests.shared import once_for_the_module
from tests.valuation.breaching import MON, START, set_up
from tests.valuation.flow import reprice_share
from tests.valuation.fund import FIRST, operate
from valuation.models import Benchmark, Nav

pytestmark = pytest.mark.django_db

PERIOD = {"first": str(START), "last": str(MON)}


@once_for_the_module
def desk():
    desk = set_up()
    operate("SOUTH", FIRST, "contribution", 777)
    desk.approve(MON)
    return desk


def figures(user, subject):
    """The result, the assets, level 1 and the breached shares, and whether each of the reports is provisional."""
    api = Api(user)
    returns = api.get("returns/report", subject=subject, **PERIOD)
    held = api.get("composition/assets", subject=subject, date=str(MON))
    note = api.get("ifrs-13-note/report", subject=subject, **PERIOD)
    sums = (returns["result"], held["assets"], note["closing"]["all"]["level_1"])
    provisional = {returns["provisional"], held["is_provisional"], bool(note["provisional"])}
    return [*map(Decimal, sums), len(api.all("breaches")), provisional]


@pytest.mark.sweep
def test_a_late_price_makes_each_report_provisional_until_the_restatement_changes_them_all(desk):
    assert figures(desk.approver, "portfolio:NORTH") == [0, 1_000_000, 200_000, 0, {False}]
    reprice_share(MON, 300)
    assert figures(desk.approver, "portfolio:NORTH") == [0, 1_000_000, 200_000, 0, {True}]
    desk.restate(MON)
    assert figures(desk.approver, "portfolio:NORTH") == [100_000, 1_100_000, 300_000, 1, {False}]


@pytest.mark.sweep
def test_a_managers_totals_are_of_its_own_portfolios(desk, client):
    south = employee("south", "УК «Юг»")
    for subject in ("kind:all", "kind:savings"):
        assert figures(south, subject)[:4] == [0, 777, 0, 0]
    client.force_login(south)
    for model, page in ((Benchmark, "returns"), (Benchmark, "report"), (Nav, "composition"), (Nav, "ifrs_13_note")):
        for subject in ("kind:all", "portfolio:NORTH", "manager:fund"):
            text = client.get(admin_url(model, page, subject=subject, date=MON, **PERIOD)).text
            assert not any(word in text for word in ("Север", "Верфь", "1,000,"))
