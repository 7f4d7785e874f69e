"""Reads the exchange's list of a security's dividends, and keeps the stored ones in step without undoing edits."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.engine.decimals import total
from core.importers import Extract, Outcome, Part, Row, Run
from core.presentation import change_reasons, formatting
from market.engine.enums import EventType
from market.importers.columns import Currency
from market.importers.feeds.columns import SECURITY, FeedDate, Figure
from market.importers.feeds.data_blocks import DataBlock
from market.importers.feeds.manual_edits import marked_as_feed, read_authorship
from market.importers.feeds.new_securities import mentioned_securities
from market.importers.trading import Events
from market.models import Event, Security

# Two record dates this close may be one dividend. Quarterly ones are further apart.
SAME_DIVIDEND = timedelta(days=45)
LONGEST_MOVE = timedelta(days=183)
# A record date beyond this only stands in for one that is not fixed.
FURTHEST_AHEAD = timedelta(days=366)

RETIRED = change_reasons.standard(gettext_lazy("The exchange no longer lists it in %(file)s."))

_COLUMNS = {
    "REGISTRYCLOSEDATE": FeedDate("date"),
    "SECID": SECURITY,
    "VALUE": Figure("value"),
    "CURRENCYID": Currency("currency", required=True),
}

Listed = dict[date, Row]


def dividends(block: DataBlock) -> list[Extract]:
    block = marked_as_feed(block, "dividends")
    return [*block.extract(DIVIDENDS, _COLUMNS, type=EventType.DIVIDEND), *mentioned_securities(block)]


class Dividends(Events):
    """The table that saves the exchange's dividends, after people's events.

    It is not registered, since nobody fills it in.
    """

    after: Any = ("events",)

    def save(self, rows: Iterator[Row], run: Run) -> None:
        replies: defaultdict[Security, defaultdict[Part, list[Row]]] = defaultdict(lambda: defaultdict(list))
        for row in rows:
            replies[row["security"]][row.part].append(row)
        for security, parts in replies.items():
            listed, *others = (_by_record_date(each) for each in parts.values())
            if any(_values(other) != _values(listed) for other in others):
                message = _("Two files list different dividends of %(code)s. Load only the newer one.")
                list(parts)[-1].refuse(message % {"code": security.code})
            elif listed:
                super().save(iter(_reconcile(security, listed)), run)


DIVIDENDS = Dividends()


def _values(listed: Listed) -> dict[date, object]:
    return {day: row["value"] for day, row in listed.items()}


def _by_record_date(rows: list[Row]) -> Listed:
    """Return one row for each record date, with all that is paid for it in the security's own currency."""
    days = defaultdict(list)
    for row in rows:
        if row["date"] is None or row["value"] is None or row["date"] > timezone.localdate() + FURTHEST_AHEAD:
            row.warn(_("A dividend whose record date or value is not yet fixed was left out."))
        else:
            days[row["date"]].append(row)
    listed = {}
    for day, same_day in days.items():
        own = [row for row in same_day if row["currency"] == row["security"].currency]
        if not own:
            message = _("This dividend is not in %(currency)s, so it was left out. Enter it by hand, converted.")
            same_day[0].warn(message % {"currency": same_day[0]["security"].currency}, "currency")
            continue
        if len(own) < len(same_day):
            message = _("A dividend in another currency has this record date too. If it is a separate one, add it.")
            own[0].warn(message, "date")
        values = {row["value"] for row in own}
        if len(values) < len(own):
            own[0].warn(_("This dividend is listed twice, and counted once. If there are two, correct it."), "date")
        if len(values) > 1:
            own[0].warn(_("Several dividends have this record date, and were added together."), "date")
        listed[day] = replace(own[0], values=own[0].values | {"value": total(values)})
    return listed


def _reconcile(security: Security, listed: Listed) -> list[Row]:
    """Retire what the exchange has moved or cancelled, and return the rows that may be saved."""
    own = {"type": EventType.DIVIDEND, "security": security}
    stored = {event.date: event for event in Event.objects.filter(**own)}
    authors = read_authorship(Event.history.filter(**own))
    by_hand = {day: event for day, event in stored.items() if event.pk not in authors.fed}
    overruled = {version.date for version in authors.overruled}
    unmatched = by_hand.keys() - listed.keys()
    admitted = []
    for day, row in listed.items():
        if day in by_hand:
            row.part.count(Outcome.UNCHANGED)
            if by_hand[day].value != row["value"]:
                message = _("A person entered this dividend as %(value)s, and that stays.")
                row.warn(message % {"value": formatting.number(by_hand[day].value)}, "value")
        elif day not in stored and day in overruled:
            row.notice(_("A person moved or deleted this dividend, so it was left out."), "date")
        elif day not in stored and (near := _nearest(day, unmatched, SAME_DIVIDEND)):
            message = _("It was left out, since it may be the dividend that a person entered for %(date)s.")
            row.warn(message % {"date": formatting.day(near)}, "date")
        elif row["value"]:
            admitted.append(row)
    new = {row["date"] for row in admitted} - stored.keys()
    part = next(iter(listed.values())).part
    for day, event in stored.items():
        if day in by_hand or (day in listed and listed[day]["value"]):
            continue
        # A list that only starts later or ends earlier may be a cut or an old copy, which cancels nothing.
        if min(listed) <= day <= max(listed) or _nearest(day, new, LONGEST_MOVE):
            event.load = part.load
            event.delete_by(part.run.actor, RETIRED % {"file": part.file_name})
            part.count(Outcome.CHANGED)
            message = _("The dividend of %(date)s is no longer listed, and was removed.")
        else:
            message = _("The dividend of %(date)s is not in this list. Delete it if it was cancelled.")
        Row(part, 0, []).warn(message % {"date": formatting.day(day)})
    return admitted


def _nearest(day: date, others: Collection[date], within: timedelta) -> date | None:
    return min((other for other in others if abs(other - day) <= within), key=lambda d: abs(d - day), default=None)
