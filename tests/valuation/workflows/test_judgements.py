from datetime import date
from decimal import Decimal

import pytest
import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from approvals import services as workflow
from approvals.models import Alert, Proposal
from approvals.models.enums import Verdict
from approvals.selectors.agenda import agenda_of
from approvals.selectors.calendar import Period, calendar_of
from approvals.selectors.order import bars_of
from core.admin import admin_url
from core.importers.loading import uploads
from core.jobs import runner
from core.validation.errors import Refused
from market.engine.calendar import Calendar
from market.models import CashFlow, Entity, Event, Quote, Security
from tests.admin import queries_of
from tests.api import Api
from tests.valuation import fund
from valuation import tasks
from valuation.models import Appraisal, ExpertInput, Input
from valuation.selectors.fair_value.impact_preview import preview_of_judgement
from valuation.selectors.fair_value.pricing import Pricing
from valuation.selectors.fair_value.validity import last_day_within, validities
from valuation.services.fair_value import expiry_alerts
from valuation.workflows.fair_value.judgements import appraisals, expert_inputs

TODAY = date(2025, 6, 18)


@pytest.fixture(autouse=True)
def today():
    with time_machine.travel("2025-06-18T12:00:00+03:00"):
        yield


@pytest.fixture
def share(db):
    """It has no price, though the exchange's quotes are loaded."""
    issuer = Entity.objects.create(code="CO", name="Company", kind="company")
    other = Security.objects.create(code="OTHER", name="Other", issuer=issuer, type="preferred")
    days = Calendar().last_trading_days(TODAY, 30)
    Quote.objects.bulk_create(Quote(security=other, date=day, trades=0) for day in days)
    return Security.objects.create(code="SHARE", name="Share", issuer=issuer, type="ordinary")


@pytest.fixture
def bond(share):
    bond = Security.objects.create(code="BOND", name="Bond", issuer=share.issuer, type="corporate_bond", face=1000)
    CashFlow.objects.create(security=bond, start=date(2025, 1, 1), date=date(2027, 1, 1), coupon=100, principal=1000)
    return bond


def approved(security, kind, day, value=100, **details):
    record = ExpertInput(input=kind, security=security, date=day, value=value, reason="Judged", **details)
    return expert_inputs.record_approved(record, "Minutes")


def appraised(security, day, **details):
    return appraisals.record_approved(Appraisal(security=security, date=day, value=50, **details), "Minutes")


def approve(record, analyst, approver):
    workflow.decide(workflow.submit(record.proposal, analyst), approver, workflow.DecisionData(Verdict.APPROVE))


def states(model, day=TODAY):
    return [(each.force, each.last_day) for _pk, each in sorted(validities(model, day).items())]


def values(record):
    return [(each.security.code, each.before.value, each.after.value) for each in preview_of_judgement(record).effects]


def test_an_input_is_entered_previewed_approved_and_never_disclosed(client, share, analyst, approver, publisher):
    client.force_login(analyst)
    chosen = client.post(admin_url(ExpertInput, "add", security=share.pk, date="2025-06-18"), {"input": "value"})
    form = client.get(chosen.url).context["form"]
    assert list(form.fields) == ["security", "value", "date", "until", "reason"]
    assert (form["security"].value(), form["date"].value()) == (share.pk, TODAY)

    typed = {"security": share.pk, "date": "2025-06-18", "reason": "A secret ground"}
    assert client.post(chosen.url, typed | {"value": "-1"}).context["form"].errors.keys() == {"value"}
    page = client.post(chosen.url, typed | {"value": "12.5"}, follow=True)
    assert "3.C Judgement" in page.text
    record = ExpertInput.objects.get()
    client.post(admin_url(record, "edit"), typed | {"value": "13"})
    record.refresh_from_db()
    assert values(record) == [("SHARE", None, 13)]

    approve(record, analyst, approver)
    client.force_login(publisher)
    page = client.get(admin_url(record)).text
    assert "In force" in page
    assert "Who has it now" not in page
    assert not agenda_of(publisher).waiting
    assert Api(publisher).get(f"proposals/{record.proposal_id}")["actions"] == []
    with pytest.raises(Refused, match="never disclosed"):
        workflow.disclose(record.proposal, publisher)
    assert client.get(admin_url(record, "renew")).status_code == 403


def test_every_form_opens_whatever_the_address_says(client, analyst):
    client.force_login(analyst)
    junk = {"security": "x", "date": "2025-02-31", "year": "y", "entity": "9" * 30}
    for kind in [*Input.values, "unknown"]:
        assert client.get(admin_url(ExpertInput, "add", input=kind, **junk)).status_code == 200
    assert client.post(admin_url(Appraisal, "add", **junk), {}).context["form"].errors.keys() >= {"date", "value"}


def test_an_input_is_renewed_and_ended_with_approval(client, share, analyst, approver):
    first = approved(share, Input.VALUE, date(2025, 6, 2))
    client.force_login(analyst)
    assert client.get(admin_url(first, "renew")).context["form"]["date"].value() == TODAY
    client.post(admin_url(first, "renew"), {"security": share.pk, "date": "2025-06-10", "value": 90, "reason": "Again"})
    second = ExpertInput.objects.get(value=90)
    approve(second, analyst, approver)
    assert states(ExpertInput) == [("replaced", date(2025, 6, 9)), ("in_force", None)]

    assert "must end after" in client.post(admin_url(second, "end"), {"until": "2025-06-10", "reason": "Sold"}).text
    client.post(admin_url(second, "end"), {"until": "2025-06-18", "reason": "Sold"})
    ending = ExpertInput.objects.get(until=TODAY)
    assert values(ending) == [("SHARE", 90, None)]
    approve(ending, analyst, approver)
    assert states(ExpertInput) == [("replaced", date(2025, 6, 9)), ("ended", date(2025, 6, 17))]


def test_an_impairment_is_previewed_for_all_of_the_issuers_securities(share, analyst):
    appraised(share, date(2025, 6, 2))
    record = ExpertInput(input=Input.IMPAIRMENT, entity=share.issuer, date=date(2025, 7, 1), reason="Insolvent")
    assert values(expert_inputs.draft(record, analyst)) == [("OTHER", None, 0), ("SHARE", 50, 0)]


def test_each_bank_has_its_own_premium_on_deposits_which_moves_no_security(client, share, analyst, approver):
    Entity.objects.update(kind="bank")
    client.force_login(analyst)
    other = Entity.objects.create(code="LAKE", name="Озёрный банк", kind="bank")
    for bank, day in ((share.issuer, "2025-06-02"), (other, "2025-06-10")):
        typed = {"entity": bank.pk, "date": day, "value": 150, "reason": "Subordinated"}
        page = client.post(admin_url(ExpertInput, "add", input=Input.DEPOSIT_PREMIUM), typed, follow=True)
        record = page.context["object"]
        assert (values(record), "preview" in page.context) == ([], False)
        approve(record, analyst, approver)
    assert states(ExpertInput) == [("in_force", None), ("in_force", None)]


@pytest.mark.parametrize(
    ("start", "last"), [(date(2025, 1, 31), date(2025, 2, 28)), (date(2025, 2, 28), date(2025, 3, 31))]
)
def test_a_month_ends_where_the_engine_ends_it(start, last):
    assert last_day_within(start, 1) == last


def test_appraisals_say_why_they_are_not_used(client, share, analyst):
    appraised(share, date(2024, 6, 3))
    url = admin_url(Appraisal)
    client.force_login(analyst)
    client.get(url)
    queries = queries_of(client, url)
    appraised(share, date(2025, 5, 5))
    appraised(share, date(2025, 6, 2), qualified=False)
    Event.objects.create(type="default", entity=share.issuer, date=date(2025, 6, 10))

    assert states(Appraisal) == [("lapsed", date(2024, 12, 3)), ("void", date(2025, 6, 9)), ("unusable", None)]
    assert queries_of(client, url) == queries
    assert client.get(url, {"force": "void"}).context["cl"].result_count == 1


def test_an_overdue_payment_voids_an_appraisal_in_lists_as_it_does_in_the_ladder(db):
    fund.load_fund()
    fund.invest("NORTH")  # its coupon never comes
    held = Security.objects.get(code="BOND")
    appraised(held, fund.FIRST)
    assert states(Appraisal, fund.DAY)[0][0] == "in_force"
    since = Pricing(fund.LAST).value([held])[0].result.impairment.since
    assert states(Appraisal, fund.LAST) == [("void", since - date.resolution)]


def test_a_property_is_appraised_approved_and_warned_of(client, share, accountant, approver):
    fund.load(properties="property,name\nOFFICE,Офис на Литейном\n")
    office = Appraisal.estate.field.related_model.objects.get()
    client.force_login(accountant)
    url, typed = admin_url(Appraisal, "add"), {"estate": office.pk, "date": "2025-01-10", "value": "9000000"}
    typed |= dict.fromkeys(("qualified", "under_ifrs13", "net_of_taxes"), "on") | {"appraiser": "Мера"}
    assert client.post(url, typed | {"security": share.pk}).context["form"].errors
    assert "Офис на Литейном" in client.post(url, typed, follow=True).text
    approve(record := Appraisal.objects.get(), accountant, approver)

    assert states(Appraisal) == [("in_force", date(2025, 7, 10))]
    assert client.get(admin_url(Appraisal), {"q": "Литейном"}).context["cl"].result_count == 1
    assert Api(accountant).get(f"appraisals/{record.pk}/preview")["effects"] == []
    expiry_alerts.warn(TODAY)
    assert "OFFICE" in Alert.objects.get(topic="estate_lapsing").text


def test_the_calendar_has_the_last_days_that_the_alerts_give(share, bond, analyst, administrator):
    approved(bond, Input.SPREAD, date(2025, 5, 25))
    appraised(share, date(2025, 1, 17))
    expiry_alerts.warn(date(2025, 6, 25))
    summer = Period(date(2025, 6, 1), date(2025, 8, 31))
    days = [each.day for each in calendar_of(analyst, summer) if each.key.startswith("lapse")]
    assert days == sorted(each.note.dates["date"] for each in Alert.objects.all()) != []
    assert calendar_of(administrator, summer) == []


def test_lapses_are_told_once_before_and_after(share, bond):
    approved(bond, Input.SPREAD, date(2025, 4, 10))  # renewed, though late
    approved(bond, Input.SPREAD, date(2025, 5, 25))
    appraised(share, date(2025, 1, 17))
    expiry_alerts.warn(date(2025, 6, 5))
    assert not Alert.objects.exists()

    tasks.warn_of_lapses()
    expiry_alerts.warn(date(2025, 6, 25))
    assert sorted(Alert.objects.values_list("topic", flat=True)) == ["appraisal_lapsing", "spread_lapsing"]
    expiry_alerts.warn(date(2025, 6, 26))
    assert "BOND held through" in Alert.objects.get(topic="spread_lapsed").text
    assert sorted(Alert.objects.open().values_list("topic", flat=True)) == ["appraisal_lapsing", "spread_lapsed"]

    approved(bond, Input.SPREAD, date(2025, 6, 27))
    appraised(share, date(2025, 6, 19))
    expiry_alerts.warn(date(2025, 6, 27))
    assert not Alert.objects.open()


def test_a_placement_price_warns_before_it_lapses(share):
    approved(share, Input.PLACEMENT, date(2025, 5, 25))
    expiry_alerts.warn(TODAY)
    assert "SHARE keeps its placement price" in Alert.objects.get().text


def test_the_value_kept_from_a_conversion_warns_before_it_lapses(share, bond):
    fund.load(expert_inputs="security,date,input,value,source\nSHARE,2025-05-25,conversion,2,BOND\n")
    expiry_alerts.warn(date(2025, 6, 16))
    assert not Alert.objects.exists()
    expiry_alerts.warn(date(2025, 6, 17))
    assert "SHARE may keep its value on the day of conversion" in Alert.objects.get().text


def test_a_spread_with_an_approved_successor_needs_no_warning(bond):
    approved(bond, Input.SPREAD, date(2025, 5, 20))
    approved(bond, Input.SPREAD, date(2025, 6, 21))
    expiry_alerts.warn(TODAY)
    assert not Alert.objects.exists()


def test_the_api_drafts_previews_and_ends(share, analyst):
    api = Api(analyst)
    made = api.post("appraisals", security="SHARE", date="2025-06-18", value="7")
    api.patch(f"appraisals/{made['id']}", value="7.5")
    assert api.get(f"appraisals/{made['id']}/preview")["effects"][0]["after"] == {"type": "3.A", "value": "7.5"}
    api.post("expert-inputs", 409, input="spread", security="SHARE", date="2025-06-18", value="1", reason="Why")

    record = approved(share, Input.VALUE, date(2025, 6, 2))
    assert api.get(f"expert-inputs/{record.pk}")["standing"] == {"force": "in_force", "last_day": None}
    ending = api.post(f"expert-inputs/{record.pk}/end", until="2025-07-01", reason="Sold")
    assert (ending["status"], ending["standing"], ending["until"]) == ("draft", None, "2025-07-01")


INPUTS = """security,date,input,value,observable,entity,indicator,year,source
BOND,2025-06-02,spread,250.5,yes,,,,
BOND,2025-06-02,group,II,,,,,
,2025-06-02,impairment,,,CO,,,
,2025-06-02,forecast,4.5,,,CPI,2026,
SHARE,2025-06-02,conversion,2,,,,,OTHER
"""


def test_a_fractional_year_is_refused(bond, tmp_path):
    file = tmp_path / "expert_inputs.csv"
    file.write_text(INPUTS.replace("2026", "2026.5"))
    with pytest.raises(CommandError, match="whole number"):
        call_command("load", file)


def test_an_upload_makes_drafts_once(bond, analyst):
    for _again in range(2):
        file = SimpleUploadedFile("expert_inputs.csv", INPUTS.encode())
        runner.run(uploads.begin([file], analyst, dry_run=False).job_id)
    assert list(Proposal.objects.filter(kind="expert_input").values_list("status", flat=True)) == ["draft"] * 5


@pytest.mark.parametrize(
    ("table", "text", "model"),
    [("expert_inputs", INPUTS, ExpertInput), ("appraisals", "security,date,value\nBOND,2025-06-02,250.5\n", Appraisal)],
)
def test_the_command_line_loads_as_approved_and_its_export_loads_back(bond, tmp_path, table, text, model):
    file = tmp_path / f"{table}.csv"
    file.write_text(text)
    call_command("load", file)
    call_command("load", file)
    call_command("export", table, "--output", file)
    call_command("load", file)

    assert model.objects.standing().count() == model.objects.count() == text.count("\n") - 1
    assert model.objects.filter(value=Decimal("250.5")).exists()


def test_an_input_whose_place_is_taken_is_barred_before_the_decision(share, accountant):
    draft = expert_inputs.draft(
        ExpertInput(input="value", security=share, date=TODAY, value=9, reason="Why"), accountant
    )
    proposal = workflow.submit(draft.proposal, accountant).proposal
    assert not bars_of([proposal])
    approved(share, Input.VALUE, TODAY)
    assert "Another value was approved" in bars_of([proposal])[proposal.pk]


def test_a_correction_is_marked_and_warned_of_when_it_moves(share, accountant, client):
    correction = expert_inputs.correct(approved(share, Input.VALUE, TODAY), accountant, "A slip")
    client.force_login(accountant)
    assert "Correction under way" in client.get(admin_url(ExpertInput)).text
    assert not expert_inputs.warnings(correction.proposal)
    expert_inputs.amend(correction, accountant, {"date": date(2025, 6, 17)})
    assert "another date or subject" in expert_inputs.warnings(correction.proposal)[0]
