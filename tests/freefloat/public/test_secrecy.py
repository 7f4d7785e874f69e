"""Every public address answers the same, whatever is going on behind it."""

import io
from datetime import date

import pytest
from django.urls import reverse
from python_calamine import CalamineWorkbook

from core.api import routers
from freefloat.public import urls
from freefloat.selectors.methodologies import version_on
from freefloat.services.methodologies import copy_methodology
from market.models import Listing
from tests.freefloat import ledger

SECURITIES = ["ALFA", "NEWCO", "DRAFT"]
ARGUMENTS = {
    "list": [[]],
    "list_download": [["csv"], ["xlsx"]],
    "security": [[code] for code in SECURITIES],
    "history_download": [[code, extension] for code in SECURITIES for extension in ("csv", "xlsx")],
    "methodologies": [[]],
    "methodology": [["petersburg"], ["own"]],
    "version": [["petersburg", 1], ["petersburg", 2], ["own", 1]],
    "feed": [[]],
    "questionnaire": [["a-guess"]],
}
QUERIES = ["", "?search=newco", "?security=NEWCO", "?methodology=eastern", "?on=2025-10-03"]


def all_that_is_public(client):
    """A new route fails here until it is given arguments above."""
    pages = [reverse(f"freefloat:{each.name}", args=args) for each in urls.urlpatterns for args in ARGUMENTS[each.name]]
    lists = [reverse("freefloat:list"), *(reverse(f"api:public:{each.name}") for each in routers.public.urls)]
    addresses = {reverse("home"), *pages, *(address + query for address in lists for query in QUERIES)}
    return {address: read(client.get(address)) for address in addresses}


def read(answer):
    if "spreadsheetml" in answer["Content-Type"]:
        return 200, str(CalamineWorkbook.from_filelike(io.BytesIO(answer.content)).get_sheet_by_index(0).to_python())
    return answer.status_code, answer.text


@pytest.mark.sweep
def test_nothing_shows_until_it_is_disclosed(client, exchange, alfa, analyst):
    exchange.on("2025-10-02")
    before = all_that_is_public(client)

    newco, draft = ledger.share("NEWCO", level="applicant", applying_for="1"), ledger.share("DRAFT")
    exchange.approves(newco, held=123)  # embargoed until the listing decision
    ledger.register(draft, {"tycoon": 500})
    ledger.calculated(draft, analyst)
    exchange.corrects(alfa.coefficients.newest_first()[0].assessment, held=300)
    unpublished = exchange.approves(alfa, held=200)
    exchange.imports(alfa, "0.77", "eastern")
    exchange.amends(effective_from=date(2026, 1, 1), large_stake=7)
    copy_methodology(version_on(ledger.methodology(), exchange.today), analyst, "own", "Our own")
    Listing.objects.create(security=alfa, valid_from=date(2025, 10, 3), level="none")

    assert all_that_is_public(client) == before
    exchange.discloses(unpublished)
    assert all_that_is_public(client) != before


def test_no_person_and_no_free_text_is_shown(client, exchange, alfa):
    exchange.discloses(exchange.amends(effective_from=date(2026, 1, 1)))
    exchange.discloses(exchange.imports(alfa, "0.77", "eastern"))

    shown = " ".join(text for _status, text in all_that_is_public(client).values()).lower()

    assert "alfa shares" in shown
    private = ["skrytny", "tycoon", "analyst", "approver", "publisher", "a slip", "stake was sold", "old letter"]
    assert [word for word in private if word in shown] == []


def test_a_value_whose_original_was_never_disclosed_is_not_called_a_correction(api, exchange):
    wrong = exchange.approves(ledger.share(), held=600)
    exchange.discloses(exchange.corrects(wrong, held=590))

    assert [(each["value"], each["corrects"]) for each in api("disclosures")] == [("0.41", None)]


def test_an_application_is_not_shown_beside_a_disclosed_value(api, client, exchange):
    newco = ledger.share("NEWCO", level="applicant", applying_for="1")
    Listing.objects.create(security=newco, valid_from=date(2025, 7, 10), level="1", decided_on=date(2025, 7, 1))
    exchange.discloses(exchange.approves(newco, held=600))

    assert api("coefficients")[0]["security"]["level"] is None
    assert "Applicant" not in client.get("/en/free-float/securities/NEWCO/").text
