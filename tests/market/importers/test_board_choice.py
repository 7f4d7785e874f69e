"""While a security moves to another main board, the exchange's history has a row for each."""

from itertools import permutations

import pytest
from django.db import transaction

from market.models import Quote
from tests.files import load_texts, load_yard
from tests.market.replies import compact, ledger, load_replies

pytestmark = pytest.mark.django_db

HEADER = "BOARDID|TRADEDATE|SECID|NUMTRADES|VALUE|LEGALCLOSEPRICE|MARKETPRICE2"
TRADED = "TQBR|2026-03-02|YARD|4|900|51|"


def page(*rows):
    return compact(history="\n".join([HEADER, *rows]))


def stored():
    return ledger(Quote, "trades", "turnover", "close", "market_price2")


@pytest.mark.parametrize("empty", ["TQPI|2026-03-02|YARD|0|0|40|41", "TQPI|2026-03-02|YARD|0|0||"])
@pytest.mark.parametrize("names_boards", [True, False])
def test_the_traded_row_stands_in_any_order_on_any_page_and_in_any_load(empty, names_boards):
    load_yard()
    for first, second in permutations(row if names_boards else row[4:] for row in (TRADED, empty)):
        pages = [page(first), page(second)]
        for loads in [[page(first, second)]], [pages], [pages[:1], pages[1:]]:
            with transaction.atomic():
                for replies in loads:
                    assert load_replies(
                        *(reply if names_boards else _on_a_share_page(reply) for reply in replies)
                    ).saved
                assert stored() == ["4 900 51 -"]
                transaction.set_rollback(True)


def _on_a_share_page(reply):
    return reply.replace(b'"BOARDID"', b'"SHORTNAME"')


def test_a_row_that_gives_way_is_named():
    load_replies(page(TRADED))
    (notice,) = load_replies(page("TQPI|2026-03-02|YARD|0|0|40|41")).notices
    assert notice.message.endswith("change of board: YARD.")


def test_of_two_empty_rows_the_one_with_prices_stands():
    load_replies(page("TQPI|2026-03-02|YARD|0|0|40|"), page("TQBR|2026-03-02|YARD|0|0|50|51"))
    assert stored() == ["0 0 50 51"]


def test_one_board_cannot_say_two_things():
    report = load_replies(page(TRADED), page("TQBR|2026-03-02|YARD|5|900|51|"))
    assert "another value" in report.faults[0].message


def test_a_correction_still_replaces_a_traded_row():
    load_replies(page(TRADED))
    load_replies(page("TQBR|2026-03-02|YARD|3|700|50|"))
    assert stored() == ["3 700 50 -"]
    load_texts(quotes="date,security,trades,turnover\n2026-03-02,YARD,0,0")
    assert stored() == ["0 0 50 -"]
