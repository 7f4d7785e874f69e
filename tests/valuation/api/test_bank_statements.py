import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.api import ROOT, Api
from tests.cast import employee
from tests.shared import once_for_the_module
from tests.valuation.bank import MAIN, SECOND, Paid, balances, document, exchange, statement_text
from tests.valuation.fund import DAY, FIRST, load_fund, operate
from valuation.models import BankStatement, Operation

IN = Paid(DAY, 50)
TEXT = statement_text(DAY, DAY, 0, IN)


@once_for_the_module
def fund():
    load_fund()


@pytest.fixture
def api(accountant):
    return Api(accountant)


def send(api, path, text, **fields):
    file = SimpleUploadedFile("kl_to_1c.txt", text.encode("cp1251"))
    return api.http.post(f"{ROOT}{path}/", {"file": file, **fields}, format="multipart")


def enter_first(api, text):
    pk = send(api, "bank-statements/upload", text).json()[0]["statement"]["id"]
    (row,) = api.get(f"bank-statements/{pk}/review")["rows"]
    choice = {"payment": row["payment"]["id"], "option": "enter:contribution", "remember": True}
    return api.post(f"bank-statements/{pk}/post-payments", choices=[choice])


def download(user, operation):
    api = Api(user)
    (found,) = api.get(f"operations/{operation.pk}/documents")
    response = api.http.get(f"{ROOT}operations/{operation.pk}/document/", {"load": found["load"]})
    assert found["may_download"] == (response.status_code == 200)
    return response.getvalue().decode("cp1251") if found["may_download"] else response.status_code


def test_a_statement_goes_from_upload_to_the_books(api):
    assert MAIN in send(api, "bank-statements/upload", TEXT).json()["detail"]
    api.post("bank-accounts", number=MAIN, portfolio="NORTH")
    review = enter_first(api, TEXT)
    assert (review["difference"], review["rows"][0]["movement"]["reference"]) == ("0", "BANK-20240314-1")
    assert [each["type"] for each in api.all("payment-rules")] == ["contribution"]
    assert [each["is_new"] for each in send(api, "bank-statements/upload", TEXT).json()] == [False]
    assert download(employee("north", "УК «Север»"), Operation.objects.get()) == TEXT

    path = f"bank-statements/{BankStatement.objects.get().pk}"
    undone = api.post(f"{path}/undo", payment=review["rows"][0]["payment"]["id"], change_reason="Wrong")
    assert undone["rows"][0]["suggestion"]["proposed"] == "link:on_date:BANK-20240314-1"
    api.delete(path, change_reason="Wrong")
    assert not BankStatement.objects.exists()


def test_a_manager_gets_no_file_that_has_another_portfolio(api, depository):
    api.post("bank-accounts", number=MAIN, portfolio="NORTH")
    api.post("bank-accounts", number=SECOND, portfolio="SOUTH")
    text = exchange(balances(MAIN, DAY, DAY, 0, [IN]), balances(SECOND, DAY, DAY, 9, []), document(MAIN, IN))
    enter_first(api, text)
    operation = Operation.objects.get()
    assert (download(employee("north", "УК «Север»"), operation), download(depository, operation)) == (403, text)
    Api(employee("south", "УК «Юг»")).get(f"operations/{operation.pk}/documents", expect=404)


def test_an_operation_leads_to_the_file_that_brought_it(api):
    assert "contribution" in download(employee("north", "УК «Север»"), operate("NORTH", FIRST, "contribution", 1))


def test_a_typed_operation_names_or_attaches_its_document_which_a_replacement_inherits(api):
    pk = api.post("operations", portfolio="NORTH", reference="1", type="fee", date=str(DAY), amount="5")["id"]
    api.post(f"operations/{pk}/attach", expect=409)
    (named,) = api.post(f"operations/{pk}/attach", title="Акт № 5")
    assert (named["title"], named["load"]) == ("Акт № 5", None)
    api.post(f"operations/{pk}/detach", attachment=named["attachment"], change_reason="Wrong")
    send(api, f"operations/{pk}/attach", "Акт № 6")
    new = api.post(f"operations/{pk}/replace", amount="6", change_reason="Corrected")["id"]
    assert download(employee("north", "УК «Север»"), Operation.objects.get(pk=new)) == "Акт № 6"
