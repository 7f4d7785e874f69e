import re

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from core.admin import admin_url
from freefloat.models import Register
from tests.freefloat import ledger
from tests.keyboard import Keyboard


def fill(page, row, **fields):
    for name, text in fields.items():
        field = page.locator(f"[name={row}-{name}]")
        field.select_option(text) if name in ("kind", "relation") else field.fill(text)


@pytest.mark.sweep
@pytest.mark.browser
def test_a_questionnaire_goes_from_request_to_disclosure(page, sign_in, analyst, approver, publisher, mailoutbox):
    issuer = ledger.share("ALFA", issued=1000).issuer
    vera = ledger.entity("VERA", "person", name="Лугова Вера Павловна")
    ledger.relate("VERA", "director", "ALFA-CO")
    keys, content, desk = Keyboard(page), page.locator("#content"), page.viewport_size

    sign_in(analyst)
    page.goto(admin_url(issuer, "issuer"))
    keys.follow("Ask the issuer")
    keys.type("Contact's email", "ir@alfa.example")
    keys.type("Language of the letters", "English")
    keys.press("Send the request")
    link = re.search(r"/en/\S+", mailoutbox[0].body)[0]
    expect(content).to_contain_text(link)

    page.context.clear_cookies()
    page.set_viewport_size({"width": 375, "height": 700})
    page.goto(link)
    assert vera.name not in page.content()
    fill(page, "holders-0", name="Harbour Holding LLC", kind="company", shares="550")
    keys.press("Add rows : Holders")
    fill(page, "holders-1", name="Лугов Иван Ильич", kind="person", shares="30")
    fill(page, "officers-0", name="Лугова В. П.", relation="director")
    fill(page, "relatives-0", name="Лугов Иван Ильич", relation="spouse", of="Лугова В. П.")
    fill(page, "respondent-0", name="Inna Belik", position="Secretary")
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    keys.press("Send the answer")
    expect(content).to_contain_text("Your answer was received")

    page.set_viewport_size(desk)
    sign_in(analyst)
    page.goto("/admin/")
    content.get_by_role("link", name="Review the issuer's answer").click()
    keys.follow("Review the answer")
    content.get_by_label("Лугова В. П.", exact=True).select_option(str(vera.pk))
    keys.press("Mark the rest as accepted")
    keys.press("Save the decisions")
    expect(content).to_contain_text("Лугов Иван Ильич is the spouse of Лугова Вера Павловна")

    page.goto(admin_url(Register.objects.get()))
    keys.follow("Assess free float")
    keys.type("Methodology", str(ledger.methodology()))
    keys.press("Open and calculate")
    expect(content).to_contain_text("420 ÷ 1,000")  # less the large holder and the director's spouse
    assessment_page = page.url
    keys.follow("Submit for approval")
    keys.press("Submit for approval")

    sign_in(approver)
    page.goto(assessment_page)
    keys.follow("Decide")
    keys.tick("Approve")
    keys.press("Decide")

    sign_in(publisher)
    page.goto(assessment_page)
    keys.follow("Disclose")
    keys.press("Disclose")

    page.context.clear_cookies()
    page.goto(reverse("freefloat:list"))
    page.get_by_role("link", name="ALFA").first.click()
    expect(page.locator("main")).to_contain_text("42.00%")
    assert "Лугов" not in page.content()
