"""Whether the facts behind NAV have changed, so that scheduled work is due again."""

from collections.abc import Iterable

from django.apps import apps
from django.db import connection
from django.db.models import Count, Max, Model
from psycopg.sql import SQL, Identifier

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
    judged = [rows.aggregate(count=Count("pk"), last=Max("pk")) for rows in approved]
    logged = _extents([FactChange, Load, ReplacedValue, *_histories()])
    return documents.digest(str([logged, judged]))


def _histories() -> list[type[Model]]:
    models = (model for app in ("market", "valuation") for model in apps.get_app_config(app).get_models())
    return [model.history.model for model in models if hasattr(model, "history")]


def _extents(models: Iterable[type[Model]]) -> list[tuple[str, int, int | None]]:
    """Return each table's name, number of rows and last key, in one query."""
    of_one = SQL("SELECT {}, count(*), max({}) FROM {}")
    tables = ((model._meta.db_table, str(model._meta.pk.column)) for model in models)
    query = SQL(" UNION ALL ").join(of_one.format(name, Identifier(key), Identifier(name)) for name, key in tables)
    with connection.cursor() as cursor:
        cursor.execute(query.as_string())
        return sorted(cursor.fetchall())
