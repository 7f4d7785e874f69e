from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from core.db.defaults import after_migrating
from core.web.loading import with_pages


class CoreConfig(AppConfig):
    name = "core"
    verbose_name = _("Administration")

    def ready(self) -> None:
        from core import tasks
        from core.db import replay, sessions, trigger_registry
        from core.evidence import formats
        from core.security import lockout

        replay.install()
        trigger_registry.install()
        sessions.register()
        formats.register()
        lockout.register()
        tasks.register()
        with_pages("core.web.navigation.register")
        after_migrating(self, "core.security.stored_secrets.encrypt_all")
