"""Adopting valuation rules from a past date: by the command, in the admin and through the API."""

from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta
from io import StringIO

import pytest
import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.db import connection
from django.urls import reverse

from approvals import services as workflow
from approvals.models import Disclosure
from approvals.models.enums import Verdict
from core.admin import admin_url
from core.validation.errors import Refused
from market.engine.calendar import Calendar
from market.models import Indicator, Security
from tests.api import Api
from tests.proof.world import commit
from tests.valuation.flow import decide
from tests.valuation.fund import operate
from tests.valuation.stored import DAY, NEXT, QUOTES, by_code, load, load_market
from valuation.defaults.rule_sets import default_set
from valuation.models import ExpertInput, Policy, PolicyVersion, Portfolio, Valuation
from valuation.models.nav.locks import _BOOKS
from valuation.presentation.fair_value.exception_advice import AdviceAction, exceptions_of
from valuation.presentation.rules.description import differences
from valuation.selectors.fair_value.pricing import Pricing
from valuation.selectors.fair_value.schedule import backlog
from valuation.selectors.rules import version_on
from valuation.services.fair_value.valuations import value_day
from valuation.services.nav import navs
from valuation.services.rules.adoption import draft_adoption, record_adoption
from valuation.workflows.fair_value.judgements import expert_inputs
from valuation.workflows.rules import versions

pytestmark = pytest.mark.django_db

FIRST = date(2023, 7, 1)
YIELDS = {"RUCBTRAAANS": 11, "RUCBTRAANS": 12, "RUCBTRANS": 13, "RUCBTRBBBNS": 15}
APPROVAL = workflow.DecisionData(Verdict.APPROVE, knows_facts_changed=True)


@pytest.fixture(autouse=True)
def monday():
    with time_machine.travel("2024-03-18 12:00 +03:00"):
        yield


@pytest.fixture
def market():
    """The old corporate indices have ended. The curve is flat at 10.52%, so the new spreads are 48, 148 and so on."""
    load_market()
    Indicator.objects.filter(code__startswith="RUCBITR").delete()
    days = Calendar().last_trading_days(NEXT, 21)
    rows = (f"{day},{code}.YIELD,{y}\n{day},{code}.DURATION,500\n" for day in days for code, y in YIELDS.items())
    load(
        indicators="date,code,value\n" + "".join(rows),
        curve="date,b1,b2,b3,t1,g1,g2,g3,g4,g5,g6,g7,g8,g9\n"
        + "".join(f"{day},1000,0,0,1,0,0,0,0,0,0,0,0,0\n" for day in days),
    )


@pytest.fixture
def nav(accountant):
    load(portfolios="code,name,kind\nOWN,Резервы,reserves\n")
    operate("OWN", DAY, "contribution", 1000)
    return navs.strike_day(DAY, accountant, list(Portfolio.objects.all()))[0]


def run(*arguments):
    output = StringIO()
    call_command(*map(str, arguments), stdout=output, stderr=output)
    return output.getvalue()


def adopt(name="national-scale", first=FIRST, *options):
    return run("adopt_rules", name, "--from", first, *options)


def drafted(analyst, first=FIRST):
    return draft_adoption(default_set("national-scale"), first, analyst, "Board minute 7")


def edited(tmp_path, old, new):
    text = run("export_rules", "national-scale")
    assert old in text
    (path := tmp_path / "own.toml").write_text(text.replace(old, new, 1), "utf-8")
    return path


def test_a_value_that_stops_at_an_ended_index_leads_to_the_adoption_that_mends_it(market, client, analyst):
    client.force_login(analyst)
    assert run("fairvalue", "--date", DAY).count("adopt_rules national-scale --from") == 1
    assert "adopt_rules" in run("store_values", "--date", DAY)
    stopped = by_code(value_day(DAY))["BOND"]
    pages = [admin_url(stopped), admin_url(type(stopped), "exceptions"), admin_url(Policy, "spreads", date=DAY)]
    for url in pages:
        text = client.get(url).text
        assert ("ended this index in June 2023" in text, admin_url(Policy, "adopt") in text) == (True, True), url

    assert "stored under other rules: 1" in adopt()

    assert all("Value the day again" in client.get(url).text for url in pages[:2])
    assert Api(analyst).get(f"fair-values/{stopped.pk}")["rules_replaced"]
    assert backlog(NEXT).due == (DAY,)
    bond = by_code(value_day(DAY))["BOND"]
    assert (bond.number, bond.type, bond.result.grouping.group, bond.result.workings.spread) == (2, "2.C", "III", 248)
    assert not backlog(NEXT).due
    assert "adopt_rules" not in run("fairvalue", "--date", DAY)
    assert "Value the day again" not in client.get(pages[1]).text
    commit()
    assert "Every row and figure agrees" in run("verify", "--all")


def test_a_currency_bond_is_led_to_adoption_until_the_rules_price_such_bonds_at_home(market):
    def advice():
        stopped = by_code(value_day(DAY))["BOND"]
        [found] = exceptions_of(Valuation.objects.with_previous().get(pk=stopped.pk))
        return found.remedy.actions

    load(securities="code,name,issuer,type,face,currency\nBOND,Верфь-01,YARD,corporate_bond,1000,CNY\n")
    load(quotes=QUOTES + "".join(f"{day},BOND,,99,101,0,0\n" for day in Calendar().last_trading_days(DAY, 30)))
    assert advice() == (AdviceAction.ADOPT_RULES, AdviceAction.APPRAISE, AdviceAction.JUDGE)
    adopt()
    assert advice() == (AdviceAction.APPRAISE, AdviceAction.JUDGE)


def test_every_page_marks_a_value_of_replaced_rules_until_its_day_is_valued_again(market, client, analyst):
    client.force_login(analyst)
    bond = by_code(value_day(DAY))["BOND"].security
    pages = [admin_url(Valuation), admin_url(Valuation, "series", security=bond.pk), admin_url(bond)]

    def marked():
        return ["Valued under replaced rules" in client.get(url).text for url in pages]

    adopt("national-scale", NEXT)
    assert marked() == [False] * 3
    adopt()
    assert marked() == [True] * 3
    value_day(DAY)
    assert marked() == [False] * 3


def test_the_spreads_open_on_the_last_day_with_quotes(market, client, analyst):
    adopt()
    client.force_login(analyst)
    groups = client.get(admin_url(Policy, "spreads")).context["groups"]
    assert [group["spread"] and group["spread"].median for group in groups] == [48, 148, 248, 448, 672]


def test_the_command_records_the_rules_once_as_approved_elsewhere_and_discloses_them(client):
    assert "Nothing was saved" in adopt("national-scale", FIRST, "--dry-run")
    assert PolicyVersion.objects.count() == 1
    assert "Version 2 of the valuation rules is in force from 2023-07-01" in adopt()
    assert "Nothing changed" in adopt()

    version = PolicyVersion.objects.get(number__gt=1)
    assert [version_on(day).number for day in (FIRST - timedelta(1), FIRST)] == [1, 2]
    assert "approved elsewhere" in version.history.get().history_change_reason
    assert not Disclosure.objects.get(proposal=version.proposal).is_late
    public = client.get(reverse("valuation:rules")).text
    for sentence in ("published elsewhere", "curve rate at its duration", "has quotes at home", "ratings of: Moody"):
        assert sentence in public


def test_the_national_scale_set_differs_from_the_2019_one_only_as_ruled():
    adopt()
    new, old = PolicyVersion.objects.all()
    assert {name for name in new.option_names() if getattr(old, name) != getattr(new, name)} == {
        *("spread_base", "government_index", "outlier_limit", "warn_of_median_order", "currency_bonds_at_home"),
        *("check_better_index", "check_worse_index", "check_sovereign_grade", "reference_maturity", "reference_yield"),
    }


@pytest.mark.parametrize(
    ("ratings", "group"),
    [("BOND,,moodys,Aaa", "III"), ("BOND,,nkr,AA-.ru", "II"), ("BOND,,nra,AAA|ru|", "I"), ("BOND,,acra,BB+(RU)", "V")],
)
def test_only_the_russian_agencies_count_and_another_does_not_hide_the_issuers_rating(market, ratings, group):
    load(ratings=f"security,entity,agency,rating,from\n{ratings},2023-01-01\n")
    adopt()
    [bond] = Pricing(DAY).value(list(Security.objects.filter(code="BOND")))
    assert bond.result.grouping.group == group


@pytest.mark.parametrize(("rating", "group"), [("BB+", "III"), ("SD", "V"), ("D", "V")])
def test_acras_later_international_rating_hides_its_national_one_only_in_a_default(market, rating, group):
    load(ratings=f"entity,agency,rating,from\nYARD,acra,{rating},2023-01-01\n")
    adopt()
    [bond] = Pricing(DAY).value(list(Security.objects.filter(code="BOND")))
    assert bond.result.grouping.group == group


def test_the_same_rules_from_another_day_are_said_to_change_nothing():
    assert "same as version" not in adopt()
    assert "These rules are the same as version 2" in adopt("national-scale", DAY)


def test_adoptions_apply_by_their_dates_whatever_their_order(tmp_path):
    adopt(edited(tmp_path, "epsilon = 50", "epsilon = 12.5"), DAY)
    assert "only through 2024-03-13. Version 2" in adopt()
    assert [version_on(day).epsilon for day in (DAY - timedelta(1), DAY)] == [50, 12.5]
    assert versions.predecessor(version_on(DAY)).number == 3
    assert PolicyVersion.objects.approved().latest_first().first().number == 2

    adopt("2019", DAY)

    assert version_on(DAY).number == 4
    assert differences(PolicyVersion.objects.get(number=1), version_on(DAY)) == []


def test_a_shipped_set_keeps_the_funds_own_route_and_an_exported_version_reads_back_whole(tmp_path):
    own = edited(tmp_path, "[version]", '[version]\nroute = "body"\nbody = "management_board"\nvenues = ["LSE"]')
    adopt(own)
    adopt("2019", DAY)
    assert (version_on(DAY).route, version_on(DAY).body.code, version_on(DAY).venues) == (
        *("body", "management_board", ["LSE"]),
    )

    own.write_text(run("export_rules", "--date", FIRST), "utf-8-sig")
    assert "Nothing changed" in adopt(own)


@pytest.mark.parametrize(
    ("old", "new", "why"),
    [
        ("epsilon = 50", "epsilom = 50", "version.epsilom: There is no such key. Did you mean epsilon"),
        ("epsilon = 50", "", "version.epsilon: This field cannot be null"),
        ("epsilon = 50", "epsilon = 51", "version.epsilon: Ensure"),
        ("epsilon = 50", "epsilon = nan", "version.epsilon: "),
        ("epsilon = 50", "epsilon = 12,5", "not valid TOML.*line"),
        ("spread_days = 20", "spread_days = 20.5", "version.spread_days: Write a whole number"),
        ("spread_days = 20", "spread_days = true", "version.spread_days: Write a whole number"),
        ('"curve"', '"government_index"', "version.government_index: Give this index"),
        ("2033-05-11", '"11.05.2033"', "version.reference_maturity: Write a date"),
        ("[version]", '[version]\nbody = "nobody"', "version.body: No governing body"),
        ("[version]", "[options]", r"needs a \[version\] section"),
        ('["RUCBTRANS"]', '"RUCBTRANS"', r"groups\[3\].indices: Write a list"),
        ('"AA-(RU)"', '"AA-.ru"', r"groups\[2\].acra: "),
        ('"AA-(RU)"', '"B(RU)"', "must be below"),
        ('name = "II"', 'name = "I"', "a unique name"),
        ('name = "II"', 'name = "\\u0000"', r"groups\[2\].name: Write a text"),
    ],
)
def test_a_bad_file_is_refused_by_its_key_and_saves_nothing(tmp_path, old, new, why):
    with pytest.raises(CommandError, match=why):
        adopt(edited(tmp_path, old, new))
    assert PolicyVersion.objects.count() == 1


@pytest.mark.parametrize(
    ("old", "new", "warning"),
    [
        ('"A-(RU)"', '"A-"', "Group III: A- is on ACRA's international scale"),
        ('nkr = "AA-.ru"', "", "Group II has no lowest rating at NKR"),
    ],
)
def test_a_slip_that_would_send_bonds_to_a_worse_group_is_warned_of(tmp_path, old, new, warning):
    assert warning in adopt(edited(tmp_path, old, new))


@pytest.mark.parametrize(
    ("old", "new", "groups"), [('["RUCBTRANS"]', '["RUCBTRAANS"]', "II and III"), ("multiplier = 1.5", "", "IV and V")]
)
def test_a_slip_that_gives_two_groups_one_spread_is_warned_of(tmp_path, old, new, groups):
    assert "same indices" not in adopt("2019") + adopt()
    assert f"Groups {groups} have the same indices and multiplier" in adopt(edited(tmp_path, old, new))


def test_an_unknown_name_and_an_unreadable_file_are_refused(tmp_path):
    with pytest.raises(CommandError, match=r"neither a default set \(national-scale, 2019\)"):
        adopt("national")
    (path := tmp_path / "own.toml").write_text("# Правила", "cp1251")
    with pytest.raises(CommandError, match="UTF-8"):
        adopt(path)


def test_rules_cannot_start_on_or_before_an_approved_nav_but_may_be_repeated(nav, accountant, approver):
    adopt()
    decide([navs.strike_again(nav, accountant)], accountant, approver)

    assert "Nothing changed" in adopt()
    with pytest.raises(CommandError, match="a NAV of 2024-03-14 has been approved"):
        adopt("2019", DAY)
    assert "Version 3" in adopt("2019", NEXT)


def test_a_nav_approved_meanwhile_bars_the_adoption(client, nav, analyst, accountant, approver):
    submission = workflow.submit((draft := drafted(analyst)).proposal, analyst)
    decide([nav], accountant, approver)

    client.force_login(approver)
    assert "has been approved. Choose a day after it" in client.get(admin_url(draft)).text
    with pytest.raises(Refused, match="has been approved"):
        workflow.decide(submission, approver, APPROVAL)
    assert version_on(DAY).number == 1


def test_a_draft_nav_of_the_replaced_rules_says_so_until_it_is_struck_again(client, nav, accountant):
    client.force_login(accountant)
    adopt()
    assert "Other valuation rules have been adopted" in client.get(admin_url(nav)).text
    navs.strike_again(nav, accountant)
    assert "Other valuation rules have been adopted" not in client.get(admin_url(nav)).text


def test_a_nav_submitted_under_the_replaced_rules_cannot_be_approved_even_knowingly(client, nav, accountant, approver):
    submission = workflow.submit(nav.proposal, accountant)
    assert "must be struck again" in adopt()
    client.force_login(approver)
    assert "Return the NAV to be struck again" in client.get(admin_url(nav)).text
    with pytest.raises(Refused, match="Other valuation rules have been adopted"):
        workflow.decide(submission, approver, APPROVAL)


@pytest.mark.parametrize("by_command", [True, False])
def test_no_nav_can_be_approved_while_an_adoption_is_being_saved(by_command, analyst, approver):
    def can_hold_books():
        try:
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_try_advisory_xact_lock(%s)", [_BOOKS])
                return cursor.fetchone()[0]
        finally:
            connection.close()

    submission = workflow.submit(drafted(analyst).proposal, analyst)
    with ThreadPoolExecutor(1) as other:
        assert other.submit(can_hold_books).result()
        if by_command:
            record_adoption(default_set("2019"), DAY)
        else:
            workflow.decide(submission, approver, APPROVAL)
        assert not other.submit(can_hold_books).result()


def test_a_draft_that_a_later_version_of_the_same_day_would_hide_is_refused(analyst, approver):
    submission = workflow.submit(drafted(analyst).proposal, analyst)
    adopt("2019")
    with pytest.raises(Refused, match="would never be in force"):
        workflow.decide(submission, approver, APPROVAL)


def test_an_adoption_and_a_waiting_version_that_would_undo_it_each_warn_of_the_other(analyst):
    waiting = versions.amend(versions.draft(version_on(DAY), analyst), analyst, {"effective_from": date(2024, 7, 1)})
    workflow.submit(waiting.proposal, analyst)
    assert "copied from" not in " ".join(versions.warnings(waiting.proposal))

    assert "Version 2 is not yet approved, and would replace these rules from 2024-07-01" in adopt()
    assert "copied from version 1, but would replace version 3" in " ".join(versions.warnings(waiting.proposal))


def test_an_adoption_warns_of_a_funds_own_group_that_still_waits_for_approval(market, analyst):
    bond = Security.objects.get(code="BOND")
    chosen = ExpertInput(input="group", security=bond, date=DAY, group="III", reason="Weak")
    workflow.submit(expert_inputs.draft(chosen, analyst).proposal, analyst)
    assert "Review them: BOND (III)" in adopt()


def test_the_admin_adopts_a_file_with_a_second_person_who_sees_its_effect_and_warnings(
    market, client, analyst, approver
):
    client.force_login(analyst)
    content = client.get(admin_url(Policy, "file", name="national-scale")).content.replace(b"RUCBTRAAANS", b"TYPO")
    form = {"name": "file", "effective_from": FIRST, "note": "Board minute 7"}
    assert "Choose the file" in client.post(admin_url(Policy, "adopt"), form).text
    client.post(admin_url(Policy, "adopt"), form | {"file": SimpleUploadedFile("own.toml", content)})
    draft = PolicyVersion.objects.get(number=2)
    submission = workflow.submit(draft.proposal, analyst)
    with pytest.raises(Refused):
        workflow.decide(submission, analyst, APPROVAL)

    client.force_login(approver)
    preview = client.get(admin_url(draft)).context["preview"]
    assert (preview.date, preview.gained, preview.lost, preview.unchanged, preview.unvalued) == (DAY, 1, 0, 2, 1)
    deciding = client.get(admin_url(draft.proposal, "decide", submission=submission.pk)).text
    assert "for: TYPO.YIELD, TYPO.DURATION, IMOEX" in deciding
    assert version_on(DAY).number == 1

    workflow.decide(submission, approver, APPROVAL)

    assert version_on(DAY).proposal.status == "disclosed"
    assert not versions.draft(draft, analyst).approved_elsewhere
    commit()
    assert "Every row and figure agrees" in run("verify", "--all")


def test_the_api_drafts_an_adoption_and_previews_it(market, analyst, auditor):
    api, asked = Api(analyst), {"effective_from": "2023-07-01", "note": "Board minute 7"}
    Api(auditor).post("valuation-rules/adopt", 403, name="national-scale", **asked)
    api.post("valuation-rules/adopt", 400, **asked)
    api.post("valuation-rules/adopt", 409, content="[version]", **asked)
    draft = api.post("valuation-rules/adopt", 201, name="national-scale", **asked)
    Indicator.objects.filter(code="RUCBTRAAANS.DURATION", date=DAY).delete()

    preview = Api(auditor).get(f"valuation-rules/{draft['id']}/preview")

    [effect] = preview["effects"]
    assert (effect["security"], effect["before"]["type"], effect["after"]["type"]) == ("BOND", None, "2.C")
    assert "RUCBTRAAANS.DURATION lacks 1 of the 20" in " ".join(preview["warnings"])
    text = api.http.get(f"/api/v1/valuation-rules/{draft['id']}/file/").text
    assert api.post("valuation-rules/adopt", 201, content=text, **asked)["groups"] == draft["groups"]


def test_any_draft_may_start_in_the_past_once_it_says_where_it_was_approved(analyst):
    draft = versions.amend(versions.draft(version_on(DAY), analyst), analyst, {"effective_from": FIRST})
    for change, why in [({}, "too late"), ({"approved_elsewhere": True}, "who approved")]:
        versions.amend(draft, analyst, change)
        with pytest.raises(Refused, match=why):
            workflow.submit(draft.proposal, analyst)
    versions.amend(draft, analyst, {"note": "Board minute 7"})
    assert '"approved_elsewhere":true' in workflow.submit(draft.proposal, analyst).evidence.document


def test_a_draft_warns_of_ended_indices_of_levels_taken_for_yields_and_of_the_funds_own_groups(market, analyst):
    assert "ended these indices" in " ".join(versions.warnings(versions.draft(version_on(DAY), analyst).proposal))
    chosen = ExpertInput(
        input="group", security=Security.objects.get(code="BOND"), date=DAY, group="III", reason="Weak"
    )
    expert_inputs.record_approved(chosen, "Minute 3")
    draft = versions.amend(
        drafted(analyst), analyst, {"spread_base": "government_index", "government_index": "RUGBITR3Y"}
    )

    warnings = " ".join(versions.warnings(draft.proposal))

    assert "name RUCBTRANS.YIELD" in warnings
    assert "Review them: BOND (III)" in warnings
    assert versions.with_warnings([draft.proposal]) == [draft.proposal_id]
