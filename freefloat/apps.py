from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from core.db.defaults import after_migrating
from core.web.loading import with_pages


class FreeFloatConfig(AppConfig):
    name = "freefloat"
    verbose_name = _("Free float")

    def ready(self) -> None:
        from core.importers.schema.tables import IMPORTERS
        from freefloat import defaults, permissions, tasks, verification, workflows
        from freefloat.presentation import duplicates
        from freefloat.selectors import packs, work
        from freefloat.services import merge_rules

        workflows.register()
        merge_rules.register()
        duplicates.register()
        IMPORTERS.add("freefloat.importers.register")
        permissions.register()
        verification.register()
        packs.register()
        tasks.register()
        work.register()
        with_pages("freefloat.navigation.register")
        after_migrating(self, defaults.install)
