"""An analyst enters a new issuer in Chromium, with the keyboard alone."""

import pytest
from playwright.sync_api import expect

from freefloat.models import Assessment
from tests.freefloat import ledger
from tests.keyboard import Keyboard

MOST_SCREENS = 8
PASTE = """text => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    document.activeElement.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
}"""
SEVEN_HOLDERS = """\
Акционер\tТип\tКоличество акций, шт.\tДолжность
Росимущество\tГосударство\t2 500 000\t
ООО «Заречье Капитал»\tЮридическое лицо\t1\u00a0800\u00a0000,00\t
Ветров Игорь Семёнович\tФЛ\t120 000\tГенеральный директор
Лесная Анна Павловна\tФизическое лицо\t40 000\tЧлен совета директоров
ООО «Тихая Гавань»\tЮЛ\t300 000\t
Озеров Пётр Ильич\tФЛ\t200 000\t
ПИФ «Ясный»\tПИФ\t90 000\t
Итого\t\t5 050 000\t
"""


@pytest.mark.sweep
@pytest.mark.browser
def test_an_issuer_with_eight_holders_takes_at_most_eight_screens(page, sign_in, analyst):
    screens, keys = [], Keyboard(page)
    page.on("domcontentloaded", lambda tab: screens.append(tab.url))
    sign_in(analyst)
    page.goto("/admin/")
    keys.choose_in_menu("Free float", "Issuers")
    keys.follow("New issuer")
    for label, text in {
        "Name of the issuer": "ПАО «Северный Мост»",
        "Code of the shares": "SMST",
        "Number of shares placed": "10 000 000",
        "That number holds from": "01.01.2020",
        "Listing level": "Level 1",
        "That level holds from": "01.01.2020",
    }.items():
        keys.type(label, text)
    keys.press("Save")

    keys.type("Holder", "", within=page.locator("#holders tbody").last)
    page.evaluate(PASTE, SEVEN_HOLDERS)
    expect(page.locator("#holders")).to_contain_text("Rows pasted: 9")
    keys.type("Holder", "Ветрова Мария Олеговна\t56 000\tPerson", within=page.locator("#holders tbody").nth(7))
    keys.type("Date of the register", "30.06.2025\tThe registrar's list")
    ties = page.locator("#ties tbody")
    keys.type("Who", "Ветрова Мария Олеговна\tis the spouse\tВетров Игорь Семёнович", within=ties.nth(2))
    keys.type("Who", "Лесная Анна Павловна\towns\tООО «Тихая Гавань»\t60,5", within=ties.nth(3))
    keys.type("Reason for the change", "The annual report")
    keys.press("Save all")

    # Not free: the state's 25%, a large holder's 18%, two officers' 1.6%, a wife's 0.56%, a director's company's 3%.
    petersburg = str(ledger.methodology())
    expect(page.locator("#coefficients tr").filter(has_text=petersburg)).to_contain_text("51.84%")
    keys.press(f"Assess: SMST, {petersburg}")
    page.wait_for_url("**/freefloat/assessment/*/change/")
    expect(keys.content).to_contain_text("51.84%")
    assert len(screens) <= MOST_SCREENS, screens
    assessment = Assessment.objects.get()
    assert (str(assessment.figure), assessment.security.registers.get().holdings.count()) == ("0.5184", 8)
