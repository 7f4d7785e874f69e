from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.db.constraints import append_only
from core.models import User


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
