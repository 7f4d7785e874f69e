"""Gets complete replies: every page of one, no page for an empty day, and `BadReply` for anything else."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import Any
from xml.etree.ElementTree import Element

from defusedxml import ElementTree
from django.utils.translation import gettext as _

from market.importers.feeds import money_rates, ratings
from market.importers.fetch.http import BadReply, Client, Post, Unavailable

MAX_PAGES = 500
MAX_DIGITS = 18
# The exchange withholds these at times, in a reply that is otherwise sound. That is no outage.
SOMETIMES_ABSENT = ("dividends", ratings.OF_ISSUER, ratings.OF_ISSUE)


@dataclass(frozen=True)
class ReplyPage:
    """One page of a reply, as bytes and as rows. `totals` has, for each block with a cursor, its rows on all pages."""

    content: bytes
    rows: dict[str, list[dict[str, Any]]]
    totals: dict[str, int]


def iss_whole(client: Client, path: str, query: Mapping[str, Any], block: str) -> list[ReplyPage]:
    """Fetch an answer of the exchange's that comes in one reply."""
    page = _iss_page(client, path, query, block)
    for name, total in page.totals.items():
        _check_count(len(page.rows[name]), total)
    return [page] if any(page.rows[name] for name in (block, *page.totals)) else []


def iss_paged(client: Client, path: str, query: Mapping[str, Any], block: str) -> list[ReplyPage]:
    """Fetch every page of an answer of the exchange's, up to its cursor's total.

    With no cursor, stop at a page that is empty, or that repeats because `start` means nothing.
    """
    pages: list[ReplyPage] = []
    count, total = 0, None
    while total is None or count < total:
        if len(pages) == MAX_PAGES:
            raise BadReply(_("The answer has more than %(limit)s pages.") % {"limit": MAX_PAGES})
        page = _iss_page(client, path, {**query, "start": count}, block)
        total = page.totals.get(block, total)
        if not page.rows[block] or (pages and page.rows[block] == pages[-1].rows[block]):
            break
        pages.append(page)
        count += len(page.rows[block])
    _check_count(count, total)
    return pages


def of_day(pages: list[ReplyPage], block: str, day: date) -> list[ReplyPage]:
    """Return the pages, or raise `BadReply` if they have another day's figures."""
    days = {row.get("tradedate") for page in pages for row in page.rows[block]}
    if days - {day.isoformat()}:
        raise BadReply(_("The reply is for another date."))
    return pages


def bank_rates(client: Client, day: date) -> list[ReplyPage]:
    """Fetch the rates in force on the day, which carry the date from which they apply."""
    return client.ask("scripts/XML_daily.asp", {"date_req": f"{day:%d/%m/%Y}"}, _read_rates)


def bank_series(client: Client, series: money_rates.RateSeries, first: date, last: date) -> list[ReplyPage]:
    """Return the reply of the bank's SOAP service for a period."""
    period = f"<fromDate>{first}T00:00:00</fromDate><ToDate>{last}T00:00:00</ToDate>"
    envelope = (
        f'<?xml version="1.0" encoding="utf-8"?><soap:Envelope xmlns:soap="{money_rates.SOAP}"><soap:Body>'
        f'<{series.method} xmlns="{money_rates.BANK}">{period}</{series.method}></soap:Body></soap:Envelope>'
    )
    headers = {"Content-Type": "text/xml; charset=utf-8", "SOAPAction": f'"{money_rates.BANK}{series.method}"'}
    read = partial(_read_series, series, first, last)
    return client.ask("DailyInfoWebServ/DailyInfo.asmx", {}, read, Post(envelope.encode(), headers))


def described(pages: list[ReplyPage], name: str) -> str:
    """Return one fact of the description among the pages, or a blank."""
    facts = (row for page in pages for row in page.rows.get("description", []))
    return next((str(row.get("value") or "") for row in facts if row.get("name") == name), "")


def issuer_number(pages: list[ReplyPage]) -> int | None:
    """Return the exchange's number for the issuer in a description, if it gives one."""
    text = described(pages, "EMITTER_ID")
    return int(text) if text.isdecimal() and len(text) <= MAX_DIGITS else None


def _iss_page(client: Client, path: str, query: Mapping[str, Any], block: str) -> ReplyPage:
    return client.ask(f"{path}.json", {"iss.meta": "off", **query}, partial(_read_iss, block))


def _read_iss(block: str, content: bytes) -> ReplyPage:
    try:
        rows = {
            name: [dict(zip(map(str.lower, table["columns"]), row, strict=True)) for row in table["data"]]
            for name, table in json.loads(content).items()
        }
        totals = {name: int(cursor[0]["total"]) for name in rows if (cursor := rows.get(f"{name}.cursor"))}
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise _not_data() from error
    if block not in rows:
        message = _("The reply has no block “%(block)s”, so it does not say that there are none.")
        raise BadReply(message % {"block": block}) if block in SOMETIMES_ABSENT else _not_data()
    return ReplyPage(content, rows, totals)


def _read_xml(content: bytes) -> Element:
    try:
        return ElementTree.fromstring(content)
    except (ElementTree.ParseError, ValueError, LookupError) as error:
        raise _not_data() from error


def _read_series(series: money_rates.RateSeries, first: date, last: date, content: bytes) -> list[ReplyPage]:
    envelope = _read_xml(content)
    if complaint := money_rates.complaint_in(envelope):
        raise BadReply(_("The service reported an error: %(text)s") % {"text": complaint})
    if (records := series.records(envelope)) is None:
        raise _not_data()
    if not all(str(first) <= record.get(series.date, "")[:10] <= str(last) for record in records):
        raise BadReply(_("The reply is for another date."))
    return [ReplyPage(content, {}, {})] if records else []


def _read_rates(content: bytes) -> list[ReplyPage]:
    root = _read_xml(content)
    if root.tag != "ValCurs":
        raise _not_data()
    if complaint := (root.text or "").strip():
        raise BadReply(_("The service reported an error: %(text)s") % {"text": complaint[:200]})
    return [ReplyPage(content, {}, {})] if len(root) else []


def _check_count(count: int, total: int | None) -> None:
    if total not in (None, count):
        raise BadReply(_("Rows promised: %(total)s; received: %(count)s.") % {"total": total, "count": count})


def _not_data() -> Unavailable:
    return Unavailable(_("The reply is not the data that was asked for. It may be an error page."))
