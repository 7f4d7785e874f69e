import hashlib
from datetime import date
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from core.admin import admin_url
from core.jobs import runner
from core.models import Job
from market.models import Event, Security
from tests.admin import queries_of
from tests.api import Api
from tests.valuation.stored import DAY, NEXT, by_code, load, load_market, quote
from valuation import tasks
from valuation.models import Concern, Valuation
from valuation.selectors.fair_value.concerns import concerns_on
from valuation.selectors.fair_value.schedule import backlog
from valuation.services.fair_value import daily_run
from valuation.services.fair_value.valuations import value_day


@pytest.fixture
def market(db):
    load_market()


@pytest.fixture
def troubled(market):
    """By the second day the share has jumped, and the bond has left level 1 with a price outside its band."""
    quote(DAY, 96, "BOND")
    value_day(DAY)
    quote(NEXT, "110.01")
    quote(NEXT, 20, "BOND")
    return by_code(value_day(NEXT))


def scheduled(today):
    if job := daily_run.value_when_due(today):
        runner.run(job.pk)
    return sorted(set(Valuation.objects.values_list("date", flat=True)))


def test_an_empty_installation_does_nothing_and_says_why(db, client, analyst):
    assert "Load the securities" in tasks.value_securities.apply().get()
    assert not Job.objects.exists()
    client.force_login(analyst)
    assert "Load the securities" in client.get(admin_url(Valuation, "exceptions")).text
    assert "once its quotes are loaded" in client.get(admin_url(Valuation)).text


def test_missed_days_are_caught_up_and_days_without_quotes_wait(market):
    assert scheduled(date(2024, 3, 16)) == [DAY]
    assert backlog(date(2024, 3, 18)).waiting == (NEXT,)
    friday, sunday_month_end = date(2024, 3, 29), date(2024, 3, 31)
    quote(friday, 100)
    assert scheduled(date(2024, 4, 1)) == [DAY, friday, sunday_month_end]
    quote(NEXT, 100)
    assert scheduled(date(2024, 4, 1)) == [DAY, NEXT, friday, sunday_month_end]
    assert "quotes: 9," in backlog(date(2024, 4, 1)).waits_for()


def test_the_latest_day_is_valued_again_only_after_new_data(market):
    scheduled(NEXT)
    scheduled(NEXT)
    assert Job.objects.filter(name=daily_run.VALUE).count() == 1
    load(appraisals=f"security,date,value\nYARDP,{DAY},42\n")
    scheduled(NEXT)
    assert Valuation.objects.current().get(security__code="YARDP").value == 42


def test_a_default_entered_by_hand_has_the_latest_day_valued_again(market):
    scheduled(NEXT)
    Event.objects.create(entity=Security.objects.get(code="BOND").issuer, type="default", date=DAY)
    scheduled(NEXT)
    assert Valuation.objects.filter(security__code="BOND").count() == 2


def test_a_day_valued_for_some_securities_is_still_due(market):
    value_day(date(2024, 3, 13))
    value_day(DAY, securities=[Valuation.objects.first().security])
    assert backlog(NEXT).due == (DAY,)


def test_the_command_stores_a_day_or_refuses(market):
    out = StringIO()
    call_command("store_values", f"--date={DAY}", stdout=out)
    assert "with a value: 2; without: 1" in out.getvalue()
    for day, why in [(NEXT, "No quotes are loaded"), ("2199-01-01", "has not come yet")]:
        with pytest.raises(CommandError, match=why):
            call_command("store_values", f"--date={day}")
    assert Valuation.objects.count() == 3


def test_value_now_is_the_analysts(market, client, analyst, auditor):
    url = admin_url(Valuation, "start")
    client.force_login(auditor)
    assert client.post(url, {"date": DAY}).status_code == 403
    client.force_login(analyst)
    assert "No quotes are loaded" in client.post(url, {"date": NEXT}).text
    following = client.post(url, {"date": DAY}).url
    runner.run(Job.objects.get(name=daily_run.VALUE).pk)
    assert "is not loaded for trading days" in client.get(following, follow=True).text
    assert {each.actor for each in Valuation.objects.all()} == {analyst}


def test_concerns_are_the_same_in_the_database_and_on_the_row(troubled):
    def found():
        rows = Valuation.objects.filter(date=NEXT).current().with_previous()
        for concern in Concern:
            assert set(rows.concerning(concern)) == {each for each in rows if concern in each.concerns}
        assert set(rows.without_plainly_calm(NEXT)) == {each for each in rows if each.concerns}
        assert concerns_on(NEXT) == {each.pk: each.concerns for each in rows if each.concerns}
        return {each.security.code: each.concerns for each in rows}

    assert found() == {"YARD": ["move"], "BOND": ["inadequate", "level"], "YARDP": ["no_value"]}
    quote(NEXT, 110)  # exactly the limit
    value_day(NEXT)
    assert found()["YARD"] == []


def test_a_split_or_a_payment_is_no_move_but_a_price_that_ignores_a_split_is(market):
    load(
        securities="code,name,issuer,type,face\nOFZ,ОФЗ,YARD,federal_bond,1000\n",
        cashflows=f"security,date,start,coupon,principal\nOFZ,{NEXT},2023-03-15,150,400\nOFZ,2025-03-15,{NEXT},90,600\n",
    )
    for day, price in ((DAY, 100), (NEXT, 21)):
        quote(day, price)
        quote(day, 100, "YARDP")
        quote(day, 100, "OFZ")
    for share in Security.objects.filter(code__startswith="YARD"):
        Event.objects.create(type="split", security=share, date=NEXT, value=5)
    value_day(NEXT)
    value_day(DAY)  # the order does not matter

    rows = Valuation.objects.filter(date=NEXT).exclude(security__code="BOND").with_previous()
    assert {each.security.code: str(each.move) for each in rows} == {"YARD": "5.00", "YARDP": "400.00", "OFZ": "0.04"}
    assert [each.security.code for each in rows.concerning(Concern.MOVE)] == ["YARDP"]
    assert [each.security.code for each in rows if each.concerns] == ["YARDP"]
    assert [each.security.code for each in rows.unsteady(NEXT)] == ["YARDP"]


def test_each_exception_links_to_a_page_that_opens(troubled, client, analyst):
    client.force_login(analyst)
    url = admin_url(Valuation, "exceptions")
    rows = client.get(url).context["rows"]
    assert [valuation.security.code for valuation, _ in rows] == ["YARDP", "BOND", "YARD"]
    links = {str(link.label): link.url for _, found in rows for *_, links in found for link in links}
    pages = {label: client.get(link) for label, link in links.items()}
    assert {page.status_code for page in pages.values()} == {200}
    for label, code in [("Enter an appraisal", "YARDP"), ("Enter a judgement", "YARDP"), ("Set a spread", "BOND")]:
        assert f'value="{troubled[code].security_id}" selected' in pages[label].text
    assert [each.security.code for each, _ in client.get(url, {"concern": "move"}).context["rows"]] == ["YARD"]
    assert client.get(url, {"date": "soon"}).context["form"].errors


def test_lists_show_one_day_in_a_fixed_number_of_queries(troubled, client, auditor):
    client.force_login(auditor)
    listed = client.get(admin_url(Valuation), {"level__exact": 1}).context["cl"].result_list
    assert list(listed) == [troubled["YARD"]]
    history = admin_url(Valuation, "series", security=troubled["YARD"].security_id)
    assert [value for _, value in client.get(history).context["spec"].series[0].points] == [100, troubled["YARD"].value]

    urls = [admin_url(Valuation), admin_url(Valuation, "exceptions"), history]
    few = [queries_of(client, url) for url in urls]
    load(securities="code,name,issuer,type\n" + "".join(f"S{n},S{n},YARD,ordinary\n" for n in range(5)))
    quote(NEXT, 120)
    value_day(NEXT)
    assert [queries_of(client, url) for url in urls] == few


def test_the_api_gives_exceptions_explanation_and_evidence(troubled, auditor):
    api = Api(auditor)
    (bond,) = api.all("fair-values", date=NEXT, exception="level")
    assert (bond["security"], bond["previous_level"], bond["level"]) == ("BOND", 1, 2)
    assert "fails the adequacy test" in bond["exceptions"][0]["text"]
    explained = api.get(f"fair-values/{bond['id']}")
    assert (explained["rungs"][-1]["rung"], explained["result"]["workings"]["price"]) == ("model", bond["value"])
    assert api.http.get(f"/api/v1/fair-values/{bond['id']}/workbook/").content.startswith(b"PK")
    evidence = api.http.get(f"/api/v1/fair-values/{bond['id']}/evidence/").content
    assert hashlib.sha256(evidence).hexdigest() == bond["digest"]
