"""An exchange's steps to its first index value."""

from django.db.models import Exists
from django.utils.translation import gettext_lazy as _

from approvals.models.roles import Role
from approvals.presentation.setup import adding_people
from approvals.selectors.checklist import SetupStep, register_steps, somebody_is
from core.models import Business
from indices.models import Value


def register() -> None:
    """Register the app's steps."""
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
