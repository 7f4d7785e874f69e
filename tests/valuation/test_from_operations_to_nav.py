import pytest
from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

from core.admin import admin_url
from tests.keyboard import Keyboard
from tests.valuation.fund import DAY, FIRST, load_fund
from valuation.models import Nav, Operation

OPERATIONS = f"""\
id,portfolio,date,type,amount,security,quantity,paid
1,NORTH,{FIRST},contribution,1000000,,,
2,NORTH,{FIRST},buy,104625,BOND,100,{FIRST}
3,NORTH,{FIRST},buy,200000,SHARE,1000,{FIRST}
4,SOUTH,{FIRST},contribution,500,,,
"""


@pytest.mark.sweep
@pytest.mark.browser
def test_operations_go_from_upload_to_an_approved_nav_and_its_workbook(page, sign_in, accountant, approver, tmp_path):
    north = load_fund()["NORTH"]
    keys, content = Keyboard(page), page.locator("#content")

    sign_in(accountant)
    page.goto(admin_url(Operation))
    keys.follow("Upload files")
    keys.upload("operations.csv", OPERATIONS)
    keys.press("Check the files")
    keys.press("Load the files")
    expect(content).to_contain_text("The files are loaded.")

    page.goto(admin_url(Nav, "overview", date=DAY))
    keys.follow("Strike NAV")
    keys.press("Strike NAV")
    expect(content.get_by_role("row", name="Provisional total")).to_contain_text("1,000,925.00")
    keys.follow("Submit for approval")
    keys.press("Submit for approval")

    sign_in(approver)
    page.goto(admin_url(Nav, "overview"))
    keys.follow("Decide")
    keys.tick("Approve")
    keys.press("Decide")
    expect(content).to_contain_text("All approved")

    keys.follow(north.name)
    expect(content).to_contain_text("1,000,425.00")
    keys.download("Excel with formulas").save_as(saved := tmp_path / "nav.xlsx")
    book = CalamineWorkbook.from_path(saved)
    cells = {cell for name in book.sheet_names for row in book.get_sheet_by_name(name).to_python() for cell in row}
    assert {695_375, 1_000_425} <= cells  # the cash, and the NAV
