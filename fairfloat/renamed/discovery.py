"""Finds another app's parts by their modules' names, as the first release did. Fairfloat's own apps register theirs."""

import sys
import warnings
from importlib import import_module

from django.apps import AppConfig, apps
from django.utils.module_loading import module_has_submodule

from fairfloat.renamed import RenamedWarning

OWN_APPS = frozenset({"config", "core", "market", "approvals", "freefloat", "indices", "valuation", "audit", "demo"})
DEPENDENCIES = frozenset(
    {
        *("axes", "django", "django_filters", "django_otp", "drf_spectacular", "drf_spectacular_sidecar"),
        *("pgtrigger", "rest_framework", "simple_history", "unfold"),
    }
)


def other_apps() -> list[AppConfig]:
    """Return the installed apps that are neither Fairfloat's own nor those of its dependencies."""
    return [app for app in apps.get_app_configs() if app.name.partition(".")[0] not in OWN_APPS | DEPENDENCIES]


def discover(*module_names: str) -> None:
    """Import these modules of each of the `other_apps`.

    An app with a `ready` of its own is not warned: that may not have run yet, and may well import them.
    """
    for app in other_apps():
        for name in module_names:
            module = f"{app.name}.{name}"
            if module not in sys.modules and module_has_submodule(app.module, name):
                import_module(module)
                if type(app).ready is AppConfig.ready:
                    message = f"{module} was found by its name: import it in the app's AppConfig.ready()"
                    warnings.warn(message, RenamedWarning, stacklevel=2)
