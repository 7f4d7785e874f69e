"""What the daily run does besides the values: it follows exclusions first, and raises alerts afterwards."""

import logging
from collections.abc import Iterator
from datetime import date

from django.db import transaction
from django.db.models import Max
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from approvals import services as workflow
from approvals.models import Alert, Evidence
from approvals.selectors.proposal_types import Deadlines
from approvals.services.alerts import resolve_alerts
from approvals.services.disclosures import disclose_in_turn
from core.engine import documents
from core.engine.notes import Note
from core.validation.errors import is_outage
from indices.engine.exclusions import Outlook
from indices.engine.extraordinary import exclusion_evidence
from indices.engine.monitoring import TOPICS, ConstituentAlert, constituent_alerts
from indices.models import Base, Index
from indices.models.messages import with_issuer_name
from indices.selectors.changes import EXCLUSION_PROPOSAL_TYPE, late_exclusions, market_of, outlooks_of
from indices.selectors.index_values import IndexBook
from indices.services.changes import record_extraordinary
from indices.services.late_facts import flag_differences
from market.engine.enums import EventType
from market.models import Entity, Event, Quote, Security

logger = logging.getLogger(__name__)

UNCHECKED = "closes_unchecked"


@transaction.atomic
def follow_exclusions(through: date) -> list[Base]:
    """Record and disclose the bases that exclusions call for, where no approval has brought them.

    One that came late keeps its true day, and the values published since are flagged for restatement.
    """
    exclusions = Event.objects.filter(type=EventType.EXCLUSION, date__lte=through)
    if not exclusions.exists():
        return []
    list(Index.objects.select_for_update(no_key=True).values_list("pk"))  # as whoever publishes a value does
    book, made = IndexBook(), []
    if late := late_exclusions(book):
        made = _follow(book, [each for each in outlooks_of(book, late) if each.definition.code in late], through)
    if made:
        flag_differences(min(base.first_day for base in made))
        book = IndexBook()
    return made + _follow(book, outlooks_of(book), through)


def _follow(book: IndexBook, outlooks: list[Outlook], through: date) -> list[Base]:
    market, made = market_of(outlooks, through, through), []
    for outlook in outlooks:
        index = book.indices[outlook.definition.code]
        followed = exclusion_evidence(outlook, book.owed_through(index.code, through), market)
        for base in followed.bases:
            title, source = f"{index.code} · {base.first_day}", _("It follows from exclusions approved before.")
            proposal = workflow.record_approved(EXCLUSION_PROPOSAL_TYPE, title, timezone.localdate(), source)
            made.append(record_extraordinary(index, base, proposal, Evidence.keep(documents.dumps(followed))))
            disclose_in_turn(proposal, Deadlines())
    return made


def monitor_closes(day: date, since: date, book: IndexBook | None = None) -> None:
    """Raise the alerts of the closes from a day on.

    A check that breaks must not keep values from the public, so it leaves an alert, from which later runs try again.
    With the `book` that the closes were calculated from, they are checked against the same market.
    """
    since = min([since, *Alert.objects.open().filter(topic=UNCHECKED).values_list("date", flat=True)])
    try:
        with transaction.atomic():
            raise_alerts(day, since, book)
            settle_alerts(book)
    except Exception as error:
        if is_outage(error):
            raise
        logger.exception("The closes from %s were not checked for alerts", since)
        workflow.raise_alert(Note.of(UNCHECKED, date=since), key=since.isoformat(), day=since)


def raise_alerts(day: date, since: date | None = None, book: IndexBook | None = None) -> list[Alert]:
    """Raise and return the new alerts of a close or, with `since`, of each close from that day on."""
    book = book or IndexBook()
    last = book.calendar.last_trading_day(day)
    found: dict[tuple[str, str], tuple[date, ConstituentAlert]] = {}
    for seen_on, alert in _alerts_by_day(book, min(since or last, last), last):
        found.setdefault((alert.note.code, alert.key), (seen_on, alert))
    for known in Alert.objects.filter(key__in=[key for _topic, key in found]).values_list("topic", "key"):
        found.pop(known, None)
    securities = Security.objects.in_bulk({each.security for _day, each in found.values()}, field_name="code")
    issuers = Entity.objects.filter(code__in={each.note.names.get("issuer") for _day, each in found.values()})
    names = dict(issuers.values_list("code", "name"))
    return [
        workflow.raise_alert(
            with_issuer_name(each.note, names),
            key=each.key,
            day=seen_on,
            url=_url(each, book, securities.get(each.security)),
        )
        for seen_on, each in found.values()
    ]


def settle_alerts(book: IndexBook | None = None) -> None:
    """Resolve the open alerts that the latest close no longer gives, and open again those whose cause is back."""
    unanswered = Alert.objects.filter(topic__in=TOPICS, acknowledged_at=None)
    quoted = Quote.objects.of_main_boards().filter(date__lt=timezone.localdate())
    if not unanswered.exists() or (last := quoted.aggregate(last=Max("date"))["last"]) is None:
        return
    book = book or IndexBook()
    last = book.calendar.last_trading_day(last)
    standing = {(each.note.code, each.key) for _day, each in _alerts_by_day(book, last, last)}
    open_ones = unanswered.open().filter(date__lte=last)
    resolve_alerts(each for each in open_ones if (each.topic, each.key) not in standing)
    for alert in unanswered.exclude(resolved_at=None).filter(key__in=[key for _topic, key in standing]):
        if (alert.topic, alert.key) in standing:
            workflow.raise_alert(alert.note, key=alert.key, day=alert.date)


def _alerts_by_day(book: IndexBook, first: date, last: date) -> Iterator[tuple[date, ConstituentAlert]]:
    codes = [code for code in book.definitions if book.bases[code].days]
    market = book.market_covering(codes, first, last)
    for code in codes:
        for day in book.calendar.trading_days(
            max(first, book.indices[code].opening_date), book.owed_through(code, last)
        ):
            if (base := book.bases[code].latest(day)) and (version := book.versions[code].latest(day)):
                rules, settings = book.definitions[code].on(day), (version.value.stale_days, version.value.reminders())
                for alert in constituent_alerts(code, base.value, day, market, rules, *settings):
                    yield day, alert


def _url(alert: ConstituentAlert, book: IndexBook, security: Security | None) -> str:
    """Return the address of a page that every reader of the alert may open."""
    if security:
        return reverse("admin:market_security_change", args=[security.pk])
    return reverse("admin:indices_index_change", args=[book.indices[alert.note.names["index"]].pk])
