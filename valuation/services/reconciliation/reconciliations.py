"""Stores another party's statement, and settles its differences from ours."""

from collections.abc import Collection, Sequence
from datetime import date, timedelta
from typing import Any

from django.db import transaction
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from approvals.models import Alert
from approvals.services import acknowledge, raise_alert, resolve_alerts
from approvals.services.alerts import ACKNOWLEDGE
from approvals.services.steps import required
from core.engine import documents
from core.engine.notes import Note
from core.models import User
from core.presentation import formatting
from core.security.permissions import require
from core.validation.errors import NotAllowed, Refused
from market.selectors.inputs import load_calendar
from valuation.engine.nav.days import is_nav_day
from valuation.engine.reconciliation import ComparedLine, net
from valuation.models import Nav, Portfolio, Reconciliation, Sender, Settlement, SettlementOutcome
from valuation.selectors.access import senders_for
from valuation.selectors.reconciliation.comparison import ReconciliationState, StatementComparison, compare, compare_all

UPLOAD, SETTLE = "valuation.add_reconciliation", "valuation.add_settlement"
WATCHED_FOR = timedelta(days=45)
CHANGED = _("The differences have changed since you saw them. Look at them again.")

DIFFERS = "nav_differs"


def check_upload(portfolio: Portfolio, day: date, sender: Sender, actor: User) -> None:
    """Refuse a statement that the actor may not send, or for which there can be no NAV. It locks the portfolio."""
    require(actor, UPLOAD)
    if sender not in senders_for(actor):
        raise NotAllowed(_("Your role does not allow this."))
    _lock(portfolio, day, actor)
    if sender == Sender.MANAGER and portfolio.terms_on(day).manager is None:
        raise Refused(_("The fund's own portfolio has no management company."))
    if day > timezone.localdate() or not is_nav_day(day, load_calendar()):
        message = _("There is no NAV to reconcile on %(date)s. Choose a working day or a month's end, up to today.")
        raise Refused(message % {"date": formatting.day(day)})


@transaction.atomic
def store_statement(
    portfolio: Portfolio,
    day: date,
    sender: Sender,
    actor: User,
    *,
    name: str,
    content: bytes,
    entries: Sequence[ComparedLine],
    layout: dict[str, Any] | None = None,
) -> Reconciliation:
    """Store a statement and its file in place of the sender's last one, unless its lines are the same."""
    check_upload(portfolio, day, sender, actor)
    counted = any(each.unvalued for each in entries)
    subject = {"portfolio": portfolio, "date": day, "sender": sender, "quantities_only": counted}
    sent, document = Reconciliation.objects.for_lists().filter(**subject), documents.dumps(entries)
    manager = portfolio.terms_on(day).manager if sender == Sender.MANAGER else None
    if not sent.filter(is_replaced=False, document=document, manager=manager).exists():  # type: ignore[misc]
        file = {"name": name, "content": content, "author": actor, "layout": layout, "manager": manager}
        Reconciliation.objects.create(**subject, **file, document=document, value=None if counted else net(entries))
    latest = sent.latest("pk")
    _keep_alerts(list(sent.all()))
    return latest


@transaction.atomic
def settle(
    reconciliation: Reconciliation, keys: Collection[str], finding: SettlementOutcome, comment: str, actor: User
) -> list[Settlement]:
    """Record who is right about some differences.

    `keys` name the differences as the user saw them, so none is settled whose figures have changed since.
    """
    require(actor, SETTLE)
    _lock(reconciliation.portfolio, reconciliation.date, actor)
    comparison = compare(Reconciliation.objects.for_lists().get(pk=reconciliation.pk))
    if comparison.state == ReconciliationState.REPLACED:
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
    """Raise alerts for the differences that have arisen since a statement came, and close those that have gone."""
    since = today - WATCHED_FOR
    lately = Nav.objects.filter(struck_at__date__gte=since).values("date")
    alerted = {int(_statement_of(each)) for each in Alert.objects.open().filter(topic=DIFFERS)}
    watched = Q(date__in=lately, is_replaced=False) | Q(pk__in=alerted)
    _keep_alerts(list(Reconciliation.objects.for_lists().filter(watched)))


def follow_navs(navs: Collection[Nav]) -> None:
    """Bring up to date the alerts about NAVs that have just been struck or approved."""
    scope = {"portfolio__in": {nav.portfolio_id for nav in navs}, "date__in": {nav.date for nav in navs}}
    _keep_alerts(list(Reconciliation.objects.for_lists().filter(**scope)))


def _keep_alerts(reconciliations: Sequence[Reconciliation]) -> None:
    """Leave each statement one open alert while it has unsettled differences, and none after."""
    if not reconciliations:
        return
    compared = compare_all(reconciliations)
    raised = [alert.pk for each in reconciliations if (alert := _warn(each, compared[each.pk]))]
    # While our NAV is incomplete, nobody can say that a difference has gone.
    known = {str(pk) for pk, each in compared.items() if each.state != ReconciliationState.WAITING}
    others = Alert.objects.open().filter(topic=DIFFERS).exclude(pk__in=raised)
    resolve_alerts(each for each in others if _statement_of(each) in known)


def _statement_of(alert: Alert) -> str:
    return alert.key.partition(":")[0]


def _warn(reconciliation: Reconciliation, comparison: StatementComparison) -> Alert | None:
    """Raise an alert, once for each set of unsettled differences."""
    if comparison.unsettled:
        note = Note.of(DIFFERS, portfolio=reconciliation.portfolio.code, date=reconciliation.date)
        differences = documents.digest("".join(point.key for point in comparison.points))[:24]
        url = reverse("admin:valuation_reconciliation_change", args=[reconciliation.pk])
        return raise_alert(note, key=f"{reconciliation.pk}:{differences}", day=timezone.localdate(), url=url)
    return None


def _answer_alerts(reconciliation: Reconciliation, actor: User, comment: str) -> None:
    """Acknowledge the alerts about this statement and the sender's earlier ones, if the actor may."""
    if actor.has_perm(ACKNOWLEDGE):
        subject = {
            name: getattr(reconciliation, name) for name in ("portfolio_id", "date", "sender", "quantities_only")
        }
        sent = "|".join(map(str, Reconciliation.objects.filter(**subject).values_list("pk", flat=True)))
        for alert in Alert.objects.open().filter(topic=DIFFERS, key__regex=f"^({sent}):").select_for_update():
            acknowledge(alert, actor, comment)


def _lock(portfolio: Portfolio, day: date, actor: User) -> None:
    """Lock a portfolio that the actor may see on a day, so that its statements are handled one at a time."""
    seen = Portfolio.objects.seen_by(actor, day).filter(pk=portfolio.pk)
    if not list(seen.select_for_update(of=["self"], no_key=True)):
        raise NotAllowed(_("Your role does not allow this."))
