from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from core.db.defaults import after_migrating
from core.web.loading import with_pages


class AuditConfig(AppConfig):
    name = "audit"
    verbose_name = _("Audit")

    def ready(self) -> None:
        from audit import tasks
        from audit.models import triggers
        from audit.services import bundles, sign_ins

        triggers.guard_the_trail()
        triggers.guard_against_truncating()
        bundles.register()
        sign_ins.register()
        tasks.register()
        with_pages("audit.navigation.register")
        after_migrating(self, "approvals.services.chain.append_older_rows")
