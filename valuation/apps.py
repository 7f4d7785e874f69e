"""The app's configuration, and what it registers at start-up."""

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from core.db.defaults import after_migrating
from core.web.loading import with_pages


class ValuationConfig(AppConfig):
    name = "valuation"
    verbose_name = _("Valuation")

    def ready(self) -> None:
        from core.importers.schema.tables import IMPORTERS
        from valuation import permissions, tasks, verification, workflows
        from valuation.presentation.fair_value import judgement_warnings
        from valuation.presentation.nav import balance_warnings, operation_warnings
        from valuation.selectors import packs, work
        from valuation.services import merge_rules

        workflows.register()
        merge_rules.register()
        IMPORTERS.add("valuation.importers.register")
        judgement_warnings.register()
        operation_warnings.register()
        balance_warnings.register()
        permissions.register()
        verification.register()
        packs.register()
        tasks.register()
        work.register()
        with_pages("valuation.navigation.register")
        after_migrating(self, "valuation.defaults.install")
