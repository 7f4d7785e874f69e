"""What is kept to save time or room comes back from a backup, and still follows the facts."""

from datetime import date
from io import StringIO

import pytest
from django.core.management import call_command

from approvals.services import editions
from core.backup import back_up, restore
from core.models import Edition, Installation
from indices.engine.rules import PriceKind
from indices.models import QuotePack
from indices.selectors.quotes import quotes_from_packs
from indices.services.quote_packs import pack_quotes
from market.models import Security
from market.selectors.inputs import trading_calendar
from tests.valuation.flow import decide, reprice_share
from tests.valuation.fund import DAY, LAST, invest, load_fund, operate, struck
from valuation.models import Nav, Portfolio, StoredOpening, Valuation
from valuation.selectors.fair_value.pricing import Pricing
from valuation.selectors.fair_value.stored_prices import standing_prices
from valuation.services.fair_value.valuations import value_day
from valuation.services.nav.navs import strike_day


def packed_prices():
    share, kind = Security.objects.get(code="SHARE").pk, PriceKind.MARKET_PRICE2
    series = quotes_from_packs([share], [kind], trading_calendar(), date(2024, 3, 1), LAST).figures[kind][share]
    return dict(zip(series.days, series.values, strict=True))


def kept():
    pricing = Pricing(LAST)
    return {
        "quotes": (QuotePack.objects.sound_through(), packed_prices()),
        "prices": standing_prices(pricing),
        "openings": {pk: each.document for pk, each in pricing.ledgers.stored.items()},
        "documents": [each.document for model in (Nav, Valuation) for each in model.objects.order_by("pk")],
    }


def correct_facts():
    reprice_share(LAST, 300)
    operate("NORTH", DAY, "contribution", 7)


@pytest.mark.sweep
def test_packs_prices_openings_and_the_edition_are_right_after_a_restore(
    transactional_db, accountant, approver, settings, tmp_path
):
    settings.MEDIA_ROOT, path = tmp_path / "files", tmp_path / "backup.zip"
    editions.choose(None, Edition.FUND, "We are a fund")
    north = load_fund()["NORTH"]
    invest("NORTH")
    pack_quotes()
    value_day(LAST)
    [nav] = strike_day(LAST, None, [north])
    before = kept()
    assert all([*before.values(), *before["quotes"]])
    back_up(path)

    # The same process goes on working, and the restore then hands out the same ids again.
    reprice_share(LAST, 250)
    value_day(LAST)
    strike_day(LAST, None, [north])
    call_command("flush", interactive=False)
    settings.MEDIA_ROOT = tmp_path / "restored"
    restore(path)

    assert Installation.objects.current().edition == Edition.FUND
    assert kept() == before
    assert strike_day(LAST, None, [north])[0].document == nav.document

    correct_facts()
    assert packed_prices()[LAST] == 300
    [corrected] = strike_day(LAST, None, Portfolio.objects.filter(code="NORTH"))
    assert corrected.value == nav.value + 1000 * (300 - 200) + 7
    StoredOpening.objects.all().delete()
    assert corrected.evidence == struck("NORTH", LAST)
    decide([corrected], accountant, approver)
    call_command("verify", "--all", stdout=StringIO())
