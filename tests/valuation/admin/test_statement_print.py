import pytest

from core.admin import admin_url
from tests.valuation.fund import DAY, FIRST, NEXT, load_fund, operate
from valuation.services.nav import navs


@pytest.mark.sweep
@pytest.mark.browser
def test_the_print_has_the_lines_of_each_reason(page, sign_in, accountant):
    south = load_fund()["SOUTH"]
    operate("SOUTH", FIRST, "contribution", 500)
    operate("SOUTH", NEXT, "fee", 30, note="Audit")
    navs.strike_day(DAY, None, [south])
    sign_in(accountant)
    page.goto(admin_url(navs.strike_day(NEXT, None, [south])[0]))
    line = page.locator(".ff-causes").get_by_text("Audit")
    assert not line.is_visible()

    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert line.is_visible()
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    assert not line.is_visible()
    page.emulate_media(media="print")
    assert line.is_visible()
