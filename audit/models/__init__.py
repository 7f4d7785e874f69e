from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from approvals.models import Step
from core.db.constraints import append_only
from core.models import User

SEE_EVERYTHING = "audit.view_trail"


class Trail(Step):
    """Stores nothing. It gives the auditor's pages their place in the admin, and their permission."""

    class Meta:
        proxy = True
        verbose_name = _("audit trail")
        verbose_name_plural = _("audit trail")
        default_permissions = ["view"]


class SignIn(models.Model):
    """A password that was tried for an account. django-axes forgets these once it has counted them."""

    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    succeeded = models.BooleanField()
    address = models.GenericIPAddressField(_("IP address"), null=True, blank=True)
    created_at = models.DateTimeField(default=timezone.now, db_index=True)

    class Meta:
        verbose_name = _("sign-in")
        default_permissions = ()
        triggers = [append_only()]

    def __str__(self) -> str:
        return str(self.user)
