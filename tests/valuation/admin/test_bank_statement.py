import pytest
from playwright.sync_api import expect

from core.admin import admin_url
from tests.api import Api
from tests.keyboard import Keyboard
from tests.valuation.bank import MAIN, THEIRS, Paid, post, statement_text, upload
from tests.valuation.fund import DAY, FIRST, invest, load_fund, operate
from valuation.models import BankAccount, BankStatement, Operation, PaymentRule, Portfolio, SourceDocument

CASH = 695_375


@pytest.mark.sweep
@pytest.mark.browser
def test_fifty_payments_take_two_choices(page, sign_in, accountant):
    north = load_fund()["NORTH"]
    invest("NORTH")
    operate("NORTH", FIRST, "fee", 300, id="FEE-1", counterparty="BROKER")
    payouts = [Paid(DAY, -1000 - n, f"Выплата пенсии по реестру № {n}, без НДС", str(n)) for n in range(40)]
    bank = {"account": "70601810000000000001", "inn": "7702000011", "name": "Ладожский банк (АО)"}
    charges = [Paid(DAY, -25, "Комиссия за <b>перевод</b>", **bank)] * 8
    text = statement_text(DAY, DAY, CASH, Paid(DAY, -300), Paid(DAY, 5000, "Купон"), *charges, *payouts)
    keys, content = Keyboard(page), page.locator("#content")

    sign_in(accountant)
    page.goto(admin_url(BankStatement, "upload"))
    page.set_input_files("[type=file]", {"name": "kl.txt", "mimeType": "text/plain", "buffer": text.encode("cp1251")})
    keys.press("Continue")
    content.get_by_label(f"{MAIN}: portfolio").select_option(label=north.name)
    keys.press("Continue")

    expect(page.locator("#chosen-count")).to_have_text("2 / 50")
    expect(content).to_contain_text("Комиссия за <b>перевод</b>")
    for choice in ("enter:fee", "enter:payout"):
        content.get_by_role("button", name="Next without a choice").click()
        page.locator(":focus").select_option(choice)
    expect(page.locator("#chosen-count")).to_have_text("50 / 50")
    content.get_by_role("button", name="Post the chosen payments").click(timeout=60_000)

    content.get_by_text("Agrees with the books").wait_for()
    assert (Operation.objects.count(), sorted(each.type for each in PaymentRule.objects.all())) == (
        53,
        ["fee", "payout"],
    )
    content.get_by_role("link", name="FEE-1").click()
    expect(content).to_contain_text("In a bank statement")


def test_a_warning_holds_the_whole_posting_back_until_it_is_ticked(client, accountant):
    BankAccount.objects.create(number=MAIN, portfolio=load_fund()["NORTH"])
    statement = upload(accountant, DAY, DAY, 100, Paid(DAY, -5))
    client.force_login(accountant)
    sent = {f"choice-{statement.account.payments.get().pk}": "enter:fee"}
    (warning,) = client.post(admin_url(statement), sent).wsgi_request.warnings
    assert (warning.startswith("BANK-20240314-1 · "), Operation.objects.exists()) == (True, False)
    response = client.post(admin_url(statement), {**sent, "warning_seen": warning}, follow=True)
    assert "the balances differ" in response.text


def test_the_lists_and_histories_show_a_statement_until_it_is_undone_and_deleted(client, accountant, auditor):
    BankAccount.objects.create(number=MAIN, portfolio=load_fund()["NORTH"])
    statement = upload(accountant, DAY, DAY, 0, Paid(DAY, 5))
    client.force_login(accountant)
    assert "To post: 1" in client.get(admin_url(BankStatement)).text
    (operation,) = post(statement, accountant, "enter:contribution", remember=True)
    assert "All posted" in client.get(admin_url(BankStatement)).text
    assert THEIRS in client.get(admin_url(PaymentRule)).text
    assert THEIRS in client.get(admin_url(PaymentRule.objects.get(), "history")).text
    moved = {"portfolio": Portfolio.objects.get(code="SOUTH").pk, "currency": "RUB", "change_reason": "Moved"}
    assert "Undo those postings" in client.post(admin_url(statement.account), moved).text

    client.post(admin_url(operation, "attach"), {"title": "Договор № 7"})
    assert "Договор № 7" in client.get(admin_url(operation)).text
    reason = {"change_reason": "A slip"}
    client.post(admin_url(operation, "detach", document=SourceDocument.objects.get().pk), reason)
    client.post(admin_url(statement, "undo", payment=statement.account.payments.get().pk), reason)
    client.post(admin_url(statement, "delete"), reason)
    assert (BankStatement.objects.count(), SourceDocument.objects.count()) == (0, 0)
    assert "A slip" in client.get(admin_url(BankStatement, "changes")).text
    assert str(Api(auditor).all("trail")).count("A slip") == 3
