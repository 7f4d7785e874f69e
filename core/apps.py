from importlib import import_module

from django.apps import AppConfig
from django.utils.module_loading import module_has_submodule
from django.utils.translation import gettext_lazy as _


class CoreConfig(AppConfig):
    name = "core"
    verbose_name = _("Administration")

    def ready(self) -> None:
        from core import tasks
        from core.evidence import formats
        from core.security import lockout
        from core.web import navigation

        formats.register()
        lockout.register()
        tasks.register()
        navigation.register()
        for app in map(self.apps.get_app_config, ("market", "freefloat", "indices", "valuation")):
            for name in ("tasks", "navigation"):
                if module_has_submodule(app.module, name):
                    import_module(f"{app.name}.{name}")
