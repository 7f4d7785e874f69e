"""Whether the facts behind NAV have changed, so that scheduled work is due again."""

from typing import Any

from django.apps import apps
from django.db.models import Count, Max

from core.engine import documents
from core.models import Load
from market.models import FactChange, ReplacedValue
from valuation.models import (
    Appraisal,
    ExpertInput,
    PolicyVersion,
)


def state_of_facts() -> str:
    """Return a digest that differs after any load, edit or approved judgement.

    Rows are counted, as they may commit out of order.
    """
    approved = (ExpertInput.objects.standing(), Appraisal.objects.standing(), PolicyVersion.objects.approved())
    sources = (FactChange.objects.all(), Load.objects.all(), ReplacedValue.objects.all(), *approved, *_histories())
    return documents.digest(str([rows.aggregate(count=Count("pk"), last=Max("pk")) for rows in sources]))


def _histories() -> list[Any]:
    models = (model for app in ("market", "valuation") for model in apps.get_app_config(app).get_models())
    return [model.history.all() for model in models if hasattr(model, "history")]
