from datetime import date

from core.admin import admin_url
from valuation.models import Operation, Portfolio


def test_filters_combine_and_stay_chosen_when_a_period_is_applied(client, accountant):
    portfolio = Portfolio.objects.create(code="OWN", name="Own", kind="reserves")
    for day, currency in ((10, "USD"), (11, "USD"), (12, "RUB")):
        stated = {"date": date(2020, 1, day), "type": "fee", "amount": 1, "currency": currency}
        Operation.objects.create(portfolio=portfolio, reference=str(day), **stated)
    client.force_login(accountant)

    page = client.get(admin_url(Operation, currency="USD", state="editable", date_from="2020-01-11"))

    assert [each.reference for each in page.context["cl"].result_list] == ["11"]
    filters = page.text.partition('id="filter-form"')[2]
    assert 'name="currency" value="USD"' in filters
    assert 'name="state" value="editable"' in filters
