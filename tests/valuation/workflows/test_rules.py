"""Changing the valuation rules, and what staff and the public are shown of them."""

from datetime import date
from decimal import Decimal

import pytest
import time_machine
from django.urls import reverse

from approvals import services as workflow
from approvals.models import Alert
from approvals.models.enums import Verdict
from core.admin import admin_url
from core.validation.errors import Refused
from market.engine.calendar import days_between
from market.models import CashFlow, Entity, Indicator, Rating, Security
from tests.admin import queries_of
from tests.api import Api
from valuation.admin.rules.forms import OptionsForm
from valuation.models import Policy, PolicyVersion
from valuation.selectors.fair_value.pricing import Pricing
from valuation.selectors.rules import groups_of
from valuation.services.rules.rating_groups import set_groups
from valuation.tasks import check_rating_groups
from valuation.workflows.rules import versions

pytestmark = pytest.mark.django_db

FRIDAY, NEXT_MONDAY = date(2025, 7, 11), date(2025, 7, 14)
YIELDS = {"RUGBITR3Y": "8.65", "RUCBITRBBB3Y": "9.46", "RUCBITRBB3Y": "9.57", "RUCBITRB3Y": "12.28"}
NATIONAL = [
    {"name": "I", "acra": "AAA(RU)", "indices": ["RUCBTRAAANS"]},
    {"name": "II", "acra": "A-(RU)", "indices": ["RUCBTRANS"]},
    {"name": "III", "acra": "BBB-(RU)", "indices": ["RUCBTRBBBNS"]},
    {"name": "IV", "indices": ["RUCBTRBBBNS"], "multiplier": "2"},
]


@pytest.fixture(autouse=True)
def monday():
    with time_machine.travel("2025-07-07 12:00 +03:00"):
        yield


@pytest.fixture
def draft(analyst):
    return versions.draft(PolicyVersion.objects.get(), analyst)


def load_yields(**changes):
    Indicator.objects.bulk_create(
        Indicator(code=code, date=day, value=Decimal(value))
        for code, value in (YIELDS | changes).items()
        for day in days_between(date(2025, 3, 1), NEXT_MONDAY)
    )


def rated_bond(code, rating, agency="acra", kind="company", type="corporate_bond"):
    issuer = Entity.objects.create(code=code, name=code, kind=kind)
    Rating.objects.create(entity=issuer, agency=agency, valid_from=date(2025, 1, 1), rating=rating)
    return Security.objects.create(code=code, name=code, issuer=issuer, type=type, face=1000)


def approve(version, analyst, approver):
    workflow.decide(workflow.submit(version.proposal, analyst), approver, workflow.DecisionData(Verdict.APPROVE))
    version.proposal.refresh_from_db()


def posted(client, url, **changes):
    """The answer to the page's form, sent as it was shown but for some fields."""
    form = client.get(url).context["form"]
    forms = [form, form.rows.management_form, *form.rows] if hasattr(form, "rows") else [form]
    data = {field.html_name: field.value() for each in forms for field in each} | changes
    return client.post(url, {name: value for name, value in data.items() if value is not None})


def differences(client, version):
    return [(each.label, each.before, each.after) for each in client.get(admin_url(version)).context["differences"]]


def test_the_fund_moves_to_national_scale_indices_and_earlier_dates_keep_the_old_groups(draft, analyst, approver):
    load_yields(RUCBTRAAANS="9.15", RUCBTRANS="10.65", RUCBTRBBBNS="12.65")
    rated_bond("YARD", "A(RU)")
    api = Api(analyst)
    api.patch(f"valuation-rules/{draft.pk}", effective_from="2025-07-14", groups=NATIONAL, change_reason="They ended")
    assert list(Pricing(NEXT_MONDAY).spreads()) == ["I", "II", "III"]

    approve(draft, analyst, approver)

    for day, medians, group in [
        (FRIDAY, {"I": 87, "II": 363, "III": 545}, "I"),
        (NEXT_MONDAY, {"I": 50, "II": 200, "III": 400, "IV": 800}, "II"),
    ]:
        assert {name: spread.median for name, spread in Pricing(day).spreads().items()} == medians
        shown = api.get("valuation-rules/spreads", date=day)
        assert {each["group"]: int(each["spread"]["median"]) for each in shown} == medians
        [bond] = api.all("valuation-rules/bond-groups", date=day)
        assert (bond["group"], bond["rated"], bond["rating"]) == (group, "issuer", "A(RU)")
    assert [bool(day["spread"]) for day in shown[0]["days"][-2:]] == [False, True]
    api.patch(f"valuation-rules/{draft.pk}", 409, groups=NATIONAL[2:], change_reason="Too late")


def test_a_version_needs_five_working_days_of_notice_and_cannot_shorten_them(draft, analyst):
    versions.amend(draft, analyst, {"effective_from": FRIDAY})
    with pytest.raises(Refused, match="too late"):
        workflow.submit(draft.proposal, analyst)
    with pytest.raises(Refused, match="greater than or equal to 5"):
        versions.amend(draft, analyst, {"notice_working_days": 1})


def test_cost_for_a_category_needs_the_funds_own_entity(draft, analyst):
    with pytest.raises(Refused, match="Add the fund"):
        versions.amend(draft, analyst, {"associates": "cost"})


def test_the_form_offers_every_option(draft):
    assert set(PolicyVersion.option_names()) - set(OptionsForm(instance=draft).fields) == {"ladder"}


def test_a_new_order_of_the_ladder_is_saved_and_shown_as_a_difference(client, draft, analyst):
    client.force_login(analyst)
    assert "only once" in posted(client, admin_url(draft, "edit"), rung_4="vendor").text

    posted(client, admin_url(draft, "edit"), rung_4="vendor", rung_6="appraisal")

    draft.refresh_from_db()
    assert draft.rules().ladder[3:6] == ("vendor", "recent_price", "appraisal")
    [(label, before, after)] = differences(client, draft)
    assert label == "rungs, in order"
    assert "3. Active market; 4. Appraisal" in before
    assert "3. Active market; 4. Vendor's price" in after


def test_groups_are_edited_with_the_draft_and_keep_their_history(client, draft, analyst):
    client.force_login(analyst)
    url = admin_url(draft, "groups")
    assert "a unique position and name" in posted(client, url, **{"groups-1-name": "I"}).text
    added = {"groups-3-position": 4, "groups-3-name": "IV", "groups-3-indices": "JUNK", "groups-2-DELETE": "on"}

    posted(client, url, **{"groups-0-acra": "A-(RU)"}, **added, change_reason="Board minute 7")

    assert [group["name"] for group in groups_of(draft)] == ["I", "II", "IV"]
    assert {
        ("Group I · ACRA", "BBB+(RU)", "A-(RU)"),
        ("Group IV · yield indices", "—", "JUNK"),
        ("Group III · multiplier", "1.5", "—"),
    } <= set(differences(client, draft))
    assert client.get(admin_url(draft, "history")).text.count("Board minute 7") == 3
    assert str(Api(analyst).all(f"valuation-rules/{draft.pk}/history")).count("Board minute 7") == 3


@pytest.mark.parametrize(
    ("position", "change", "why"),
    [(1, {"acra": "A(RU)"}, "must be below"), (2, {"sp": "C"}, "last group"), (1, {"sp": "Ba3"}, "not on the scale")],
)
def test_impossible_floors_are_refused_and_nothing_is_saved(draft, analyst, position, change, why):
    before, groups = groups_of(draft), groups_of(draft)
    groups[0]["multiplier"] = 2
    groups[position] |= change
    with pytest.raises(Refused, match=why):
        set_groups(draft, analyst, groups)
    assert groups_of(draft) == before


def test_the_public_sees_a_version_only_once_it_is_disclosed(client, draft, analyst, approver, publisher):
    versions.amend(draft, analyst, {"effective_from": NEXT_MONDAY, "first_vendor": "OTHER"})
    approve(draft, analyst, approver)
    url = reverse("valuation:version", args=["valuation", 2])
    assert client.get(url).status_code == 404

    workflow.disclose(draft.proposal, publisher)

    assert "from OTHER in algorithm 1" in client.get(url).text
    assert "from NSD in algorithm 1" in client.get(reverse("valuation:rules")).text
    listed = client.get("/api/v1/public/valuation/rules/").json()["results"]
    assert [(each["number"], each["status"]) for each in listed] == [(2, "coming"), (1, "in_force")]


def test_the_pages_show_spreads_scales_and_the_deciding_rating(client, auditor):
    client.force_login(auditor)
    assert "RUGBITR3Y" in client.get(admin_url(Policy, "spreads")).context["groups"][0]["stop"]
    load_yields()
    rated_bond("YARD", "B1", "moodys")

    first = client.get(admin_url(Policy, "spreads")).context["groups"][0]
    assert [line.points[-1][1] for line in first["chart"].series] == [Decimal("86.5"), 87, -50, 224]
    moodys = dict(dict(client.get(admin_url(Policy, "scales")).context["agencies"])["Moody's"])
    assert moodys["II"] == {"national": [], "international": ["B1", "B2", "B3"]}
    assert "s: B1" in client.get(admin_url(Policy, "bonds", group="II")).text
    rules = client.get(admin_url(Policy)).text
    assert ("Group I, down to" in rules, ">valuation<" in rules) == (True, False)
    assert client.get(admin_url(Policy, "bonds", date="soon")).context["form"].errors
    few = queries_of(client, admin_url(Policy, "bonds"))
    rated_bond("MILL", "AA(RU)")
    assert queries_of(client, admin_url(Policy, "bonds")) == few


def test_a_bond_has_no_group_once_it_has_matured(client, auditor):
    CashFlow.objects.create(security=rated_bond("YARD", "AA(RU)"), date=NEXT_MONDAY, principal=1000)
    client.force_login(auditor)
    pages = [client.get(admin_url(Policy, "bonds", date=day)) for day in (FRIDAY, NEXT_MONDAY)]
    assert [len(page.context["rows"]) for page in pages] == [1, 0]


@pytest.mark.parametrize(
    ("yields", "rating", "topics"),
    [
        ({"RUCBITRBB3Y": "10.46"}, ("Ba1", "moodys"), []),
        ({"RUCBITRBB3Y": "10.47"}, ("AAA(RU)", "acra"), ["group_yields_apart"]),
        ({"RUCBITRBB3Y": "10.47", "RUGBITR3Y": "9.46"}, ("Baa3", "moodys"), ["group_sovereign_rated"]),
    ],
)
def test_the_quarterly_check_raises_each_alert_once(yields, rating, topics):
    load_yields(**yields)
    rated_bond("RUSSIA", *rating, kind="state", type="federal_bond")
    rated_bond("YARD", "AAA", "sp")

    check_rating_groups()
    check_rating_groups()

    assert list(Alert.objects.values_list("topic", "key")) == [(topic, "2025-06-30") for topic in topics]


def test_the_sovereigns_international_rating_counts_though_acra_gave_a_national_one_before():
    load_yields()
    state = rated_bond("RUSSIA", "AAA(RU)", kind="state", type="federal_bond").issuer
    Rating.objects.create(entity=state, agency="acra", valid_from=date(2025, 2, 1), rating="A-")

    check_rating_groups()

    assert Alert.objects.filter(topic="group_sovereign_rated").exists()


def test_the_quarterly_check_says_which_yield_it_lacks(client, analyst):
    check_rating_groups()
    assert not Alert.objects.exists()
    load_yields()
    Indicator.objects.filter(code="RUCBITRBB3Y", date=date(2025, 6, 2)).delete()

    check_rating_groups()

    client.force_login(analyst)
    assert "lacks the yield of RUCBITRBB3Y" in client.get(admin_url(Alert.objects.get())).text
