import gc
from importlib import import_module

from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules, module_has_submodule
from django.utils.translation import gettext_lazy as _


class CoreConfig(AppConfig):
    name = "core"
    verbose_name = _("Administration")

    def ready(self) -> None:
        # Without a broker no worker imports the tasks, so this process must.
        # By default, a fifth of a day's run goes on searching its millions of small objects for cycles.
        gc.set_threshold(100_000)
        autodiscover_modules("tasks")
        for app in self.apps.get_app_configs():
            if app is not self and module_has_submodule(app.module, "navigation"):  # core's is only an old name
                import_module(f"{app.name}.navigation")
