"""Choosing a layout in each kind of upload, and reading the next file by it."""

from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from playwright.sync_api import expect

from core.admin import admin_url
from core.importers.layouts import saved
from core.jobs import runner
from core.models import Job, Load, SavedLayout
from freefloat.models import Holding, Register
from market.models import Security
from tests.cast import employee, entrust
from tests.core.importers.layouts.files import BROKER, TRADES, load_fund, with_column
from tests.files import load_texts, workbook
from tests.keyboard import Keyboard
from valuation.models import Operation, Portfolio, Reconciliation

pytestmark = pytest.mark.django_db

OWN_TRADES = with_column("Счёт клиента", "P1")
STATEMENT = "Раздел;Оценка на конец дня\nДеньги на р/с;1 000,50\n"


@pytest.fixture(autouse=True)
def fund(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    load_fund()


class Visitor:
    """A browser with no scripts: it sends a page's form back with some answers changed, named by their labels."""

    def __init__(self, client, person):
        self.client = client
        client.force_login(person)

    def post(self, url, **data):
        self.page = self.client.post(url, data)
        for job in Job.objects.filter(finished_at=None):
            runner.run(job.pk)
        if self.page.status_code == 302:
            self.page = self.client.get(self.page.url, follow=True)
        return self.page.text

    def send(self, text, url=None, field="chosen", **data):
        file = SimpleUploadedFile("trades 2025-06.csv", text.encode())
        return self.post(url or admin_url(Load, "upload"), **data, **{field: file})

    def choose(self):
        self.page = self.client.get(self.page.context["sheets"][0]["url"])
        return self.page.text

    @property
    def answers(self):
        return {field.label: field.value() for field in self.page.context["form"]}

    def answer(self, answers=(), **data):
        form = self.page.context["form"]
        data |= {field.name: dict(answers).get(field.label, field.value() or "") for field in form}
        return self.post(self.page.wsgi_request.get_full_path(), **data)

    def confirm(self):
        return self.post(self.page.wsgi_request.path)


@pytest.fixture
def visitor(client, accountant):
    return Visitor(client, accountant)


def save_broker(actor, name="Broker", **changes):
    layout = BROKER.overlaid(type(BROKER)(columns={"Счёт клиента": "portfolio"}, **changes))
    return saved.save_layout(type(layout)(**layout.as_data() | {"values": changes.get("values", {})}), name, actor, "")


def test_an_unfamiliar_file_opens_with_its_rows_and_suggestions(visitor):
    page = visitor.send(TRADES.replace("В портфель", "Покупка ЦБ"))

    expected = {
        "Table": "operations",
        "Row of headings": "3",
        "Сделка №": "trade_number",
        "День": "date",
        "Направление": "type",
    }
    expected |= {"Инструмент": "security", "Штук": "quantity", "К оплате": "amount", "Покупка ЦБ": "buy"}
    assert expected.items() <= visitor.answers.items()
    assert "Suggested: check it" in page
    assert "610,50" in page


def test_a_header_of_two_rows_is_mapped_as_one(visitor):
    def write(book, sheet):
        for at, heading in enumerate(["Сделка №", "Счёт клиента", "День", "Направление", "Инструмент"]):
            sheet.merge_range(0, at, 1, at, heading)
        sheet.merge_range(0, 5, 0, 6, "Исполнено")
        sheet.write_row(1, 5, ["штук", "к оплате"])
        sheet.write_row(2, 0, ["T-1", "P1", "02.06.2025", "Покупка", "YARD", 10, 1500])

    file = SimpleUploadedFile("trades.xlsx", workbook(Trades=write).open().read())
    visitor.post(admin_url(Load, "upload"), chosen=file)
    visitor.answer({"Исполнено штук": "quantity", "Исполнено к оплате": "amount"}, preview="")
    visitor.answer()
    visitor.confirm()

    assert Operation.objects.values_list("quantity", "amount").get() == (10, 1500)


def test_a_portfolio_is_asked_with_each_file_and_a_currency_is_kept(visitor):
    visitor.send(TRADES)
    visitor.answer({"Portfolio": "P1", "Currency": "RUB", "В портфель": "buy", "Save the layout as": "Broker"})
    assert "The files are loaded" in visitor.confirm()

    assert "needs a value with each file for: portfolio" in visitor.send(TRADES.replace("T-", "U-"))
    visitor.choose()
    assert (visitor.answers["Portfolio"], visitor.answers["Currency"]) == ("", "RUB")
    visitor.answer({"Portfolio": "P2"})
    visitor.confirm()

    assert list(Operation.objects.order_by("pk").values_list("portfolio__code", flat=True)) == ["P1", "P1", "P2", "P2"]
    assert SavedLayout.objects.get().version == 1
    assert "portfolio: P2" in visitor.client.get(admin_url(Load.objects.latest("pk"))).text


def test_a_suggestion_that_was_not_on_the_page_is_shown_before_it_counts(visitor):
    visitor.send(TRADES.replace("В портфель", "Покупка ЦБ"))
    visitor.answer({"Направление": ""}, preview="")

    assert "brought new questions" in visitor.answer({"Направление": "type", "Portfolio": "P1"})
    assert not SavedLayout.objects.exists()
    assert "No faults were found" in visitor.answer()


def test_a_new_word_leads_back_to_the_page_and_joins_the_layout(visitor, accountant):
    save_broker(accountant)

    assert "value “Из портфеля”" in visitor.send(OWN_TRADES.replace("03.06.2025;В портфель", "03.06.2025;Из портфеля"))
    visitor.choose()
    assert "no answer yet: Из портфеля" in visitor.answer()
    visitor.answer({"Из портфеля": "sell"})

    layout = SavedLayout.objects.get()
    assert layout.words == {"type": {"В портфель": "buy", "Из портфеля": "sell"}}
    assert "Из портфеля" in visitor.client.get(admin_url(layout, "history")).text
    assert "Из портфеля → Sale" in visitor.client.get(admin_url(layout)).text


def test_columns_may_move_but_a_new_one_is_asked_about(visitor, accountant):
    save_broker(accountant)
    moved = "\n".join(";".join(reversed(line.split(";"))) for line in OWN_TRADES.splitlines()) + "\n"
    assert "No faults were found" in visitor.send(moved)

    assert "has not met these headings: Сбор" in visitor.send(with_column("Сбор", "1,5", OWN_TRADES))
    visitor.choose()
    assert "no answer yet: Сбор" in visitor.answer()
    assert "left unread on purpose" in visitor.answer({"Сбор": ""})

    assert "No faults were found" in visitor.send(with_column("Сбор", "2", OWN_TRADES))
    assert "No faults were found" in visitor.send(OWN_TRADES)


def test_between_two_layouts_the_person_chooses(visitor, accountant):
    save_broker(accountant)
    save_broker(accountant, "Other", values={"currency": "RUB"})

    assert "Choose one: Broker, Other" in visitor.send(OWN_TRADES)
    visitor.choose()
    visitor.answer({"Start from": "1"}, preview="")

    assert "Read by the layout “Other”, version 1. currency: RUB." in visitor.answer()


def test_what_was_previewed_is_loaded_though_the_layout_changes(visitor, accountant):
    save_broker(accountant)
    visitor.send(OWN_TRADES)
    record = SavedLayout.objects.get()
    record.words = {"type": {"В портфель": "sell"}}
    saved.store(record, accountant, "A slip")

    visitor.confirm()

    assert set(Operation.objects.values_list("type", flat=True)) == {"buy"}
    assert Load.objects.latest("pk").layout["version"] == 1


def test_a_page_opened_before_a_change_does_not_undo_it(visitor, accountant):
    save_broker(accountant)
    visitor.send(OWN_TRADES)
    visitor.choose()
    saved.store(SavedLayout.objects.get(), accountant, "Meanwhile")

    assert "Someone changed this record" in visitor.answer({"Currency": "RUB"})


def test_a_load_keeps_its_layout_when_that_is_renamed_and_deleted(visitor, accountant):
    save_broker(accountant)
    visitor.send(OWN_TRADES)
    visitor.confirm()
    record = SavedLayout.objects.get()

    assert "Old broker" in visitor.post(admin_url(record, "rename"), name="Old broker", change_reason="Replaced")
    visitor.post(admin_url(record, "delete"), change_reason="Not needed")

    assert not SavedLayout.objects.exists()
    assert "Read by the layout “Broker”, version 1." in visitor.client.get(admin_url(Load.objects.latest("pk"))).text


def test_only_its_author_chooses_how_an_upload_is_read(visitor, analyst):
    visitor.send(TRADES)
    visitor.client.force_login(analyst)

    assert visitor.client.get(visitor.page.wsgi_request.get_full_path()).status_code == 403


def test_a_register_is_mapped_on_its_own_page(client, analyst):
    load_texts(issued="security,from,issued\nYARD,2020-01-01,1000\n")
    visitor, form = Visitor(client, analyst), {"security": Security.objects.get().pk, "source": "Registrar"}
    text, url = "Кто;Сколько\nВера Лугова;600\n", admin_url(Register, "upload")
    visitor.send(text, url, "file", date="2025-06-30", **form)
    visitor.choose()
    visitor.answer({"Кто": "holder", "Сколько": "shares", "Save the layout as": "Registrar"}, preview="")
    visitor.answer()
    visitor.answer()

    assert Holding.objects.get().shares == 600
    assert "Read by the layout “Registrar”" in visitor.send(text, url, "file", date="2025-07-31", **form)


def test_a_managers_layout_reads_only_their_own_statements(client, manager, accountant):
    rival = employee("rival", "OTHER")
    first, second = Portfolio.objects.order_by("code")
    entrust(first, manager)
    entrust(second, rival)

    def send(person, portfolio, day="2025-06-30"):
        visitor, url = Visitor(client, person), admin_url(Reconciliation, "upload")
        visitor.send(STATEMENT, url, "file", portfolio=portfolio.pk, date=day, sender="manager")
        return visitor

    visitor = send(manager, first)
    visitor.choose()
    visitor.answer({"Раздел": "item", "Оценка на конец дня": "value", "Save the layout as": "Ours"}, preview="")
    visitor.answer({"Деньги на р/с": "bank_cash"})

    assert Reconciliation.objects.get().value == Decimal("1000.5")
    assert "Read by the layout “Ours”" in send(manager, first, "2025-07-01").page.text
    for person in (rival, accountant):
        assert "Nothing was loaded" in send(person, second).page.text
        assert client.get(admin_url(SavedLayout.objects.get())).status_code == 404
        assert "Ours" not in client.get(admin_url(SavedLayout, "changes")).text


@pytest.mark.sweep
@pytest.mark.browser
def test_a_file_is_mapped_once_and_the_next_loads_with_no_questions(page, sign_in, accountant):
    keys, content = Keyboard(page), page.locator("#content")
    sign_in(accountant)
    page.goto(admin_url(Load, "upload"))
    keys.upload("broker 2025-06.csv", with_column("Сбор", "1,50", OWN_TRADES))
    keys.press("Check the files")

    expect(content).to_contain_text("How to read broker 2025-06.csv")
    keys.type("Сбор", "Not read")
    keys.type("В портфель", "Purchase")
    expect(page.locator("#preview")).to_contain_text("610.5")
    expect(page.get_by_label("В портфель")).to_be_focused()
    keys.press("Continue")
    keys.press("Load the files")
    expect(content).to_contain_text("The files are loaded.")

    page.goto(admin_url(Load, "upload"))
    keys.upload("broker 2025-07.csv", with_column("Сбор", "2", OWN_TRADES).replace("T-", "U-"))
    keys.press("Check the files")
    expect(content).to_contain_text("Read by the layout “broker”, version 1.")
    keys.press("Load the files")
    expect(content).to_contain_text("The files are loaded.")
    assert Operation.objects.count() == 4
