from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from core.db.defaults import after_migrating
from core.web.loading import with_pages


class IndicesConfig(AppConfig):
    name = "indices"
    verbose_name = _("Indices")

    def ready(self) -> None:
        from core.importers.schema.tables import IMPORTERS
        from indices import defaults, permissions, tasks, verification, workflows
        from indices.selectors import levels, packs, work
        from indices.services import merge_rules, rechecks

        workflows.register()
        merge_rules.register()
        IMPORTERS.add("indices.importers.register")
        permissions.register()
        verification.register()
        packs.register()
        tasks.register()
        work.register()
        rechecks.register()
        levels.register()
        with_pages("indices.navigation.register")
        after_migrating(self, defaults.install)
