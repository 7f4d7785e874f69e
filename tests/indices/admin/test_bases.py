from core.admin import admin_url
from indices.models import Base
from tests.indices import ledger


def test_a_base_is_found_by_its_security_and_leads_to_its_neighbour(client, auditor):
    ledger.market()
    ledger.approved_bases()
    march, june = Base.objects.filter(index=ledger.index()).order_by("first_day")
    client.force_login(auditor)

    found = client.get(admin_url(Base, q="s03")).context["cl"].result_list
    page = client.get(admin_url(june))

    assert [(base, base.size) for base in found] == [(june, 12), (march, 12)]
    assert admin_url(march) in page.text
    assert "S11" in page.text
    assert "Вид базы" in client.get(admin_url(Base), headers={"accept-language": "ru"}).text
