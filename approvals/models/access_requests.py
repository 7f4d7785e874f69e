from datetime import timedelta
from typing import Self

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from simple_history.models import HistoricalRecords

from approvals.models.bodies import Body, Seat
from approvals.models.roles import Role
from core.db.constraints import one_of
from core.models import User
from core.models.attributed import Attributed
from core.models.history import HistoryManager

LIFE = timedelta(days=7)


class AccessKind(models.TextChoices):
    ACCOUNT = "account", _("Change of an account")
    PASSWORD = "password", _("New password")
    CODES = "codes", _("Reset of one-time codes")
    SEAT = "seat", _("Seat on a governing body")


class AccessState(models.TextChoices):
    WAITING = "waiting", pgettext_lazy("access request", "Waiting")
    CONFIRMED = "confirmed", pgettext_lazy("access request", "Confirmed")
    DECLINED = "declined", pgettext_lazy("access request", "Declined")


class AccessRequestQuerySet(models.QuerySet["AccessRequest"]):
    def waiting(self) -> Self:
        return self.filter(state=AccessState.WAITING, created_at__gte=timezone.now() - LIFE)


class AccessRequest(Attributed):
    """A change that could let someone decide, or decide as another, and so waits for a second administrator.

    Where it names nobody as having asked or answered, that was the operator, at the command line.
    """

    SEAT_TERMS = ("body_id", "capacity", "valid_from", "valid_to")

    user = models.ForeignKey(User, models.PROTECT, verbose_name=_("person"), related_name="access_requests")
    kind = models.CharField(pgettext_lazy("access request", "change"), max_length=10, choices=AccessKind)
    reason = models.TextField(_("reason"), blank=True)
    asked_by = models.ForeignKey(
        User, models.PROTECT, verbose_name=_("requested by"), null=True, blank=True, related_name="+"
    )
    created_at = models.DateTimeField(pgettext_lazy("access request", "requested"), default=timezone.now)
    state = models.CharField(_("status"), max_length=10, choices=AccessState, default=AccessState.WAITING)
    answered_by = models.ForeignKey(
        User, models.PROTECT, verbose_name=_("answered by"), null=True, blank=True, related_name="+"
    )
    answered_at = models.DateTimeField(pgettext_lazy("access request", "answered"), null=True, blank=True)

    former_email = models.EmailField(_("email address at the time"), blank=True)
    email = models.EmailField(_("new email address"), blank=True)
    changes_email = models.BooleanField(_("changes the email address"), default=False)
    switches_on = models.BooleanField(_("switches the account on"), default=False)
    roles = ArrayField(
        models.CharField(max_length=20, choices=Role), verbose_name=_("new roles"), default=list, blank=True
    )
    # The seat to change, if it is no new one. The request outlives it.
    seat = models.ForeignKey(
        Seat, models.DO_NOTHING, verbose_name=_("seat"), null=True, blank=True, db_constraint=False, related_name="+"
    )
    body = models.ForeignKey(
        Body, models.PROTECT, verbose_name=_("governing body"), null=True, blank=True, related_name="+"
    )
    capacity = models.CharField(_("capacity"), max_length=10, choices=Seat.Capacity, blank=True)
    valid_from = models.DateField(_("from"), null=True, blank=True)
    valid_to = models.DateField(_("through"), null=True, blank=True)

    password = models.CharField(max_length=128, blank=True)  # the hash, until the request is answered
    basis = models.CharField(max_length=64, blank=True)  # the digest of what must not change while it waits
    mailed_state = models.CharField(max_length=10, blank=True)  # the last that the owner was told of

    history = HistoricalRecords(excluded_fields=["password", "basis", "mailed_state"], history_manager=HistoryManager)
    objects = AccessRequestQuerySet.as_manager()

    class Meta:
        verbose_name = _("access request")
        verbose_name_plural = _("access requests")
        ordering = ["-id"]
        default_permissions = ()  # whoever may see the accounts sees these
        constraints = [
            one_of("access_request_kind", "kind", AccessKind),
            one_of("access_request_state", "state", AccessState),
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} · {self.user}"

    @property
    def has_lapsed(self) -> bool:
        return self.state == AccessState.WAITING and self.created_at < timezone.now() - LIFE

    @property
    def is_waiting(self) -> bool:
        return self.state == AccessState.WAITING and not self.has_lapsed
