from django.db import models

from core.models.user import User


class RecoveryCode(models.Model):
    """A code that replaces a one-time code, once. Only its hash is kept."""

    user = models.ForeignKey(User, models.CASCADE, related_name="recovery_codes")
    sha256 = models.CharField(max_length=64)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.user)
