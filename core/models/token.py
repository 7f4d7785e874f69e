from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.models.user import User


class Token(models.Model):
    """An API token, with which a program acts as its owner. Only the secret's hash is kept.

    One that `is_feed` opens nothing but its owner's calendar. It has no last day, lest the deadlines stop unnoticed.
    """

    class State(models.TextChoices):
        ACTIVE = "active", pgettext_lazy("token", "Active")
        EXPIRED = "expired", pgettext_lazy("token", "Expired")
        REVOKED = "revoked", pgettext_lazy("token", "Revoked")

    owner = models.ForeignKey(User, models.PROTECT, verbose_name=pgettext_lazy("token", "owner"), related_name="tokens")
    name = models.CharField(pgettext_lazy("token", "name"), max_length=100)
    sha256 = models.CharField("SHA-256", max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(pgettext_lazy("token", "created"), default=timezone.now)
    valid_to = models.DateField(_("valid through"), null=True, blank=True)
    last_used_at = models.DateTimeField(_("last used"), null=True, blank=True)
    revoked_at = models.DateTimeField(pgettext_lazy("token", "revoked"), null=True, blank=True)
    revoked_by = models.ForeignKey(
        User, models.PROTECT, verbose_name=_("revoked by"), null=True, blank=True, related_name="+"
    )
    verified = models.BooleanField(default=False, editable=False)  # made in a session that had given a one-time code
    is_feed = models.BooleanField(default=False, db_default=False, editable=False)

    class Meta:
        verbose_name = _("API token")
        verbose_name_plural = _("API tokens")
        ordering = ["-id"]
        default_permissions = ["view"]
        permissions = [("revoke_token", "Can revoke anyone's API token")]
        constraints = [
            models.CheckConstraint(
                name="token_last_day",
                condition=Q(is_feed=True, valid_to=None) | Q(is_feed=False, valid_to__isnull=False),
            ),
            models.UniqueConstraint(fields=["owner"], condition=Q(is_feed=True, revoked_at=None), name="one_feed"),
        ]

    def __str__(self) -> str:
        return str(_("Calendar feed")) if self.is_feed else self.name

    @property
    def state(self) -> State:
        if self.revoked_at:
            return self.State.REVOKED
        return self.State.EXPIRED if self.valid_to and self.valid_to < timezone.localdate() else self.State.ACTIVE
