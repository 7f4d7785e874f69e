"""The checklist of a new installation. Each app registers its steps, which are ticked from the data."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from django.db.models import BooleanField, Exists, ExpressionWrapper

from approvals.models.roles import Role
from core.engine.registry import ListRegistry
from core.models import Business, User


@dataclass(frozen=True, eq=False)
class SetupStep:
    """One thing to set up, on the page that `route` names, by a `role` that has the `permission`.

    `is_done` returns a condition made of `Exists`. A step with no `business` is needed by both, and a business is set
    up once any of its `is_goal` steps is done.
    """

    order: int
    title: Any
    hint: Any
    is_done: Callable[[], Any]
    route: str
    role: Role
    permission: str
    business: Business | None = None
    is_optional: bool = False
    is_goal: bool = False


SETUP_STEPS: ListRegistry[SetupStep] = ListRegistry("step of the checklist", attrgetter("order"))


def register_steps(*steps: SetupStep) -> None:
    for step in steps:
        SETUP_STEPS.append(step)


def somebody_is(*roles: Role) -> Exists:
    return Exists(User.objects.filter(is_active=True, groups__name__in=roles))


def checklist_of(user: User) -> dict[SetupStep, bool]:
    """Return the steps in order, and whether each is done. Once all is set up there are none, for one query."""
    if not (user.has_perm("approvals.view_proposal") or user.has_perm("core.add_user")):
        return {}
    installation = user.installation
    steps = sorted((each for each in SETUP_STEPS if installation.does(each.business)), key=attrgetter("order"))
    goals = _ticked([step for step in steps if step.is_goal], user)
    ready = {step.business for step, is_reached in goals.items() if is_reached}
    # One that nobody has asked is both only in name, and may never take up the second business.
    if ready == {step.business for step in goals} or (ready and not installation.is_chosen):
        return {}
    return _ticked([step for step in steps if step.business not in ready], user)


def _ticked(steps: Sequence[SetupStep], user: User) -> dict[SetupStep, bool]:
    conditions = [ExpressionWrapper(step.is_done(), BooleanField()) for step in steps]
    return dict(zip(steps, User.objects.filter(pk=user.pk).values_list(*conditions).get(), strict=True))
