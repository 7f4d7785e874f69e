from decimal import Decimal

import pytest
from playwright.sync_api import expect

from core.admin import admin_url
from tests.valuation.admin.test_operation_form import load_books
from valuation.models import Operation, Portfolio


@pytest.mark.sweep
@pytest.mark.browser
@pytest.mark.parametrize("language", ["en", "ru"])
def test_a_person_ticks_each_warning(page, sign_in, accountant, language):
    load_books()
    sign_in(accountant, language)
    page.goto(admin_url(Operation, "add", type="contribution", portfolio=Portfolio.objects.get(code="OWN").pk))
    for name, text in {"reference": "F", "date": "1 марта 2091", "amount": "1 000,005", "currency": "рубль"}.items():
        page.fill(f"[name={name}]", text.replace(",", "." if language == "en" else ","))
    save, ticks = (
        page.locator("#content form button[type=submit]"),
        page.locator(".ff-warnings").get_by_role("checkbox"),
    )
    save.click()
    expect(ticks).to_have_count(2)
    ticks.first.check()
    with page.expect_navigation():
        save.click()
    expect(ticks.first).to_be_checked()
    assert not Operation.objects.filter(reference="F").exists()
    ticks.last.check()
    with page.expect_navigation():
        save.click()
    assert Operation.objects.values_list("amount", "currency").get(reference="F") == (Decimal("1000.005"), "RUB")
