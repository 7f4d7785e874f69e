import hashlib
from dataclasses import replace

import pytest

from core.admin import admin_url
from market.models import Security
from tests.valuation import stored
from tests.valuation.engine import facts as f
from valuation.engine.fair_value.evidence import Evidence
from valuation.engine.fair_value.ladder import fair_value
from valuation.engine.fair_value.market_day import Day
from valuation.models import Valuation
from valuation.presentation.fair_value import explanation
from valuation.services.fair_value.valuations import value_day


@pytest.fixture
def bond(client, auditor, settings):
    client.cookies[settings.LANGUAGE_COOKIE_NAME] = "en"
    client.force_login(auditor)
    stored.load_market()
    stored.quote(stored.DAY, 50, "BOND")
    return Security.objects.get(code="BOND")


def test_the_ladder_tells_a_rung_that_lacks_data_from_one_that_does_not_apply():
    market = replace(f.market(), curve=None)
    evidence = Evidence(f.RULES, market, f.bond(), fair_value(f.bond(), Day(market, f.RULES)))

    assert [row.outcome for row in explanation.ladder(evidence)] == [
        *[explanation.INAPPLICABLE] * 2,
        *[explanation.PASSED_OVER] * 4,
        explanation.STOPPED,
        *[explanation.NOT_REACHED] * 3,
    ]


def test_a_stored_value_is_explained_and_downloaded_as_it_was(client, bond):
    value_day(stored.DAY, None)
    stored.curve(1100)
    value_day(stored.DAY, None)
    old, new = bond.valuations.order_by("number")

    page = client.get(admin_url(old)).text

    for shown in ("Outside the band", "The issuer is rated A(RU) by ACRA.", "Discount factor at 12.02%"):
        assert shown in page
    assert f'<a href="{admin_url(new)}">Open the current one</a>' in page
    assert "Open the current one" not in client.get(admin_url(new)).text
    assert hashlib.sha256(client.get(admin_url(old, "evidence")).content).hexdigest() == old.digest
    assert "fair-value-BOND-2024-03-14.xlsx" in client.get(admin_url(old, "workbook"))["Content-Disposition"]


def test_a_value_is_tried_without_saving(client, bond):
    url = admin_url(Valuation, "what_if", security=bond.pk)

    assert url in client.get(admin_url(bond)).text
    assert "2.C Model price" in client.get(f"{url}&date={stored.DAY}").text
    assert client.get(f"{url}&date={stored.DAY}&xlsx=1").content.startswith(b"PK")
    assert "Missing data" in client.get(f"{url}&date=2020-01-15").text
    assert client.get(f"{url}&date=soon").context["form"].errors
    assert not Valuation.objects.exists()
