"""Columns of money that a table would not read. Dropping a commission or accrued interest changes a sum."""

import re
from collections.abc import Collection
from contextlib import suppress

from django.utils.translation import gettext as _

from core.importers.files.sheets import Sheet
from core.importers.files.sources import BadFile
from core.importers.layouts.headings import labels_of, places_of
from core.importers.reading.headers import Header
from core.importers.reading.rows import Part
from core.importers.values.cells import Cell, text_of

# The tables that have one of these are those whose rows are sums of money.
SUMS = {"amount", "coupon"}
LONGEST_SUM = 40  # characters

_MONEY = re.compile(
    r"\b(нкд|накопленн|комисс|вознагражд|сбор|налог|ндс\b|ндфл|сумм|стоимост|итого|всего|процент|купон|дивиденд|штраф"
    r"|пен[ия]\b|расход|издерж|амортиз|дебет|кредит\b|приход|списан|зачислен|руб"
    r"|accrued|aci\b|commission|fees?\b|brokerage|charges?\b|tax|vat\b|dut(y|ies)|amount|sum\b|total|costs?\b|interest"
    r"|coupon|dividend|penalt|proceeds|debit|credit\b|value\b|rub\b|usd\b|eur\b|cny\b)|[₽$€¥]"
)
_NOT_A_SUM = re.compile(
    r"[%№#](?!\d)|\b(дата|номер|код|цена|курс|ставка|валюта|сч[её]т|период|срок|дней|количество|кол-во|доходность"
    r"|date|no|number|id|code|price|rate|account|period|days|yield)\b"
)
# Money that no row's sum lacks: a balance, a face value, or a part that is said to be included.
_NO_PART = re.compile(
    r"^((входящ|исходящ|непогашенн|текущ)\w+ |(opening|closing|running|outstanding) )?"
    r"(остат|сальдо|номинал|balance|face)"
    r"|^(в т\. ?ч\b|в том числе|из них|of which|incl)"
)
_EQUIVALENT = re.compile(r"эквивалент|equivalent|^(сумма|amount)[ ,(]+((в|in) )?(руб\w*|rub|ro?ubles|₽)\W*$")
_FIGURE = re.compile(r"(?=.*[1-9])\D{0,4}[\d\s.,']+\D{0,8}")


def looks_like_money(heading: str) -> bool:
    return bool(_MONEY.search(heading.casefold())) and not _NOT_A_SUM.search(heading.casefold())


def _is_beside_the_sum(heading: str, header: Header) -> bool:
    """Say whether a column of money adds nothing to a row's sum. An equivalent does if the currency is not read."""
    return bool(_NO_PART.match(heading) or ("currency" in header.names and _EQUIVALENT.search(heading)))


def _is_sum(cell: Cell) -> bool:
    return bool(_FIGURE.fullmatch(text_of(cell)[:LONGEST_SUM]))


def money_columns(sheet: Sheet, header: Header) -> list[int]:
    """Return the positions of the columns that the header does not read, and that hold some sum other than zero."""
    if not any(column.name in SUMS for column in header.table.columns):
        return []
    labels = labels_of(header.cells)
    suspects = {at for at, label in enumerate(labels) if at not in header.positions and looks_like_money(label)}
    suspects = {at for at in suspects if not _is_beside_the_sum(labels[at].casefold(), header)}
    found: set[int] = set()
    with suppress(BadFile):  # the reader reports it
        for number, cells in sheet.lines() if suspects else ():
            if number > header.number:
                found |= {at for at in suspects - found if at < len(cells) and _is_sum(cells[at])}
            if found == suspects:
                break
    return sorted(found)


def check_unread_money(part: Part, confirmed: Collection[str]) -> bool:
    """Refuse each unread column of money that nobody has confirmed, and say whether there was one."""
    header = part.header
    part.ignored |= {at for name in confirmed for at in places_of(name, header.cells) if at not in header.positions}
    positions, labels = money_columns(part.sheet, header), labels_of(header.cells)
    for at in positions:
        if at in part.ignored:
            part.notice(_("This column of money is left unread on purpose."), labels[at])
        else:
            message = _(
                "This column holds money, and would not be read. Add it into the sum, or confirm that it is to be "
                "left unread: in the file's layout, or with the option “unread”."
            )
            part.refuse(message, header.number, labels[at])
    return not part.ignored.issuperset(positions)
