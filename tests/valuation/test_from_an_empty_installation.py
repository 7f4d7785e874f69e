import pytest
from playwright.sync_api import expect

from core.admin import admin_url
from market.engine.calendar import Calendar
from tests.keyboard import Keyboard
from tests.valuation.bank import MAIN, Paid, statement_text
from tests.valuation.fund import COUPON, DAY, NEXT
from tests.valuation.stored import QUOTES
from valuation.models import Nav, OpeningBalance, Portfolio

TRADING_DAYS = Calendar().last_trading_days(NEXT, 12)
FILES = {
    "entities.csv": "code,name,kind\nYARD,Верфь,company\nBANK,Ладожский банк,bank\n",
    "securities.csv": "code,name,issuer,type\nSHARE,Верфь,YARD,ordinary\n",
    "quotes.csv": QUOTES + "".join(f"{day},SHARE,200,199,201,50,5000000\n" for day in TRADING_DAYS),
    "portfolios.csv": "code,name,kind\nOWN,Собственные резервы,reserves\n",
    "opening_balances.csv": f"""\
id,portfolio,date,item,amount,security,quantity,counterparty,opened,due,rate
CASH,OWN,{DAY},cash,50000,,,,,,
SHARES,OWN,{DAY},security,150000,SHARE,1000,,,,
DIVIDEND,OWN,{DAY},dividend,7000,SHARE,,,,{COUPON},
DEPOSIT,OWN,{DAY},deposit,366000,,,BANK,2024-02-14,{NEXT},10
AUDIT,OWN,{DAY},debt,12000,,,,,,
""",
}
PAYMENTS = [
    Paid(NEXT, 7000, "Дивиденды"),
    Paid(NEXT, 366_000, "Возврат депозита", inn="7702000011"),
    Paid(NEXT, 3000, "Проценты по депозиту", inn="7702000011"),
    Paid(NEXT, -12_000, "За аудит"),
    Paid(NEXT, -150, "Комиссия банка", inn="7702000011"),
]


@pytest.mark.sweep
@pytest.mark.browser
def test_a_fund_goes_through_its_balances_and_a_bank_statement_to_an_approved_nav(page, sign_in, accountant, approver):
    keys, content = Keyboard(page), page.locator("#content")
    assert not Portfolio.objects.exists()

    sign_in(accountant)
    page.goto(admin_url(OpeningBalance, "guide"))
    expect(content).to_contain_text("There is no portfolio yet.")
    keys.follow("Upload files")
    files = [{"name": name, "mimeType": "text/csv", "buffer": text.encode()} for name, text in FILES.items()]
    content.locator("[type=file]").set_input_files(files)
    keys.press("Check the files")
    keys.press("Load the files")
    expect(content).to_contain_text("The files are loaded.")
    page.goto(admin_url(OpeningBalance, "guide"))
    expect(content).to_contain_text("5 in all")

    page.get_by_role("link", name="Bank statements").click()
    keys.follow("Upload a bank statement")
    keys.upload("kl_to_1c.txt", statement_text(NEXT, NEXT, 50_000, *PAYMENTS))
    keys.press("Continue")
    content.get_by_label(f"{MAIN}: portfolio").select_option(label="Собственные резервы")
    keys.press("Continue")
    expect(page.locator("#chosen-count")).to_have_text("4 / 5")
    content.get_by_label("-150.00").select_option("enter:fee")
    keys.press("Post the chosen payments")
    expect(content).to_contain_text("Agrees with the books")

    page.goto(admin_url(Nav, "overview", date=NEXT))
    keys.follow("Strike NAV")
    keys.press("Strike NAV")
    keys.follow("Submit for approval")
    keys.press("Submit for approval")

    sign_in(approver)
    page.goto(admin_url(Nav, "overview", date=NEXT))
    keys.follow("Decide")
    keys.tick("Approve")
    keys.press("Decide")
    expect(content).to_contain_text("All approved")
    expect(content).to_contain_text("613,850.00")  # cash of 413,850, and 1,000 shares at 200
    assert [line.value for line in Nav.objects.get().evidence.result.lines] == [413_850, 200_000]
