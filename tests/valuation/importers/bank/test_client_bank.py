from datetime import date
from decimal import Decimal

import pytest

from core.importers import Source, load
from core.validation.errors import Refused
from tests.valuation.bank import MAIN, SECOND, THEIRS, Paid, balances, document, exchange, source, statement_text
from valuation.engine.bank.statements import Payment
from valuation.importers.bank.client_bank import read_statements

DAY, NEXT = date(2024, 3, 14), date(2024, 3, 15)
IN, OUT = Paid(DAY, "500.25", name="ООО Ёлочка"), Paid(NEXT, "-100", number="2")
TEXT = statement_text(DAY, NEXT, 1000, IN, OUT)


@pytest.mark.parametrize("encoding", ["cp1251", "cp866", "utf-8", "utf-8-sig", "utf-16"])
def test_a_statement_reads_alike_in_any_encoding(encoding):
    (statement,) = read_statements(source(TEXT, encoding))
    assert (statement.number, statement.closing, statement.spent) == (MAIN, Decimal("1400.25"), 100)
    named = "ООО Ёлочка", "7801000017", THEIRS, "Оплата по договору"
    assert statement.payments[0] == Payment(DAY, Decimal("500.25"), "Платежное поручение", "1", *named)


@pytest.mark.parametrize(
    ("old", "new", "why"),
    [
        ("Сумма=500.25", "Сумма=500.26", "row 9: ВсегоПоступило=500.25: The documents of account .* give 500.26"),
        ("Сумма=100.00", "Сумма=10.00", "ВсегоСписано"),
        ("КонечныйОстаток=1400.25", "КонечныйОстаток=1400", "give 1,400.25"),
        ("КонечныйОстаток=1400.25\n", "", "lacks “КонечныйОстаток”"),
        ("Сумма=100.00", "Сумма=1e2", "not a sum of money"),
        ("Сумма=100.00", "Сумма=-100.00", "above zero"),
        ("Сумма=100.00", "Сумма=100.00\nСумма=1", "twice"),
        ("ДатаСписано=15.03.2024", "ДатаСписано=31.02.2024", "not a date"),
        ("ДатаСписано=15.03.2024", "ДатаСписано=", "does not say"),
        ("КонецДокумента\n", "", "lacks “КонецДокумента”"),
        ("1CClientBankExchange", "date,amount", "not a 1CClientBankExchange file"),
    ],
)
def test_a_damaged_statement_is_refused(old, new, why):
    with pytest.raises(Refused, match=why):
        read_statements(source(TEXT.replace(old, new, 1)))


def test_a_statement_cut_off_anywhere_is_refused():
    content = TEXT.rstrip().encode()
    for length in range(len(content)):
        with pytest.raises(Refused):
            read_statements(Source.of_bytes("cut.txt", content[:length]))


def test_payment_orders_without_balances_are_no_statement():
    with pytest.raises(Refused, match="no balances"):
        read_statements(source(exchange(document(MAIN, OUT))))


def test_the_days_of_an_account_are_joined_if_their_balances_follow_on():
    def by_days(second_opening):
        days = balances(MAIN, NEXT, NEXT, second_opening, [OUT]), balances(MAIN, DAY, DAY, 1000, [IN])
        return read_statements(source(exchange(*days, document(MAIN, IN), document(MAIN, OUT))))

    assert by_days("1500.25") == read_statements(source(TEXT))
    with pytest.raises(Refused, match="do not follow on"):
        by_days("1500")


@pytest.mark.parametrize("copies", [1, 2])
def test_a_transfer_between_two_accounts_of_a_file_is_one_payment_of_each(copies):
    out = Paid(DAY, -70, account=SECOND)
    both = document(MAIN, out).replace("ДатаСписано", "ДатаПоступило=14.03.2024\nДатаСписано")
    text = exchange(balances(MAIN, DAY, DAY, 100, [out]), balances(SECOND, DAY, DAY, 0, [Paid(DAY, 70)]), both * copies)
    assert [[each.amount for each in one.payments] for one in read_statements(source(text))] == [[-70], [70]]


@pytest.mark.django_db
def test_load_says_where_a_statement_goes():
    (fault,) = load([source(TEXT)], None).faults
    assert "“Bank statements”" in fault.message
