import pytest
from playwright.sync_api import expect

from core.admin import admin_url
from tests.cast import employee
from tests.keyboard import Keyboard
from tests.valuation.breaching import MON, TUE, set_up
from valuation.models import Breach, Nav, Operation


@pytest.mark.sweep
@pytest.mark.browser
def test_a_breach_goes_from_the_trade_that_causes_it_to_its_cure(page, sign_in):
    desk, north = set_up(), employee("north", "УК «Север»")
    keys, content = Keyboard(page), page.locator("#content")

    def try_trade(kind, quantity):
        keys.type("Type of operation", f"{kind}\tSHARE\t{quantity}", within=content.locator("tbody tr").first)
        keys.press("Try")

    def book_and_approve(reference, day, kind, quantity):
        sign_in(desk.accountant)
        page.goto(admin_url(Operation))
        keys.follow("Upload files")
        row = f"{reference},NORTH,{day},{kind},{quantity * 200},SHARE,{quantity},{day}"
        keys.upload("operations.csv", f"id,portfolio,date,type,amount,security,quantity,paid\n{row}\n")
        keys.press("Check the files")
        keys.press("Load the files")
        page.goto(admin_url(Nav, "overview", date=day))
        keys.follow("Strike NAV")
        keys.press("Strike NAV")
        page.goto(admin_url(nav := Nav.objects.get(date=day, portfolio__code="NORTH")))
        keys.follow("Submit for approval")
        keys.press("Submit for approval")
        sign_in(desk.approver)
        page.goto(admin_url(nav))
        keys.follow("Decide")
        keys.tick("Approve")
        keys.press("Decide")

    sign_in(north)
    page.goto("/admin/")
    keys.choose_in_menu("Returns and limits", "Try a trade")
    content.get_by_label("Portfolio").select_option(label="Накопления в УК «Север»")
    try_trade("Pur", 500)
    expect(content).to_contain_text("The trade would breach a limit.")
    expect(content.get_by_role("row", name="Верфь")).to_contain_text("-50,000.00")

    book_and_approve("T-1", MON, "buy", 500)

    sign_in(north)
    page.goto("/admin/")
    keys.follow("Active breach. Накопления в УК «Север» · One issuer · Верфь: 30.00%, and the limit is at most 25%")
    expect(content.get_by_role("row", name="T-1")).to_contain_text("Made it worse")
    keys.follow("Add a comment or a plan")
    keys.type("Why it happened", "We sell 250 tomorrow")
    keys.press("Save")
    keys.follow("Try a trade")
    try_trade("Sal", 250)
    expect(content).to_contain_text("The trade would cure a breach")

    book_and_approve("T-2", TUE, "sell", 250)

    sign_in(north)
    page.goto("/admin/")
    expect(content).not_to_contain_text("Active breach")
    page.goto(admin_url(Breach))
    keys.follow("One issuer")
    expect(content.get_by_role("heading").first).to_contain_text("Cured")
    expect(content).to_contain_text("We sell 250 tomorrow")
