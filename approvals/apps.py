from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from core.db.defaults import after_migrating
from core.web.loading import with_pages


class ApprovalsConfig(AppConfig):
    name = "approvals"
    verbose_name = _("Approvals")

    def ready(self) -> None:
        # Importing `tasks` gives them to Celery. Without a broker, this process runs them.
        from approvals import defaults, permissions, tasks, verification  # noqa: F401
        from approvals.workflows import access_requests, amendments, attachments, signing

        access_requests.register()
        amendments.register()
        attachments.register()
        signing.register()
        permissions.register()
        verification.register()
        with_pages("approvals.navigation.register")
        after_migrating(self, defaults.install)
