from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _


class Signed(models.Model):
    """A record of an act, which keeps its `actor`'s name and username of that time. The system's has neither."""

    actor_name = models.CharField(
        _("name at that time"), max_length=301, blank=True, default="", db_default="", editable=False
    )
    actor_username = models.CharField(
        _("username"), max_length=150, blank=True, default="", db_default="", editable=False
    )

    class Meta:
        abstract = True

    def save(self, *args: Any, **options: Any) -> None:
        if self._state.adding:
            self.sign()
        super().save(*args, **options)

    def sign(self) -> None:
        """Take the actor's names. `save` does it for a new record, and `bulk_create` does not."""
        if actor := self.actor:  # type: ignore[attr-defined]
            self.actor_name, self.actor_username = str(actor), actor.username
