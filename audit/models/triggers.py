"""Triggers that keep the trail from being changed or deleted.

The guards are added here, so that a new model's history cannot be left without one.
"""

import pgtrigger
from django.apps import apps
from django.db.models import Model

from core.db.constraints import append_only


def guard_the_trail() -> None:
    for model in apps.get_models():
        if hasattr(model, "instance_type"):  # a table of django-simple-history, many-to-many ones included
            pgtrigger.register(append_only())(model)
    # These are completed later: a load with its counts, and a token with its revocation.
    for label, said in {"core.Load": ["name", "sha256", "author"], "core.Token": ["name", "owner"]}.items():
        pgtrigger.register(
            pgtrigger.Protect(name="never_deleted", operation=pgtrigger.Delete),
            pgtrigger.ReadOnly(name="said_once", fields=[*said, "created_at"]),
        )(apps.get_model(label))


def guard_against_truncating() -> None:
    """Refuse TRUNCATE on each table that guards its rows against deletion, since it fires no row's trigger."""
    for model in filter(_checks_deletion, apps.get_models()):
        guard = pgtrigger.Trigger(
            name="never_truncated",
            when=pgtrigger.Before,
            operation=pgtrigger.Truncate,
            level=pgtrigger.Statement,
            func="RAISE EXCEPTION '% cannot be truncated', TG_TABLE_NAME;",
        )
        pgtrigger.register(guard)(model)


def _checks_deletion(model: type[Model]) -> bool:
    triggers = getattr(model._meta, "triggers", ())
    return any(each.when == pgtrigger.Before and str(pgtrigger.Delete) in str(each.operation) for each in triggers)
