"""Tells a cancelled trade by a column of statuses, which no layout need have mapped."""

import re
from functools import lru_cache

from core.importers import Row, YesNo
from core.importers.schema.columns import word_key
from core.importers.values.cells import Cell

_HEADING = re.compile(r"(статус|состояние)( сделки| операции| заявки| поручения)?|((trade|deal|order) )?(status|state)")
_CANCELLED = re.compile(r"(\w+ )?((отмен[её]н|аннулирован|отклон[её]н)[аоы]?|отмена|cancell?ed|rejected|void(ed)?)\b")
_EXECUTED = re.compile(r"исполнен[аоы]?|executed")


class Executed(YesNo):
    """Yes or no, or one of the plain words that brokers have for them."""

    def parse(self, cell: Cell) -> bool:
        return not _is_cancelled(cell) and (bool(_EXECUTED.fullmatch(word_key(cell))) or super().parse(cell))


def is_marked_cancelled(row: Row) -> bool:
    """Say whether an unread column of statuses calls the row cancelled."""
    header = row.part.header
    statuses = (at for at in _status_places(tuple(header.cells)) if at not in header.positions and at < len(row.cells))
    return any(_is_cancelled(row.cells[at]) for at in statuses)


def _is_cancelled(cell: Cell) -> bool:
    key = word_key(cell)
    return bool(_CANCELLED.match(key)) and not key.startswith(("не ", "not ", "частично ", "partially ", "partly "))


@lru_cache(maxsize=32)
def _status_places(headings: tuple[Cell, ...]) -> tuple[int, ...]:
    return tuple(at for at, heading in enumerate(headings) if _HEADING.fullmatch(word_key(heading)))
