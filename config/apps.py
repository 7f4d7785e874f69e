from django.contrib.admin.apps import AdminConfig

from fairfloat.renamed.discovery import discover


class BackOfficeConfig(AdminConfig):
    """Django's admin with Fairfloat's site. It starts after Fairfloat's own apps, so others' parts follow theirs."""

    default_site = "core.web.admin_site.BackOffice"

    def ready(self) -> None:
        discover("tables", "tasks", "navigation", "kinds", "grants", "proofs")
        super().ready()
