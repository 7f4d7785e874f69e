import json
from datetime import UTC, date, datetime
from decimal import Decimal
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext

from core.admin import admin_url
from freefloat import defaults
from freefloat.models import ListingThreshold
from freefloat.presentation.listing import listing_checks
from freefloat.services.coefficients import import_value
from market.models import Listing, Quote, Security
from tests.freefloat import ledger

pytestmark = pytest.mark.django_db

DAY = date(2025, 9, 30)
PAGE = "/admin/freefloat/listingthreshold/checks/"


def approve(security, day, value, code="eastern"):
    import_value(security, ledger.methodology(code), day, Decimal(value), "The exchange's archive")


def traded(code="ALFA", value="0.07", **listing):
    security = ledger.share(code, issued=10**9, **listing)
    Quote.objects.create(security=security, date=date(2025, 9, 26), market_price2=100, close=90)
    approve(security, date(2025, 3, 3), value)
    return security


def checks(day=DAY, code="eastern"):
    return {row.security.code: row.check for row in listing_checks(ledger.methodology(code), day).rows}


def run(*arguments):
    output = StringIO()
    call_command("listing_checks", "--date", str(DAY), *arguments, stdout=output)
    return output.getvalue()


def test_it_covers_quotation_lists_and_applicants():
    for code, level in {"ONE": "1", "TWO": "2", "THREE": "3", "NEW": "applicant", "GONE": "none"}.items():
        ledger.share(code, level=level)
    ledger.share("RISING", level="3", applying_for="2")

    assert checks().keys() == {"ONE", "TWO", "NEW", "RISING"}


def test_it_uses_the_last_value_approved_by_the_date():
    approve(traded(), DAY, "0.2")

    assert checks(date(2025, 9, 29))["ALFA"].value.coefficient == Decimal("0.07")
    assert checks()["ALFA"].value.coefficient == Decimal("0.2")


def test_only_the_very_first_values_wait_for_the_review_date():
    alfa, beta = ledger.share("ALFA"), ledger.share("BETA")
    approve(alfa, date(2025, 2, 3), "0.05", "petersburg")
    approve(beta, date(2025, 4, 1), "0.05", "petersburg")

    waiting = checks(date(2025, 3, 30), "petersburg")["ALFA"]

    assert (waiting.value, waiting.missing[-1].code) == (None, "value_waits")
    assert checks(date(2025, 3, 31), "petersburg")["ALFA"].stay.below_since == date(2025, 3, 31)
    assert checks(date(2025, 4, 1), "petersburg")["BETA"].stay.below_since == date(2025, 4, 1)


def test_the_price_is_the_latest_market_price_or_else_close():
    alfa = traded()
    Quote.objects.create(security=alfa, date=date(2025, 9, 27), close=5)  # a weekend session
    Quote.objects.create(security=alfa, date=date(2025, 9, 29), close=80)
    Quote.objects.create(security=alfa, date=DAY, last_bid=70)
    Quote.objects.create(security=alfa, date=DAY, venue="LSE", close=1)

    assert [checks(day)["ALFA"].capitalisation for day in (date(2025, 9, 28), DAY)] == [100 * 10**9, 80 * 10**9]


def test_a_receipt_is_checked_by_the_shares_it_represents():
    alfa = traded(level="3")
    for code, shares in {"ALFA-DR": alfa, "LOOSE-DR": None}.items():
        receipt = Security.objects.create(code=code, issuer=ledger.entity("BANK"), type="receipt", represents=shares)
        Listing.objects.create(security=receipt, valid_from=ledger.LONG_AGO, level="2")

    assert checks()["ALFA-DR"].enter[1].worth.figure == 7 * 10**9
    assert checks()["LOOSE-DR"].missing[0].code == "no_underlying"


def test_the_command_prints_a_table_or_json():
    traded()

    stay = json.loads(run("--methodology", "eastern", "--json"))["ALFA"]["stay"]

    assert stay["coefficient"] == {"figure": "0.07", "threshold": "0.075", "met": False}
    assert (stay["below_since"], stay["breach_on"], stay["breached"]) == ("2025-03-03", "2025-09-03", True)
    assert "In breach: 7% < 7.5%" in run("--methodology", "eastern")
    with pytest.raises(CommandError, match="no methodology"):
        run("--methodology", "nowhere")


def test_the_page_shows_figures_beside_thresholds_in_a_fixed_number_of_queries(client, auditor):
    def visit():
        with CaptureQueriesContext(connection) as queries:
            return client.get(PAGE, {"methodology": "eastern", "date": DAY}).text, len(queries)

    client.force_login(auditor)
    traded()
    _text, for_one = visit()
    traded("BETA", "0.3")
    ledger.share("GAMMA")
    text, for_three = visit()

    assert for_three == for_one
    for words in ("7% &lt; 7.5%", "211 days", "30 ≥ 3 bn RUB", "100.000", "GAMMA has no price", "are examples"):
        assert words in text


def test_the_page_explains_bad_input_and_keeps_outsiders_out(client, auditor, administrator):
    client.force_login(auditor)
    assert client.get(PAGE, {"date": "soon", "methodology": "x"}).context["form"].errors.keys() == {
        "date",
        "methodology",
    }
    assert "No shares are in a quotation list" in client.get(PAGE).text
    client.force_login(administrator)
    assert client.get(PAGE).status_code == 403


def test_an_analyst_checks_a_threshold_and_an_auditor_cannot(client, analyst, auditor):
    second = ListingThreshold.objects.get(level="2")
    typed = {"level": "2", "valid_from": "2020-01-01", "enter_percent": 10, "ordinary_worth": 1, "preferred_worth": 1}
    typed |= {"stay_percent": 5, "stay_months": 6, "change_reason": "Listing rules, table 2"}

    client.force_login(auditor)
    assert client.post(admin_url(second), typed).status_code == 403
    client.force_login(analyst)
    assert "all three figures" in client.post(admin_url(second), typed | {"small_issuer_up_to": 60}).text
    client.post(admin_url(second), typed)

    latest = second.history.first()
    assert (latest.stay_percent, latest.is_example, latest.history_user) == (5, False, analyst)


def test_deleted_examples_are_not_shipped_again():
    ListingThreshold.objects.all().delete()

    defaults.install()

    assert not ListingThreshold.objects.exists()


def test_the_page_does_not_open_on_the_procedure_of_the_indices(client, analyst):
    share = ledger.share("GAMMA")
    for code in ("spb", "index"):
        import_value(share, ledger.methodology(code), date(2025, 1, 10), Decimal("0.25"), "values.csv")
    client.force_login(analyst)

    assert client.get(admin_url(ListingThreshold, "checks")).context["report"].version.methodology.code == "spb"


def test_the_page_opens_on_a_value_just_approved_further_east(client, analyst, time_machine):
    time_machine.move_to(datetime(2025, 9, 29, 18, tzinfo=UTC))  # the 30th in Vladivostok
    approve(ledger.share("GAMMA"), DAY, "0.25")
    client.force_login(analyst)

    assert client.get(PAGE).context["form"].cleaned_data["date"] == DAY
