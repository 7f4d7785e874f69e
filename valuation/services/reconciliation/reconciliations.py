"""Receiving another party's statement, and settling its differences from ours."""

from collections.abc import Collection
from datetime import date, timedelta
from pathlib import PurePath

from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from approvals.models import Alert
from approvals.models.alert_types import register_alert_type
from approvals.services import acknowledge, raise_alert
from approvals.services.alerts import ACKNOWLEDGE
from approvals.services.steps import required
from core.engine import documents
from core.engine.notes import Note
from core.importers import Remark, Source, load
from core.importers.sources import MEGABYTE
from core.models import User
from core.presentation import formatting
from core.security.permissions import require
from core.validation.errors import NotAllowed, Refused
from market.selectors.inputs import load_calendar
from valuation.engine.reconciliation import net
from valuation.importers.reconciliation.statement import StatementFile
from valuation.models import Finding, Nav, Portfolio, Reconciliation, Sender, Settlement
from valuation.selectors.nav.calculation import is_nav_day
from valuation.selectors.reconciliation.comparison import Comparison, State, compare, compare_all

UPLOAD, SETTLE = "valuation.add_reconciliation", "valuation.add_settlement"
MAX_BYTES = 5 * MEGABYTE
WATCHED_FOR = timedelta(days=45)
CHANGED = _("The differences have changed since you saw them. Look at them again.")

DIFFERS = "nav_differs"
register_alert_type(
    DIFFERS,
    _("A reconciliation has unsettled differences"),
    _("Another party's statement of %(portfolio)s for %(date)s differs from the fund's. Settle the differences."),
    "valuation.view_every_portfolio",
)


def senders_for(actor: User) -> list[Sender]:
    """Whose statements a user may upload."""
    return [sender for sender in Sender if actor.has_perm(f"valuation.send_as_{sender}")]


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise Refused(_("A statement's file may be at most %(limit)s MB.") % {"limit": MAX_BYTES // MEGABYTE})


@transaction.atomic
def receive(
    portfolio: Portfolio, day: date, sender: Sender, source: Source, actor: User
) -> tuple[Reconciliation, list[Remark]]:
    """The statement, and warnings about its file. It replaces the sender's last one, unless its lines are the same."""
    require(actor, UPLOAD)
    if sender not in senders_for(actor):
        raise NotAllowed(_("Your role does not allow this."))
    _lock(portfolio, actor)
    if sender == Sender.MANAGER and portfolio.manager_id is None:
        raise Refused(_("The fund's own portfolio has no management company."))
    if day > timezone.localdate() or not is_nav_day(day, load_calendar()):
        message = _("There is no NAV to reconcile on %(date)s. Choose a working day or a month's end, up to today.")
        raise Refused(message % {"date": formatting.day(day)})
    with source.open() as stream:
        content = stream.read(MAX_BYTES + 1)
    check_size(len(content))
    name, table = PurePath(source.name).name[-255:], StatementFile(day)
    given = {"portfolio": portfolio.code, "date": day.isoformat()}
    report = load([Source.of_bytes(name, content)], actor, given=given, only=table)
    report.raise_faults()
    if not table.entries:
        raise Refused(_("There are no rows under the header."))

    subject = {"portfolio": portfolio, "date": day, "sender": sender}
    sent, document = Reconciliation.objects.for_lists().filter(**subject), documents.dumps(table.entries)
    if not sent.filter(is_replaced=False, document=document).exists():  # type: ignore[misc]
        file = {"name": name, "content": content, "author": actor}
        Reconciliation.objects.create(**subject, **file, document=document, value=net(table.entries))
    latest = sent.latest("pk")
    _warn(latest, compare(latest))
    return latest, report.warnings


@transaction.atomic
def settle(
    reconciliation: Reconciliation, keys: Collection[str], finding: Finding, comment: str, actor: User
) -> list[Settlement]:
    """`keys` name the differences as the user saw them, so none is settled whose figures have changed since."""
    require(actor, SETTLE)
    _lock(reconciliation.portfolio, actor)
    comparison = compare(Reconciliation.objects.for_lists().get(pk=reconciliation.pk))
    if comparison.state == State.REPLACED:
        raise Refused(_("A later statement has replaced this one. Settle its differences instead."))
    points = [point for point in comparison.points if point.key in keys]
    if not points or len(points) < len(set(keys)):
        raise Refused(CHANGED)
    said = {"finding": finding, "comment": required(comment), "author": actor, "nav": comparison.nav}
    if all(point.settlement or point in points for point in comparison.points):
        _answer_alerts(reconciliation, actor, comment)
    return Settlement.objects.bulk_create(
        Settlement(reconciliation=reconciliation, key=point.key, document=documents.dumps(point.difference), **said)
        for point in points
    )


def warn_of_differences(today: date) -> None:
    """For those that arose after the statement came, when our NAV was struck or restated."""
    since = today - WATCHED_FOR
    lately = Nav.objects.filter(struck_at__date__gte=since).values("date")
    watched = list(Reconciliation.objects.for_lists().filter(date__in=lately, is_replaced=False))  # type: ignore[misc]
    compared = compare_all(watched)
    for each in watched:
        _warn(each, compared[each.pk])


def _warn(reconciliation: Reconciliation, comparison: Comparison) -> None:
    """Once for each set of differences."""
    if comparison.unsettled:
        note = Note.of(DIFFERS, portfolio=reconciliation.portfolio.code, date=reconciliation.date)
        differences = documents.digest("".join(point.key for point in comparison.points))[:24]
        url = reverse("admin:valuation_reconciliation_change", args=[reconciliation.pk])
        raise_alert(note, key=f"{reconciliation.pk}:{differences}", day=timezone.localdate(), url=url)


def _answer_alerts(reconciliation: Reconciliation, actor: User, comment: str) -> None:
    """Whoever settles the last difference has done what they ask, for the sender's earlier statements too."""
    if actor.has_perm(ACKNOWLEDGE):
        subject = {name: getattr(reconciliation, name) for name in ("portfolio_id", "date", "sender")}
        sent = "|".join(map(str, Reconciliation.objects.filter(**subject).values_list("pk", flat=True)))
        for alert in Alert.objects.open().filter(topic=DIFFERS, key__regex=f"^({sent}):").select_for_update():
            acknowledge(alert, actor, comment)


def _lock(portfolio: Portfolio, actor: User) -> None:
    """A portfolio's statements are received and settled one at a time, and only by those who see it."""
    seen = Portfolio.objects.seen_by(actor).filter(pk=portfolio.pk)
    if not list(seen.select_for_update(of=["self"], no_key=True)):
        raise NotAllowed(_("Your role does not allow this."))
