from base64 import b32decode

import pytest
from django_otp.oath import totp
from playwright.sync_api import expect

from tests.cast import PASSWORD


@pytest.mark.sweep
@pytest.mark.browser
def test_an_approver_sets_up_codes_and_tries_the_api_under_the_policy(page, settings, approver):
    settings.ONE_TIME_CODES = None
    page.goto("/admin/core/token/")
    page.fill("[name=username]", "approver")
    page.fill("[name=password]", PASSWORD)
    page.press("[name=password]", "Enter")
    page.wait_for_selector("[name=code]:focus")
    page.fill("[name=code]", f"{totp(b32decode(page.inner_text('#key').replace(' ', ''))):06}")
    page.press("[name=code]", "Enter")
    assert len(page.inner_text("#recovery").split()) == 10
    page.get_by_text("I have saved them").click()
    page.wait_for_url("**/admin/core/token/")

    account = page.locator("[role=button]", has_text="unfold_more")
    account.press("Enter")
    expect(page.locator(":focus")).to_contain_text("Light")
    page.keyboard.press("Escape")
    expect(account).to_be_focused()
    expect(page.get_by_text("Log out")).to_be_hidden()

    page.goto("/api/v1/docs/")
    page.locator("[data-tag=public]").click(timeout=90_000)  # the schema takes a while to build
    page.locator("[data-path='/api/v1/public/indices/latest/']").click()
    page.get_by_text("Try it out").click()
    page.get_by_role("button", name="Execute").click()
    assert page.inner_text(".live-responses-table tbody .response-col_status") == "200"
