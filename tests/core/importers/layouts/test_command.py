import io
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command

from core.models import Load, SavedLayout
from freefloat.models import Holding
from market.models import Quote, Rating
from tests.core.importers.layouts.files import HEADINGS, TRADES, load_fund, with_column
from tests.files import load_texts, workbook
from valuation.models import Operation

pytestmark = pytest.mark.django_db

MAPS = [f"--map={heading}={column}" for heading, column in HEADINGS.items()]
TRADING = ["--table=operations", *MAPS, "--set=portfolio=P1", "--word=type:В портфель=buy"]


@pytest.fixture
def run(tmp_path, settings):
    settings.MEDIA_ROOT = tmp_path
    load_fund()

    def load(content, *options):
        path = tmp_path / "sent.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content.open().read())
        call_command("load", str(path), *options, stdout=(said := io.StringIO()))
        return said.getvalue()

    return load


def trades():
    return list(Operation.objects.order_by("pk").values_list("portfolio__code", "reference", "type", "amount"))


def test_headings_are_pointed_words_translated_and_the_rest_filled_in(run):
    run(TRADES, *TRADING)

    assert trades() == [("P1", "T-1", "buy", 1500), ("P1", "T-2", "buy", Decimal("610.5"))]
    assert Load.objects.latest("pk").layout["values"] == {"portfolio": "P1"}


def test_a_heading_may_hold_an_equals_sign_a_line_break_or_a_unit(run):
    text = 'Тикер;"День\nторгов";Цена=закрытие;Оборот за день, руб.\nYARD;02.06.2025;101,5;2000\n'

    run(text, "--table=quotes", "--map=день торгов=date", "--map=Цена=закрытие=close", "--map=Оборот за день=turnover")

    assert list(Quote.objects.values_list("close", "turnover")) == [(Decimal("101.5"), 2000)]


def test_a_pointed_heading_wins_over_one_that_usually_means_the_column(run):
    text = "Эмитент;Рейтинг;Дата;Обновлён\nYARD;AA-.ru;01.07.2025;14.05.2025\n"

    said = run(text, "--table=ratings", "--map=Обновлён=from", "--set=agency=nkr")

    assert str(Rating.objects.get().valid_from) == "2025-05-14"
    assert "column “Дата”: The table has no such column" in said


def test_a_register_takes_its_security_and_date_either_way(run):
    load_texts(issued="security,from,issued\nYARD,2020-01-01,1000\n")
    options = ["--table=registers", "--map=Кто=holder", "--map=Сколько=shares", "--set=security=YARD"]

    run("Кто;Сколько\nВера Лугова;600\n", *options, "--date=2025-06-30")

    assert Holding.objects.get().shares == 600
    with pytest.raises(CommandError, match="“date” is given twice"):
        run("Кто;Сколько\nВера Лугова;600\n", *options, "--date=2025-06-30", "--set=date=2025-07-31")


@pytest.mark.parametrize(
    ("text", "options", "said"),
    [
        (TRADES, [*TRADING, "--map=Оплата=paid"], "There is no heading “Оплата”. Row 3 has: “Сделка №”"),
        (with_column("Итог", 1), [*TRADING, "--map=Итог=amount"], "Both “К оплате” and “Итог”"),
        (TRADES, [*TRADING, "--map=День=paid"], "“День” is given twice"),
        (with_column("День", "04.06.2025"), TRADING, "Name one of them: “День #2”, “День #7”"),
        (TRADES, [*TRADING, "--set=colour=red"], "has no column “colour”"),
        (TRADES, [*TRADING, "--set=currency="], "Give a value"),
        (TRADES, [*TRADING, "--set=paid=soon"], "paid “soon”"),
        (TRADES, [*TRADING, "--map=День"], "write it as --map HEADING=column"),
        (TRADES, [*TRADING, "--word=В портфель=buy"], "write it as --word"),
        (with_column("Валюта", "USD"), [*TRADING, "--set=currency=RUB"], "row 4, column “Валюта”, value “USD”"),
        (TRADES, TRADING[:-1], "column “Направление”, value “В портфель”"),
        (TRADES, ["--table=operations", *MAPS], "also needs these columns: portfolio"),
        (TRADES, MAPS, "Name the table"),
        (TRADES, ["--table=deals"], "There is no table “deals”"),
        (TRADES, ["--layout=Broker"], "There is no layout “Broker”"),
        (TRADES, [*TRADING, "--skip-unknown"], "may be left out"),
        (TRADES, [*TRADING, "--sheet=June"], "There is no sheet “June”"),
        (TRADES.replace("Отчёт о сделках", "Сделки, тыс. руб."), TRADING, "тыс. руб."),
    ],
)
def test_a_doubtful_request_is_refused_with_its_cause(run, text, options, said):
    with pytest.raises(CommandError) as refusal:
        run(text, *options)

    assert said in str(refusal.value)
    assert not trades()


def test_a_repeated_heading_is_named_by_its_place(run):
    options = [each for each in TRADING if "День" not in each]

    run(with_column("День", "04.06.2025"), *options, "--map=День #2=date", "--map=#7=paid")

    assert [str(day) for day in Operation.objects.values_list("date", "paid").earliest("pk")] == [
        "2025-06-02",
        "2025-06-04",
    ]


def test_only_the_sheets_with_the_headings_are_read(run):
    rows = [line.split(";") for line in TRADES.splitlines()]

    said = run(workbook(Cover=[["Брокер", "Пример"]], Trades=rows), *TRADING)

    assert len(trades()) == 2
    assert "[Cover]: There is no heading" in said


@pytest.mark.parametrize("heading", ["Комиссия депозитария", "Налог, руб.", "Stamp duty", "Exchange fee"])
def test_an_unread_column_of_money_needs_confirming(run, heading):
    text = with_column(heading, "12,50")
    with pytest.raises(CommandError, match=f"column “{heading}”: This column holds money"):
        run(text, *TRADING)

    assert "left unread on purpose" in run(text, *TRADING, f"--unread={heading}")
    assert len(trades()) == 2


def test_money_beside_the_usual_headings_needs_confirming_unless_it_is_nil(run):
    text = "id,portfolio,date,type,amount,duty\nC-1,P1,2025-06-02,contribution,100,{}\n"
    with pytest.raises(CommandError, match="This column holds money"):
        run(text.format("1.5"))

    run(text.format("0.00"))
    run(text.format("1.5"), "--unread=duty")

    assert len(trades()) == 1


def test_a_saved_layout_reads_the_next_file_but_asks_again_for_its_portfolio(run):
    run(TRADES, *TRADING, "--set=currency=RUB", "--save-layout=Broker")
    with pytest.raises(CommandError, match="“Broker” needs a value with each file for: portfolio"):
        run(TRADES)

    said = run(TRADES, "--layout=broker", "--set=portfolio=P2")

    assert "Read by the layout “Broker”, version 1. portfolio: P2. currency: RUB." in said
    assert [trade[0] for trade in trades()] == ["P1", "P1", "P2", "P2"]


def test_a_layout_is_saved_only_with_a_file_that_loads(run):
    run(TRADES, *TRADING, "--save-layout=Broker", "--dry-run")
    with pytest.raises(CommandError, match="Сбор"):
        run(with_column("Сбор", 5), *TRADING, "--save-layout=Broker")

    assert not SavedLayout.objects.exists()


def test_a_layout_states_the_scale_and_the_file_must_agree(run):
    options = [each.replace("К оплате", "К оплате, тыс. руб.") for each in TRADING]
    text = TRADES.replace("К оплате", "К оплате, тыс. руб.")
    for scale in ([], ["--scale=amount=1000000"]):
        with pytest.raises(CommandError, match="К оплате"):
            run(text, *options, *scale)

    run(text, *options, "--scale=amount=1000")

    assert [trade[3] for trade in trades()] == [1_500_000, 610_500]


def test_an_agencys_list_gives_the_ratings_of_those_on_record(run):
    load_texts(entities="code,name,kind,inn\nMILL,Мельница,company,0274000002\n")
    rows = [
        ["Эмитент", "ИНН", "Рейтинг", "Дата рейтинга"],
        ['АО "МЕЛЬНИЦА-ЮГ"', 274000002, "ruA", "01.07.2025"],
        ['ПАО "СЕВЕРНАЯ ВЕРФЬ"', "", "ruBBB", "02.07.2025"],
        ["Мельница", 7700000009, "ruB", "03.07.2025"],
    ]
    options = ["--table=ratings", "--map=Дата рейтинга=from", "--set=agency=expert_ra"]
    with pytest.raises(CommandError, match="row 4, column “Эмитент”"):
        run(workbook(List=rows), *options)

    said = run(workbook(List=rows), *options, "--skip-unknown")

    assert dict(Rating.objects.values_list("entity__code", "rating")) == {"MILL": "ruA", "YARD": "ruBBB"}
    assert "not on record: 1 (Мельница)" in said


def test_a_price_list_of_the_whole_market_gives_the_prices_of_what_is_on_record(run):
    text = "security,date,close\nOTHER,2025-06-02,7\nYARD,2025-06-02,101\nOTHER,2025-06-03,8\n"

    assert "not on record: 2 (OTHER)" in run(text, "--table=quotes", "--skip-unknown")
    assert Quote.objects.get().close == 101


def test_a_usual_heading_with_a_scale_is_not_passed_over(run):
    text = "День;Последняя;Оборот, тыс. руб.\n02.06.2025;101,5;2,5\n"
    options = ["--table=quotes", "--map=День=date", "--map=Последняя=close", "--set=security=YARD"]
    with pytest.raises(CommandError, match="Оборот"):
        run(text, *options)

    run(text, *options, "--scale=turnover=1000")

    assert Quote.objects.values_list("security__code", "close", "turnover").get() == ("YARD", Decimal("101.5"), 2500)


def test_a_register_with_a_column_for_each_year_is_read_for_the_date_that_is_set(run):
    load_texts(issued="security,from,issued\nYARD,2020-01-01,1000\n")
    text = "Акционер;Количество акций на 31.12.2023;Количество акций на 31.12.2024\nВера Лугова;500;600\n"

    run(text, "--table=registers", "--set=security=YARD", "--set=date=2024-12-31")

    assert Holding.objects.get().shares == 600
