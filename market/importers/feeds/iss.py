"""Sends each block of a reply from the Moscow Exchange's ISS to its reader."""

from collections.abc import Callable, Sequence

from django.utils.translation import gettext as _

from core.importers import Extract, Remark
from core.importers.files.sources import BadFile
from market.importers.feeds import calendar, descriptions, dividends, ratings, schedules, trading_history
from market.importers.feeds.data_blocks import DataBlock

# For a block that has lost its name: the first of these that it has a column of.
_NAMES = {
    "B1": "params",
    "COUPONDATE": "coupons",
    "AMORTDATE": "amortizations",
    "OFFERTYPE": "offers",
    "BEFORE": "splits",
    "EFFECTIVEYIELD": "history_yields",
    "IS_WORK_DAY": "calendar",
    "REGISTRYCLOSEDATE": "dividends",
    "TRADEDATE": "history",
    "SYSTIME": "marketdata",
    "TITLE": "description",
    "ISIN": "securities",
}
_READERS: dict[str, Callable[[DataBlock], list[Extract]]] = {
    "history": trading_history.history,
    "history_yields": trading_history.yields,
    "params": trading_history.curve,
    "splits": trading_history.splits,
    "calendar": calendar.sessions,
    **schedules.READERS,
    "dividends": dividends.dividends,
    ratings.OF_ISSUER: ratings.ratings,
    ratings.OF_ISSUE: ratings.ratings,
}
# These are dated by other blocks of their reply.
_DATED_READERS = {
    "securities": descriptions.securities,
    "description": descriptions.description,
    "marketdata": descriptions.market_data,
}


def extracts(blocks: Sequence[DataBlock]) -> list[Extract]:
    """Return the rows that a reply's blocks have for each table."""
    reply = {_name(block): block for block in blocks}
    known = [block for block in blocks if _is_known(block, reply)]
    if not known:
        raise BadFile(
            _("This is an error reply, or not one that can be loaded. It has none of the blocks %(names)s.")
            % {"names": ", ".join([*_READERS, *_DATED_READERS])}
        )
    if not any(block.lines for block in known):
        known[0].notice_empty()
    return [extract for block in known if block.lines for extract in _read(block, reply)]


def _name(block: DataBlock) -> str:
    return block.name or next((name for heading, name in _NAMES.items() if block.has(heading)), "")


def _is_known(block: DataBlock, reply: descriptions.Reply) -> bool:
    if _name(block) not in _DATED_READERS:
        return _name(block) in _READERS
    # The curve's reply, and those of other markets, have blocks of these names too.
    listed = reply.get("securities")
    return "params" not in reply and not (listed and listed.lines and not listed.has("ISIN", "ISSUESIZE", "LISTLEVEL"))


def _read(block: DataBlock, reply: descriptions.Reply) -> list[Extract]:
    name = _name(block)
    if cursor := reply.get(f"{name}.cursor"):
        _notice_page(block, cursor)
    try:
        if name in schedules.READERS:  # the other blocks tell whether the schedule is complete
            return schedules.READERS[name](block, reply)
        return _READERS[name](block) if name in _READERS else _DATED_READERS[name](block, reply)
    except BadFile as fault:
        block.run.report.refuse(Remark(str(block.sheet), str(fault), fault.row))
        return []


def _notice_page(block: DataBlock, cursor: DataBlock) -> None:
    for total in cursor.texts("TOTAL")[:1]:
        if total and total != str(len(block.lines)):
            message = _("This is one page of a longer reply: %(count)s rows of %(total)s.")
            block.notice(message % {"count": len(block.lines), "total": total})
