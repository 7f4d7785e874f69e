import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import DatabaseError, transaction
from django.utils import translation

from approvals import services as workflow
from approvals.models import Alert
from approvals.models.enums import Verdict
from core.admin import admin_url
from core.importers import Source
from core.validation.errors import NotAllowed, Refused
from tests.admin import queries_of
from tests.api import Api
from tests.cast import employee
from tests.shared import once_for_the_module
from tests.valuation.fund import DAY, NEXT, invest, load_fund, operate
from valuation import tasks
from valuation.admin.buttons import nav_buttons
from valuation.importers.reconciliation.downloads import our_file
from valuation.importers.reconciliation.uploads import MAX_BYTES, receive
from valuation.models import Nav, Portfolio, Reconciliation, Settlement
from valuation.selectors.reconciliation.comparison import compare
from valuation.services.nav import navs
from valuation.services.reconciliation.reconciliations import settle
from valuation.workflows.nav.navs import NavProposalType

pytestmark = pytest.mark.django_db

# Ours has 0.50 of interest on each bond, and no fee.
THEIRS = """Статья;Бумага;Количество;Цена;НКД;Стоимость, руб.
Денежные средства;;;;;695 375,00
Облигации;BOND;100;1000;0,75;100 075,00
Акции;SHARE;1000;200;;200 000,00
Купон;BOND;100;50;;5 000,00
fee;;;;;300,00
Стоимость чистых активов;;;;;1 000 150,00
"""


@once_for_the_module
def invested():
    load_fund()
    invest("NORTH")


@pytest.fixture
def nav(accountant):
    north = Portfolio.objects.get(code="NORTH")
    return navs.strike_day(DAY, accountant, [north])[0]


def send(nav, actor, text=THEIRS, sender="manager", day=DAY):
    return receive(nav.portfolio, day, sender, Source.of_bytes("theirs.csv", text.encode()), actor)[0]


def now(reconciliation):
    return compare(Reconciliation.objects.for_lists().get(pk=reconciliation.pk))


@pytest.mark.parametrize(
    ("title", "named"),
    [(f"Портфель SOUTH на {DAY}", ["SOUTH"]), ("NORTH на 31.01.2019", ["31.01.2019"]), (f"NORTH на {DAY}", [])],
)
def test_a_title_about_another_portfolio_or_date_warns(nav, accountant, title, named):
    file = Source.of_bytes("theirs.csv", f"{title}\n{THEIRS}".encode())
    warnings = receive(nav.portfolio, DAY, "manager", file, accountant)[1]
    assert len(warnings) == len(named)
    assert all(name in each.message for name, each in zip(named, warnings, strict=True))


def test_our_own_lines_reconcile_in_either_language(nav, accountant):
    operate("NORTH", DAY, "exchange", 9000, counter_amount=100, counter_currency="USD")
    operate("NORTH", DAY, "deposit", 50_000, counterparty="BANK", due="2024-06-01", rate=10, id="=007")
    operate("NORTH", DAY, "fee", 10)
    nav = navs.strike_again(nav, accountant)
    for language, sender in (("ru", "manager"), ("en", "depository")):
        with translation.override(language):
            file = Source.of_bytes("ours.xlsx", our_file(nav).content)
        reconciliation, warnings = receive(nav.portfolio, DAY, sender, file, accountant)
        assert (now(reconciliation).state, reconciliation.value, warnings) == ("agreed", nav.value, [])
    with pytest.raises(Refused, match="being loaded for"):
        receive(nav.portfolio, NEXT, "manager", file, accountant)
    assert not Alert.objects.filter(topic="nav_differs").exists()


def test_settling_the_last_difference_answers_that_senders_alerts(nav, accountant):
    send(nav, accountant, THEIRS.replace("300,00", "290,00").replace("150,00", "160,00"))
    theirs, other = send(nav, accountant), send(nav, accountant, sender="depository")
    interest, fee = now(theirs).points

    settle(theirs, [interest.key], "ours", "They counted a day too many", accountant)
    assert Alert.objects.open().count() == 2
    settle(theirs, [fee.key], "theirs", "The invoice came late", accountant)

    assert Alert.objects.open().get().url == admin_url(other)
    assert Alert.objects.filter(acknowledged_by=accountant, comment="The invoice came late").count() == 1


def test_settlements_follow_a_restatement_and_a_corrected_statement(client, nav, accountant, approver):
    def approve(nav):
        workflow.decide(workflow.submit(nav.proposal, accountant), approver, workflow.DecisionData(Verdict.APPROVE))

    approve(nav)
    first = send(nav, accountant)
    interest, fee = now(first).points
    assert (interest.difference.causes, fee.difference.causes) == ({"accrued": 25}, {"only_theirs": -300})
    assert send(nav, accountant) == first
    settle(first, [interest.key], "ours", "They counted a day too many", accountant)
    assert now(first).state == "open"
    settle(first, [fee.key], "theirs", "The invoice came late", accountant)
    assert now(first).state == "to_correct"
    client.force_login(accountant)
    assert admin_url(Nav, "check", since=DAY) in client.get(admin_url(first)).text

    operate("NORTH", DAY, "fee", 290)
    nav.proposal.refresh_from_db()
    restated = NavProposalType().correct(nav, accountant, "The fee")
    assert now(first).state == "to_correct"
    approve(restated)
    assert [bool(point.settlement) for point in now(first).points] == [True, False]
    tasks.warn_of_differences()
    tasks.warn_of_differences()
    assert Alert.objects.filter(topic="nav_differs").count() == 2
    with pytest.raises(Refused, match="have changed"):
        settle(first, [fee.key], "ours", "Seen before the restatement", accountant)

    second = send(nav, accountant, THEIRS.replace("300,00", "290,00").replace("150,00", "160,00"))
    assert (now(first).state, now(second).state, len(now(second).settlements)) == ("replaced", "settled", 2)
    with pytest.raises(Refused, match="replaced"):
        settle(first, [interest.key], "ours", "Too late", accountant)
    for model in (Settlement, Reconciliation):
        with pytest.raises(DatabaseError), transaction.atomic():
            model.objects.update(author=approver)


def test_a_faulty_statement_saves_nothing(nav, accountant):
    for text, fault in (
        (THEIRS.replace("fee;;;;;300,00\n", ""), "add up to"),
        (THEIRS.replace("300,00", "-300,00"), "minus sign"),
        (THEIRS.replace("SHARE", ""), "row 4.*blank"),
        (THEIRS.replace("Купон", "Нечто"), "one of"),
        (THEIRS.splitlines()[0], "no rows"),
        ("item,currency,value\nfee,RUBLES?!1,5", "row 2.*currency"),
        ("", "empty"),
    ):
        with pytest.raises(Refused, match=fault):
            send(nav, accountant, text)
    with pytest.raises(Refused, match="no NAV"):
        send(nav, accountant, day=DAY.replace(day=16))
    assert not Reconciliation.objects.exists()

    assert now(send(nav, accountant, day=NEXT)).state == "waiting"
    unknown = now(send(nav, accountant, THEIRS.replace("SHARE", "OTHER")))
    assert {"only_theirs": 200_000} in [point.difference.causes for point in unknown.points]


def test_a_refused_form_keeps_the_statement_unless_it_is_too_long(client, nav, accountant):
    client.force_login(accountant)
    url, typed = admin_url(Reconciliation, "upload"), {"portfolio": nav.portfolio_id, "sender": "manager"}

    long = client.post(url, typed | {"date": DAY, "file": SimpleUploadedFile("long.csv", b"x" * (MAX_BYTES + 1))})
    assert "at most 5 MB" in long.text
    assert "is kept as you sent it" not in long.text

    sunday = client.post(url, typed | {"date": "2024-03-10", "file": SimpleUploadedFile("our.csv", THEIRS.encode())})
    assert "no NAV to reconcile" in sunday.text
    assert "our.csv is kept as you sent it" in sunday.text
    client.post(url, typed | {"date": DAY, "kept": sunday.context["form"].kept["sha256"]})
    assert Reconciliation.objects.values_list("name", "value").get() == ("our.csv", 1_000_150)


def test_a_manager_uploads_and_the_accountant_settles_in_the_admin(client, nav, accountant):
    north = employee("north", nav.portfolio.manager)
    client.force_login(north)
    upload = admin_url(Reconciliation, "upload", portfolio=nav.portfolio_id, date="2024-03-14")
    assert [button.url for button in nav_buttons(north, nav)] == [upload]
    assert f"ours/{nav.pk}/" in client.get(upload).text
    file = SimpleUploadedFile("theirs.csv", THEIRS.encode("cp1251"))
    form = {"portfolio": nav.portfolio_id, "date": DAY, "sender": "manager", "file": file}
    assert client.get(admin_url(Reconciliation, "upload")).context["form"].initial["portfolio"] == nav.portfolio
    page = client.post(upload, form, follow=True).text
    assert all(text in page for text in ("+25.00", "will record who is right"))
    sent = Reconciliation.objects.get()
    assert client.get(admin_url(sent, "file")).getvalue() == THEIRS.encode("cp1251")
    assert client.get(admin_url(sent, "settle")).status_code == 403

    client.force_login(accountant)
    unticked = client.get(admin_url(sent, "settle")).context
    assert unticked["form"].initial["keys"] == []
    [tick_all] = unticked["view"].get_buttons()
    form = client.get(tick_all.url).context["form"].initial | {"finding": "tolerated", "comment": "<b>Small</b>"}
    page = client.post(admin_url(sent, "settle"), form, follow=True).text
    assert "Differences settled" in page
    assert "&lt;b&gt;Small" in page
    assert f"reconciliation/{sent.pk}/" in client.get(admin_url(Reconciliation, date="2024-03-14")).text
    few = queries_of(client, admin_url(Reconciliation))
    send(nav, accountant, sender="depository")
    assert queries_of(client, admin_url(Reconciliation)) == few


def test_a_manager_reaches_nothing_of_another(client, nav, depository):
    south = employee("south", "УК «Юг»")
    sent = send(nav, depository, sender="depository")
    for actor, sender in ((south, "manager"), (depository, "manager")):
        with pytest.raises(NotAllowed):
            send(nav, actor, sender=sender)

    client.force_login(south)
    listed = admin_url(Reconciliation)
    for url in (admin_url(sent), admin_url(sent, "file"), f"{listed}ours/{nav.pk}/"):
        assert client.get(url).status_code == 404
    for url in (listed, admin_url(Reconciliation, "upload", portfolio=nav.portfolio_id)):
        assert "Север" not in client.get(url).text
    assert Api(south).all("reconciliations") == []
    for path in ("", "/file", "/ours"):
        Api(south).get(f"reconciliations/{sent.pk}{path}", 404)


def test_the_api_takes_a_statement_and_its_settlement(nav, depository, accountant):
    file = SimpleUploadedFile("theirs.csv", THEIRS.encode())
    form = {"portfolio": "NORTH", "date": DAY, "sender": "depository", "file": file}
    sent = Api(depository).http.post("/api/v1/reconciliations/upload/", form, format="multipart").json()
    assert (sent["state"], sent["gap"], sent["differences"][0]["causes"]) == ("open", "-275", {"accrued": "25"})

    keys = [each["key"] for each in sent["differences"]]
    settled = Api(accountant).post(f"reconciliations/{sent['id']}/settle", keys=keys, finding="ours", comment="Agreed")
    assert (settled["state"], settled["settlements"][0]["author"]) == ("settled", "accountant")
