"""Keeping the books: what is refused, what draws a warning, and what an approved NAV locks."""

from datetime import date
from decimal import Decimal

import psycopg
import pytest
from django.db import DatabaseError, connection, transaction

from approvals import services as workflow
from approvals.models.enums import Verdict
from approvals.services.decisions import DecisionData, check_facts
from core.admin import admin_url
from core.validation.errors import Refused
from tests.admin import queries_of
from tests.api import Api
from tests.cast import employee
from tests.files import load_texts, places
from tests.shared import once_for_the_module
from tests.valuation.fund import DAY, FIRST, NEXT, load_fund, operate, struck
from valuation.engine.nav.operation_types import OperationType
from valuation.models import Operation, Portfolio
from valuation.presentation.nav.operation_warnings import warnings_of
from valuation.selectors.nav.operation_checks import constrained_field
from valuation.selectors.nav.operation_fields import INPUT_FIELDS, fields_of
from valuation.selectors.nav.operation_locks import navs_using
from valuation.services.nav import navs, operations

pytestmark = pytest.mark.django_db

HEAD = "id,portfolio,date,type,amount,security,quantity,due,paid,rate,measure,deposit,currency\n"
TERM = {"due": "2024-06-03", "rate": 10}


def upload(*rows):
    return load_texts(operations=HEAD + "".join(row + "," * (12 - row.count(",")) + "\n" for row in rows))


@once_for_the_module
def funded():
    load_fund()
    operate("NORTH", FIRST, "contribution", 1000, id="IN")


@pytest.fixture
def north():
    return Portfolio.objects.get(code="NORTH")


@pytest.fixture
def fee(north):
    return operate("NORTH", FIRST, "fee", 100, id="FEE")


@pytest.fixture
def submit(north, accountant):
    return lambda: workflow.submit(navs.strike_day(DAY, accountant, [north])[0].proposal, accountant)


@pytest.fixture
def approved(fee, submit, approver):
    submission = submit()
    workflow.decide(submission, approver, DecisionData(Verdict.APPROVE))
    return submission.proposal.nav


def test_the_database_and_the_services_lock_the_same_things(fee, approved, accountant):
    stored = Operation.objects.filter(pk=fee.pk)
    for changes in ({"amount": 1}, {"date": NEXT}, {"paid": DAY}, {"reference": "OTHER"}):
        with pytest.raises(DatabaseError, match="operation FEE is in an approved NAV"), transaction.atomic():
            stored.update(**changes)
        with pytest.raises(Refused, match=r"FEE.*reverse and replace"):
            operations.amend(fee, accountant, changes, "A slip")
    with pytest.raises(Refused, match="reverse and replace"):
        operations.delete(fee, accountant, "A slip")

    operations.record_payment(fee, accountant, NEXT)
    operations.reverse(fee, accountant, "Never owed")

    assert struck("NORTH").result.nav == 1000
    assert list(navs_using(stored.get())) == [approved]
    with pytest.raises(DatabaseError, match="FEE is reversed"), transaction.atomic():
        stored.update(reversed_at=None)


def test_an_operation_that_the_nav_never_saw_stays_editable(submit, accountant, approver):
    submission = submit()
    missed = operate("NORTH", FIRST, "fee", 5)
    workflow.decide(submission, approver, DecisionData(Verdict.APPROVE, knows_facts_changed=True))
    late = operate("NORTH", FIRST, "fee", 7)

    assert operations.amend(missed, accountant, {"amount": Decimal(6)}, "A slip").amount == 6
    operations.delete(late, accountant, "Twice")
    assert not navs_using(missed)


def test_an_edit_waits_for_an_approval_that_has_checked_its_facts(submit):
    submission = submit()
    modes = "SELECT mode, classid, objid FROM pg_locks WHERE locktype = 'advisory' AND pid = %s"
    with psycopg.connect(**connection.get_connection_params()) as other:
        before = set(other.execute(modes, [connection.connection.info.backend_pid]))
        check_facts(submission, Verdict.APPROVE, knows_changed=False)
        [(mode, *key)] = set(other.execute(modes, [connection.connection.info.backend_pid])) - before
        other.execute("SET lock_timeout = 50")
        with pytest.raises(psycopg.errors.LockNotAvailable):
            other.execute(
                "INSERT INTO valuation_operation (portfolio_id, reference) VALUES (1, 'RACE')",
            )
    assert mode == "ExclusiveLock"
    assert ("ShareLock", *key) in before


def test_a_file_records_a_later_payment_and_nothing_else(fee, approved):
    [fault] = upload(f"FEE,NORTH,{FIRST},fee,101").faults
    assert (fault.row, fault.column) == (2, "amount")
    assert "FEE" in fault.message
    assert places(upload(f"FEE,NORTH,{FIRST},fee,100,,,,{DAY}").faults) == [(2, "paid", str(DAY))]

    assert upload(f"FEE,NORTH,{FIRST},fee,100,,,,{NEXT}").saved
    assert Operation.objects.get(pk=fee.pk).paid == NEXT


def test_a_file_neither_revives_a_reversed_operation_nor_undoes_its_replacement(fee, approved, accountant):
    new = operations.replace(fee, accountant, {"amount": Decimal(90)}, "The invoice says 90")

    assert "was reversed" in upload(f"FEE,NORTH,{FIRST},fee,100").warnings[0].message
    assert upload(f"FEE,NORTH,{FIRST},fee,100,,,,{NEXT}").faults
    assert upload(f"FEE,NORTH,{FIRST},fee,90,,,,{NEXT}").saved
    assert struck("NORTH").result.nav == 910

    operations.reverse(new, accountant, "Never owed")
    assert upload(f"FEE,NORTH,{FIRST},fee,100").saved
    assert upload(f"FEE,NORTH,{FIRST},fee,80").faults
    assert struck("NORTH").result.nav == 1000


def test_faults_name_their_row_and_column(north):
    report = upload(
        f"A,NORTH,{DAY},contribution,5,,,,,7",
        f"B,NORTH,{DAY},deposit_interest,5,,,,,,,NONE",
        f"C,NORTH,{DAY},buy,5,SHARE,1,,,,amortised_cost",
        f"D,NORTH,{DAY},buy,5,BOND,1,,,,amortised_cost,,USD",
        f"E,NORTH,{DAY},deposit_interest,5,,,,,,,F",
        f"F,NORTH,{FIRST},deposit,5,,,2024-06-03,,10",
    )
    assert [(each.row, each.column) for each in report.faults] == [
        *((2, "rate"), (3, "deposit"), (4, "measure"), (5, "currency"))
    ]
    assert upload(f"A,NORTH,{DAY},fee,5", f"A,NORTH,{DAY},fee,6").faults[0].row == 3
    assert Operation.objects.count() == 1


def test_the_unlikely_is_loaded_with_a_warning(north):
    report = upload(
        "A,NORTH,2024-03-02,contribution,5",
        f"B,NORTH,{FIRST},deposit,500,,,2024-06-03,{NEXT},10",
        f"C,NORTH,{FIRST},buy,400,SHARE,2",
        f"D,NORTH,{DAY},sell,400,SHARE,3",
        f"E,NORTH,{FIRST},fee,600,,,,{DAY}",
        f"E,NORTH,{FIRST},fee,600,,,,{DAY}",
    )
    said = {(each.row, each.column): each.message for each in report.warnings}

    assert report.saved
    assert said.keys() == {(2, "date"), (3, "paid"), (5, "quantity"), (6, "amount"), (7, "id")}
    assert said[5, "quantity"].endswith("SHARE was sold than was held, by 1.")
    assert "overdrawn by 95" in said[6, "amount"]


def test_selling_a_property_that_is_not_held_draws_a_warning():
    operate("SOUTH", FIRST, "property_buy", 5, property="OFFICE")
    sale = operate("NORTH", DAY, "property_sell", 5, property="OFFICE")
    [warning] = warnings_of([sale])
    assert (warning.field, "OFFICE is sold, but" in warning.message) == ("estate", True)

    operate("NORTH", NEXT, "property_buy", 5, property="OFFICE", registered=DAY)
    assert not list(warnings_of([sale]))


def test_a_form_shows_each_fault_beside_its_field(north, accountant, client):
    client.force_login(accountant)
    data = {"portfolio": north.pk, "reference": "NEW", "date": DAY, "amount": 5, "currency": "RUB"}
    for kind, typed, faulty in (
        ("deposit", {"reference": "IN", "rate": 5, "due": FIRST, "paid": FIRST}, {"reference", "due", "paid"}),
        ("transfer", {"currency": "R"}, {"currency", "to_account"}),
        ("deposit_interest", {"deposit": "NONE"}, {"deposit"}),
    ):
        assert client.post(admin_url(Operation, "add", type=kind), data | typed).context["form"].errors.keys() == faulty
    assert Operation.objects.count() == 1
    assert {constrained_field(each.name) for each in Operation._meta.constraints} <= set(INPUT_FIELDS)


def test_a_property_may_go_by_its_cadastral_number(db):
    assert load_texts(properties="Кадастровый номер;Адрес\n78:31:0001234:56;Невский, 1\n").saved


def test_a_deposit_stays_while_interest_names_it(north, accountant):
    deposit = operate("NORTH", FIRST, "deposit", 500, id="DEP", interest_months=1, **TERM)
    operate("NORTH", date(2024, 3, 26), "deposit_interest", 4, deposit="DEP")

    for remove in (operations.delete, operations.reverse):
        with pytest.raises(Refused, match="must stay"):
            remove(deposit, accountant, "A slip")
    assert operations.replace(deposit, accountant, {"rate": Decimal(11)}, "A slip").replaces == deposit


def test_a_form_asks_for_its_types_fields_and_warns_before_saving(north, accountant, client):
    client.force_login(accountant)
    for kind in OperationType:
        fields = client.get(admin_url(Operation, "add", type=kind)).context["form"].fields
        assert {*fields, "measure"} == {*fields_of(kind), "measure"}
    url = admin_url(Operation, "add", type="withdrawal")
    data = {"portfolio": north.pk, "reference": "OUT", "date": DAY, "amount": "1 500", "currency": "RUB"}

    assert "amount" in client.post(url, data | {"amount": "-1"}).context["form"].errors
    assert "already has" in client.post(url, data | {"reference": "IN"}).text
    [warning] = client.post(url, data).wsgi_request.warnings
    assert Operation.objects.count() == 1
    assert "overdrawn by 500" in client.post(url, data | {"warning_seen": warning}, follow=True).text
    assert Operation.objects.get(reference="OUT").history.get().history_user == accountant


def test_every_type_is_offered_and_a_deposit_is_repaid_rather_than_paid(north, accountant, client):
    client.force_login(accountant)
    groups = client.get(admin_url(Operation, "add")).context["form"].fields["type"].choices
    assert sorted(kind for _name, types in groups for kind, _label in types) == sorted(OperationType)
    page = client.get(admin_url(operate("NORTH", FIRST, "deposit", 10, rate=5, due=NEXT))).text
    assert ("Not repaid yet" in page, "Not paid yet" in page) == (True, False)


def test_an_accountant_pays_and_replaces_in_the_admin(fee, approved, north, accountant, client):
    client.force_login(accountant)
    queries = queries_of(client, admin_url(Operation))
    assert admin_url(approved) in client.get(admin_url(fee)).text
    assert list(client.post(admin_url(fee, "pay"), {"paid": DAY}).context["form"].errors) == ["paid"]
    assert client.post(admin_url(fee, "pay"), {"paid": NEXT}).status_code == 302

    data = {"portfolio": north.pk, "reference": "FEE", "date": FIRST, "amount": 90, "currency": "RUB"}
    page = client.post(admin_url(fee, "replace"), data | {"change_reason": "The invoice"}, follow=True)

    assert page.context["object"].replaces == fee
    assert page.context["behind"] == approved
    assert "still count this operation" in client.get(admin_url(fee)).text
    assert queries_of(client, admin_url(Operation)) == queries


def test_the_api_goes_through_the_same_services(fee, approved, accountant):
    api, path = Api(accountant), f"operations/{fee.pk}"
    out = api.post("operations", portfolio="NORTH", reference="OUT", date=str(DAY), type="withdrawal", amount="5000")

    assert [each["field"] for each in api.get(f"operations/{out['id']}/warnings")] == ["amount"]
    assert (out["first_nav"], api.get(path)["first_nav"]) == (None, approved.pk)
    api.delete(f"operations/{out['id']}", change_reason="A slip")
    api.patch(path, 409, amount="90", change_reason="A slip")
    assert api.post(f"{path}/pay", paid=str(NEXT))["paid"] == str(NEXT)
    assert api.post(f"{path}/replace", amount="90", change_reason="A slip")["replaces"] == fee.pk
    api.post(f"{path}/reverse", 409, change_reason="Again")


def test_a_manager_sees_only_its_own(fee, client):
    south = employee("south", "УК «Юг»")
    own = operate("SOUTH", FIRST, "contribution", 1, id="OURS")
    client.force_login(south)

    assert [each["id"] for each in Api(south).all("operations")] == [own.pk]
    Api(south).get(f"operations/{fee.pk}/history", 404)
    assert [client.get(admin_url(each)).status_code for each in (own, fee)] == [200, 404]
    assert client.get(admin_url(own, "edit")).status_code == 403
    for url in (admin_url(Operation), admin_url(Operation, "changes")):
        text = client.get(url).text
        assert "OURS" in text
        assert "FEE" not in text
        assert "Север" not in text
