from datetime import date

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from approvals import services as workflow
from core.admin import admin_url
from market.models import Entity, Relation
from tests.freefloat import ledger

MARKUP = "</script><img src=x onerror=alert(1)>"


@pytest.fixture
def alfa(db):
    """A director's wife holds 2%, through a marriage that begins in June 2025."""
    security = ledger.share()
    ledger.entity("ZOYA", "person")
    ledger.entity("YURI", "person")
    ledger.relate("YURI", "director", "ALFA-CO")
    ledger.relate("ZOYA", "spouse", "YURI", valid_from=date(2025, 6, 1))
    ledger.register(security, {"FOUNDER": 600, "ZOYA": 20}, date(2025, 1, 31))
    return security


def issuer_url(security):
    return reverse("admin:market_entity_issuer", args=[security.issuer_id])


def standing(response, code):
    return next(box.place.code for box in response.context["picture"].boxes if box.code == code)


def test_the_issuers_picture_follows_the_date_and_the_methodology(client, alfa, analyst):
    client.force_login(analyst)

    def on(day, methodology):
        return client.get(issuer_url(alfa), {"date": day, "methodology": methodology})

    assert standing(on("2025-06-01", "petersburg"), "ZOYA") == "relative"
    assert standing(on("2025-05-31", "petersburg"), "ZOYA") == "free"
    assert standing(on("2025-06-01", "spb"), "ZOYA") == "free"
    assert "There is nothing to draw yet" in on("2025-01-30", "petersburg").text


def test_an_assessment_is_drawn_from_its_evidence_and_never_in_public(client, alfa, analyst, approver, publisher):
    ledger.register(alfa, {"FOUNDER": 600, "ZOYA": 20})
    assessment = ledger.approved(alfa, analyst, approver)
    workflow.disclose(assessment.proposal, publisher)
    Relation.objects.filter(kind="spouse").delete()

    pages = [reverse("freefloat:list"), reverse("freefloat:security", args=["ALFA"]), reverse("freefloat:feed")]
    public = " ".join(client.get(url).text for url in [*pages, "/api/v1/public/free-float/coefficients/"])
    assert "ALFA shares" in public
    assert [word for word in ("Zoya", "Yuri", "Founder", "picture") if word in public] == []
    assert [client.get(url).status_code for url in (admin_url(assessment), issuer_url(alfa))] == [302, 302]
    client.force_login(analyst)
    assert standing(client.get(admin_url(assessment)), "ZOYA") == "relative"


@pytest.mark.sweep
@pytest.mark.browser
def test_a_chain_is_lit_by_keyboard_and_a_folded_holder_is_found(page, sign_in, alfa, analyst):
    ledger.register(alfa, {"FOUNDER": 600, "ZOYA": 20} | {f"SMALL{n}": 1 for n in range(20)})
    Entity.objects.filter(code="SMALL7").update(name=MARKUP)
    sign_in(analyst)
    page.goto(f"{issuer_url(alfa)}?methodology=petersburg")
    panel, lit = page.locator(".ff-picture-panel"), page.locator(".ff-box.ff-lit .ff-box-name")

    page.get_by_role("button", name="Zoya, 2.00%").press("Enter")
    expect(lit).to_have_text(["Alfa-Co", "Zoya", "Yuri"])
    expect(panel).to_contain_text("Zoya is the spouse of Yuri")
    expect(page.locator(".ff-box")).to_have_count(5)

    page.get_by_role("combobox", name="Find in the picture").fill("onerror")
    page.keyboard.press("Enter")
    expect(panel).to_contain_text(MARKUP)
    expect(page.locator(".ff-box")).to_have_count(6)
