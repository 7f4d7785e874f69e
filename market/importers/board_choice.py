"""Chooses the board whose row gives a day's results, while a security moves from one main board to another."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import islice

from django.utils.translation import gettext as _

from core.importers import Outcome, Remark, Row
from core.importers.reading.rows import Part
from core.importers.saving.model_table import CHUNK_ROWS
from market.engine.enums import HOME_VENUE
from market.models import Quote
from market.presentation.messages import shortened_list

# The key under which a row of the exchange's history carries its board.
BOARD = "board"
_DEALINGS = ("trades", "turnover", "volume")
_PRICES = ("market_price2", "close")

Key = tuple[date, int]


def of_traded_boards(rows: Sequence[Row]) -> Iterator[Row]:
    """Yield the rows of each day's traded board. An empty row never replaces a stored one that has trades."""
    rivals: defaultdict[Key, list[Row]] = defaultdict(list)
    for row in rows:
        rivals[row["date"], row["security"].pk].append(row)
    kept: defaultdict[Part, list[str]] = defaultdict(list)
    keys = iter(sorted(rivals))
    while chunk := list(islice(keys, CHUNK_ROWS)):
        was_traded = _stored(chunk)
        for key in chunk:
            for row in _of_best_board(rivals.pop(key)):
                if was_traded.get(key) and _is_empty(row):
                    kept[row.part].append(row["security"].code)
                    row.part.count(Outcome.UNCHANGED)
                    continue
                if was_traded.get(key) is False and _is_traded(row):
                    # The empty board's prices must not show through where the traded one has none.
                    row.values = {name: None for name in _PRICES if name in row.part.positions} | row.values
                yield row
    for part, codes in kept.items():
        message = _("A row with no trades did not replace a stored one with trades, as after a change of board: %s.")
        part.run.report.notices.append(Remark(str(part.sheet), message % shortened_list(codes)))


def _of_best_board(rivals: list[Row]) -> list[Row]:
    """Return every row of the best board, so that two which disagree are refused."""
    boards = [row.values.pop(BOARD) for row in rivals]
    if len(rivals) == 1:
        return rivals
    best = max(zip(map(_weight, rivals), boards, strict=True))[1]
    any_traded = any(map(_is_traded, rivals))
    # A reply for a single board may not name it.
    return [
        row
        for row, board in zip(rivals, boards, strict=True)
        if (board == best if board and best else not (any_traded and _is_empty(row)))
    ]


def _weight(row: Row) -> tuple[Decimal | int, ...]:
    return (*(row[name] or 0 for name in _DEALINGS), sum(row[name] is not None for name in _PRICES))


def _is_traded(row: Row) -> bool:
    return any(row[name] for name in _DEALINGS)


def _is_empty(row: Row) -> bool:
    """Say whether a row reports no trades. A file of prices alone does not."""
    return not _is_traded(row) and any(name in row.part.positions for name in _DEALINGS)


def _stored(keys: Sequence[Key]) -> dict[Key, bool]:
    """Return whether each stored quote has trades, for those that say."""
    days, securities = map(set, zip(*keys, strict=True))
    quotes = Quote.objects.filter(venue=HOME_VENUE, date__in=days, security__in=securities)
    rows = quotes.exclude(**dict.fromkeys(_DEALINGS)).values_list("date", "security", *_DEALINGS)
    return {(day, pk): any(dealings) for day, pk, *dealings in rows}
