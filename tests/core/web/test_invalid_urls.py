from django.test import Client


def test_the_admin_refuses_addresses_that_the_database_could_not_look_for(auditor):
    client = Client()
    client.force_login(auditor)
    days = "/admin/market/calendarday/"

    assert client.get("/admin/core/job/?status__exact=a%00").status_code == 400
    assert client.get("/admin/market/entity/%00/change/").status_code == 404
    assert client.get(f"{days}?date__year=2020&date__month=1").status_code == 200
    for year in ("9999", "9" * 30):
        assert client.get(days, {"date__year": year}).url == f"{days}?e=1"
