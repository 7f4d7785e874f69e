from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from core.db.defaults import after_migrating
from fairfloat.renamed.discovery import discover


class ApprovalsConfig(AppConfig):
    name = "approvals"
    verbose_name = _("Approvals")

    def ready(self) -> None:
        from approvals import permissions, verification, workflows  # noqa: F401

        discover("kinds", "grants", "proofs")
        after_migrating(self, "approvals.defaults.install")
