"""An installation is an exchange, a fund or both, and shows only that."""

from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from approvals import services as workflow
from approvals.models.roles import Role
from approvals.services import editions, users
from audit.presentation.public_site import PUBLIC_TABLES
from config import celery_app
from core.admin import admin_url
from core.importers import Source, load
from core.importers.exporting.downloads import tables_shown_to
from core.jobs import heartbeats, schedule
from core.models import Edition, Installation, Load, Turn, User
from core.public.as_of import seen_at
from core.validation.errors import NotAllowed, Refused
from freefloat.models import Assessment
from indices import tasks as index_tasks
from indices.services import values
from market.models import Indicator
from market.selectors.levels import level_codes
from tests.cast import PASSWORD, person
from tests.freefloat import ledger
from tests.valuation import fund
from valuation.models import Portfolio

pytestmark = pytest.mark.django_db

PUBLIC = {
    "exchange": ["/en/free-float/", "/en/indices/", "/api/v1/public/indices/latest/"],
    "fund": ["/en/valuation-rules/", "/api/v1/public/valuation/rules/"],
}


def become(edition, **options):
    return editions.choose(None, Edition(edition), "A decision", **options)


def anew(user):
    return User.objects.get(pk=user.pk)


def menu(client, user):
    client.force_login(user)
    groups = client.get("/admin/").context["sidebar_navigation"]
    return [str(item["title"]) for group in groups for item in group["items"]]


def init(monkeypatch, *flags, stdin=None):
    monkeypatch.setattr("sys.stdin", stdin or StringIO(PASSWORD + "\n"))
    monkeypatch.setattr("approvals.management.commands.init.call_command", lambda *args, **options: None)
    call_command("init", "olga", *flags, stdout=StringIO())
    return Installation.objects.current()


@pytest.mark.parametrize(("flags", "edition"), [((), "both"), (("--edition=fund",), "fund")])
def test_init_with_no_terminal_takes_the_flag_or_serves_both(monkeypatch, flags, edition):
    assert init(monkeypatch, *flags).edition == edition


def test_init_asks_until_it_is_answered(monkeypatch):
    terminal = type("Terminal", (StringIO,), {"isatty": lambda self: True})("\n7\n1\n")
    monkeypatch.setattr("getpass.getpass", lambda prompt: PASSWORD)
    assert init(monkeypatch, stdin=terminal).edition == "exchange"


def test_a_refused_init_changes_no_edition(monkeypatch, administrator):
    with pytest.raises(CommandError, match="already"):
        init(monkeypatch, "--edition=fund")
    assert not Installation.objects.exists()


@pytest.mark.parametrize(
    ("edition", "shown", "hidden"),
    [
        ("exchange", {"Issuers", "Index values", "Word templates"}, {"Portfolios", "Fair values", "Yield curve"}),
        ("fund", {"Portfolios", "Relations", "Yield curve"}, {"Issuers", "Index values", "Word templates"}),
    ],
)
def test_even_a_superuser_gets_only_the_business_that_is_done(client, superuser, edition, shown, hidden):
    become(edition)
    entries = set(menu(client, superuser))
    assert (shown - entries, hidden & entries) == (set(), set())
    opens = [client.get(admin_url(model)).status_code for model in (Assessment, Portfolio)]
    assert opens == ([200, 403] if edition == "exchange" else [403, 200])

    home = client.get("/en/").text
    for business, addresses in PUBLIC.items():
        assert {client.get(each).status_code for each in addresses} == {200 if business == edition else 404}
        assert (addresses[0] in home) == (business == edition)


def test_menus_are_short_for_those_who_only_decide_or_disclose(client, members, secretary, publisher):
    for user in (members[0], publisher):
        assert 8 <= len(menu(client, user)) <= 12
    assert "Word templates" in menu(client, secretary)
    both = person("both", Role.BOARD_MEMBER, Role.PUBLISHER)
    assert set(menu(client, both)) == {*menu(client, members[0]), *menu(client, publisher)}


def test_each_analyst_prepares_their_own_work_and_the_plain_one_all_of_it(analyst):
    work = ["freefloat.prepare_assessment", "indices.prepare_basereview", "valuation.prepare_expertinput"]
    of_float, of_indices = person("float", Role.FREE_FLOAT_ANALYST), person("index", Role.INDEX_ANALYST)
    assert [[each for each in work if user.has_perm(each)] for user in (of_float, of_indices, analyst)] == [
        work[:1],
        work[1:2],
        work,
    ]
    assert of_float.get_all_permissions() | of_indices.get_all_permissions() < analyst.get_all_permissions()


def test_only_the_business_s_roles_are_given_but_a_held_one_can_be_kept(client, administrator, accountant):
    become("exchange")
    client.force_login(administrator)

    def offered(address):
        return {value for value, _label in client.get(address).context["adminform"].form.fields["roles"].choices}

    assert set(Role) - offered(admin_url(User, "add")) == {"accountant", "manager", "depository"}
    assert "accountant" in offered(admin_url(accountant))
    users.save(administrator, accountant, [Role.ACCOUNTANT, Role.PUBLISHER], "One more role")
    with pytest.raises(Refused, match="not used in this installation: Specialised depository"):
        users.save(administrator, accountant, [Role.DEPOSITORY], "A slip")


def test_a_fund_keeps_the_tables_that_its_limits_and_benchmarks_need(client, accountant, auditor):
    become("fund")
    names = {table.name for table in tables_shown_to(anew(auditor))}
    assert names >= {"entities", "relations", "issued", "listings", "indicators", "portfolios"}
    assert not names & {"registers", "indices"}

    assert level_codes() == []  # an index that is never calculated here would make an empty benchmark
    assert load([Source.of_bytes("indicators.csv", b"code,date,value\nEPSI,2024-03-01,100")], anew(accountant)).saved
    assert (level_codes(), Indicator.objects.count()) == (["EPSI"], 1)
    client.force_login(auditor)
    assert client.get(admin_url(Load.objects.get(), "file")).status_code == 200


def test_the_command_line_loads_no_books_into_an_exchange():
    become("exchange")
    with pytest.raises(NotAllowed, match="not used in this installation"):
        load([Source.of_bytes("portfolios.csv", b"code,name,kind\nOWN,Own,reserves")], None)


def test_a_header_is_matched_among_the_tables_that_can_be_loaded_here():
    parties, unknown = Source.of_bytes("a.csv", b"code,name,kind\nA,Alfa,bank"), Source.of_bytes("a.csv", b"a,b\n1,2")
    assert all("portfolios" in load([each], None).faults[0].message for each in (parties, unknown))

    become("exchange")
    assert [tally.table for tally in load([parties], None).tallies] == ["entities"]
    assert "portfolios" not in load([unknown], None).faults[0].message


def test_the_schedule_leaves_out_the_other_business_and_stays_alive(monkeypatch, settings):
    ran = []
    monkeypatch.setattr(values, "run_daily", lambda: ran.append("indices"))
    names = ["publish-index-values", "clear-uploads"]
    settings.CELERY_BEAT_SCHEDULE = {name: settings.CELERY_BEAT_SCHEDULE[name] for name in names}
    become("fund")

    while schedule.take_turn(names):  # serve
        pass
    assert schedule.run_all() == []  # run_scheduled
    index_tasks.publish_values.apply(throw=True)  # what beat sends
    assert (ran, [turn.name for turn in Turn.objects.all()]) == ([], ["clear-uploads"])
    assert heartbeats.sightings()["schedule"].state == "ok"

    become("both")
    assert schedule.take_turn(names)
    assert ran == ["indices"]


@pytest.mark.parametrize(("edition", "apps"), [("fund", ("freefloat.", "indices.")), ("exchange", ("valuation.",))])
def test_each_task_of_the_other_business_only_asks_for_the_edition(edition, apps, settings, django_assert_num_queries):
    become(edition)
    names = [entry["task"] for entry in settings.CELERY_BEAT_SCHEDULE.values() if entry["task"].startswith(apps)]
    assert names
    for name in names:
        with django_assert_num_queries(1, info=name):
            assert celery_app.tasks[name].run() is None


def test_work_is_never_stopped_in_silence_and_nothing_is_lost(client, analyst, approver, publisher, administrator):
    ledger.register(security := ledger.share(), {"FOUNDER": 600})
    assessment = ledger.approved(security, analyst, approver)
    with pytest.raises(Refused, match="still to be decided or disclosed: 1"):
        become("fund", stop_work=True)
    workflow.disclose(assessment.proposal, publisher)

    client.force_login(administrator)
    address, typed = admin_url(Installation, "choose"), {"edition": "fund", "change_reason": "Licence returned"}
    assert "This work would stop" in client.post(address, typed).text
    assert not Installation.objects.exists()
    page = client.post(address, typed | {"stop_work": "on"}, follow=True).text
    assert "Licence returned" in page
    assert "reviewed regularly: 1" in page
    assert Installation.history.get().history_user == administrator

    assert "Assessments" not in menu(client, analyst)
    assert client.get(admin_url(assessment)).status_code == 200
    assert client.get(admin_url(Assessment, "add")).status_code == 403
    assert client.get(f"/en/free-float/securities/{security.code}/").status_code == 200
    assert "/en/free-float/" not in client.get("/en/").text

    become("both")
    assert client.get(admin_url(Assessment, "add")).status_code == 200


def test_the_command_stops_a_funds_navs_only_when_told_to(analyst):
    fund.load_fund()
    fund.invest("SOUTH")

    def edition(*arguments):
        call_command("edition", *arguments, stdout=(printed := StringIO()))
        return printed.getvalue().strip()

    with pytest.raises(CommandError, match="reason"):
        edition("exchange", "--stop-work")
    with pytest.raises(CommandError, match="NAV is struck every working day: 1"):
        edition("exchange", "--reason=Sold")
    with pytest.raises(NotAllowed):
        editions.choose(analyst, Edition.FUND, "Why not")
    assert edition() == "both"
    assert edition("exchange", "--reason=Sold", "--stop-work") == "exchange"
    assert Installation.objects.get().keeps_archive


def test_a_business_that_was_never_begun_is_given_up_at_once(analyst):
    ledger.register(security := ledger.share(), {"FOUNDER": 600})
    ledger.submitted(security, analyst)
    assert not become("exchange").keeps_archive
    with pytest.raises(Refused, match="already"):
        become("exchange")


def test_an_auditor_sees_the_public_site_of_the_edition_of_its_time():
    def shown_at(moment):
        with seen_at(moment):
            return [len(PUBLIC_TABLES[part].find("", "")) for part in ("indices", "methodologies")]

    before = timezone.now()
    of_both = shown_at(before)
    become("fund")
    assert shown_at(timezone.now()) == [0, 1]
    assert shown_at(before) == of_both
    assert of_both[1] > 1
