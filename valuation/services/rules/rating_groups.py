"""Saves the rating groups of a draft version."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from approvals import services as workflow
from core.models import User
from core.validation.errors import Refused, validate
from valuation.models import PolicyVersion, RatingGroup
from valuation.models.rating_groups import check_floors


@transaction.atomic
def set_groups(version: PolicyVersion, actor: User, groups: Sequence[Mapping[str, Any]], reason: str = "") -> None:
    """Give a draft these groups, from the best to the worst."""
    workflow.lock_for_editing(version.proposal, actor)
    if not groups:
        raise Refused(_("There must be at least one rating group."))
    stored = {group.position: group for group in version.groups.all()}
    wanted = dict(enumerate(groups, 1))
    for position, group in list(stored.items()):
        if position not in wanted or wanted[position]["name"] != group.name:
            stored.pop(position).delete_by(actor, reason)
    for position, details in wanted.items():
        group = stored.get(position) or RatingGroup(version=version, position=position)
        if any(getattr(group, name) != value for name, value in details.items()):
            for name, value in details.items():
                setattr(group, name, value)
            validate(group)
            group.save_by(actor, reason)
    check_floors(list(RatingGroup.objects.filter(version=version)))
