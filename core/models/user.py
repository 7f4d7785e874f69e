from functools import cached_property
from typing import Any

from django.conf import settings
from django.contrib.auth.models import AbstractUser
from django.db import models, transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from core.models.attributed import Attributed
from core.models.history import HistoryManager
from core.models.installation import Installation, business_of
from core.presentation import change_reasons


class User(AbstractUser, Attributed):
    language = models.CharField(_("language of emails"), max_length=2, choices=settings.LANGUAGES, default="ru")
    history = HistoricalRecords(
        excluded_fields=["password", "last_login"], m2m_fields=["groups"], history_manager=HistoryManager
    )

    def __str__(self) -> str:
        return self.get_full_name() or self.username

    def save(self, *args: Any, **options: Any) -> None:
        fields, has_new_password = options.get("update_fields"), getattr(self, "_password", None) is not None
        # Signing in, which may also renew the password's hash, is no change for the history.
        if fields in (["last_login"], ["password"]) and not has_new_password:
            User.objects.filter(pk=self.pk).update(**{name: getattr(self, name) for name in fields})
            return
        # The history keeps no password, so the entry would otherwise be empty.
        if has_new_password and self.pk and not getattr(self, "_change_reason", ""):
            self._change_reason = str(change_reasons.PASSWORD_CHANGED)
        with transaction.atomic():
            if self.pk and (fields is None or "password" in fields):
                self._end_tokens_of_another_password()
            super().save(*args, **options)
            if not self.is_active:  # a calendar that is still subscribed must not wake up with the account
                self._revoke(self.tokens.filter(is_feed=True))

    @cached_property
    def installation(self) -> Installation:
        """The installation. Like the permissions, it is read once for each instance, and so for each request."""
        return Installation.objects.current()

    @cached_property
    def group_names(self) -> frozenset[str]:
        return frozenset(self.groups.values_list("name", flat=True))

    def has_perm(self, perm: str, obj: Any = None) -> bool:
        """Say whether the user has a permission that this installation allows. That binds a superuser too."""
        is_shared = business_of(perm.partition(".")[0]) is None
        return super().has_perm(perm, obj) and (is_shared or self.installation.allows(perm))

    def _end_tokens_of_another_password(self) -> None:
        """Revoke the tokens if the stored password is about to change. Django ends the sessions by itself."""
        self._revoke(self.tokens.exclude(owner__password=self.password))

    def _revoke(self, tokens: models.QuerySet[Any]) -> None:
        actor = getattr(self, "_history_user", None)
        tokens.filter(revoked_at=None).update(revoked_at=timezone.now(), revoked_by=actor)
