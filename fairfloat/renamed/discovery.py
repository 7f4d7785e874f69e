"""Finds another app's parts by their modules' names, as the first release did. Fairfloat's own apps register theirs."""

import warnings
from importlib import import_module

from django.apps import apps
from django.utils.module_loading import module_has_submodule

from fairfloat.renamed import RenamedWarning

OWN_APPS = frozenset({"config", "core", "market", "approvals", "freefloat", "indices", "valuation", "audit", "demo"})


def discover(*module_names: str) -> None:
    """Import these modules of each installed app that is not Fairfloat's own."""
    for app in apps.get_app_configs():
        for name in module_names:
            if app.name not in OWN_APPS and module_has_submodule(app.module, name):
                import_module(f"{app.name}.{name}")
                message = f"{app.name}.{name} was found by its name: import it in the app's AppConfig.ready()"
                warnings.warn(message, RenamedWarning, stacklevel=2)
