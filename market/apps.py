from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from core.web.loading import with_pages


class MarketConfig(AppConfig):
    name = "market"
    verbose_name = _("Market and reference data")

    def ready(self) -> None:
        from core.importers.schema.tables import IMPORTERS
        from market import tasks
        from market.presentation import duplicates, replaced_values, warnings
        from market.services import merge_rules

        IMPORTERS.add("market.importers.register")
        replaced_values.register()
        warnings.register()
        duplicates.register()
        merge_rules.register()
        tasks.register()
        with_pages("market.navigation.register")
