"""An exchange's steps to its first index value, and the work that stops if the exchange's business is given up."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Exists, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from approvals.models.roles import Role
from approvals.presentation.setup import adding_people
from approvals.selectors.businesses import WORK_OF_APPS, AppWork
from approvals.selectors.checklist import SetupStep, register_steps, somebody_is
from core.models import Business
from indices.models import Base, Index, Trial, Value


def _running() -> Iterator[tuple[Any, QuerySet[Any]]]:
    live = Index.objects.live(timezone.localdate())
    begun = live.filter(Q(pk__in=Base.objects.values("index")) | Q(pk__in=Value.objects.values("index")))
    yield _("Indices that are calculated every trading day: %(count)s"), begun


def _records() -> list[QuerySet[Any]]:
    return [model.objects.all() for model in (Base, Value, Trial)]


def register() -> None:
    """Register the app's steps and its work."""
    WORK_OF_APPS.add("indices", AppWork(_running, _records))
    register_steps(
        adding_people(
            180,
            _("Add an index analyst"),
            _("Only if you calculate indices."),
            lambda: somebody_is(Role.INDEX_ANALYST, Role.ANALYST),
            business=Business.EXCHANGE,
            is_optional=True,
        ),
        SetupStep(
            190,
            _("Start an index"),
            _("Load the quotes, then propose a base or load an approved one. Daily values follow by themselves."),
            lambda: Exists(Value.objects.published()),
            "admin:indices_value_overview",
            Role.INDEX_ANALYST,
            "indices.prepare_basereview",
            Business.EXCHANGE,
            is_optional=True,
            is_goal=True,
        ),
    )
