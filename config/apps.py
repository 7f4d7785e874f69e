from django.contrib import admin
from django.contrib.admin.apps import SimpleAdminConfig

from core.web.loading import load_pages, with_pages
from fairfloat.renamed.discovery import discover, other_apps


class BackOfficeConfig(SimpleAdminConfig):
    """Django's admin with Fairfloat's site. It starts after Fairfloat's own apps, so others' parts follow theirs."""

    default_site = "core.web.admin_site.BackOffice"

    def ready(self) -> None:
        super().ready()
        if other_apps():  # they may build on the tables and pages as they start, or register more than pages
            from core.importers.schema.tables import IMPORTERS

            IMPORTERS.run()
            load_pages()
            discover("tables", "tasks", "navigation", "kinds", "grants", "proofs")
            admin.autodiscover()
        else:
            with_pages("django.contrib.admin.autodiscover")
