"""Adopts valuation rules that were approved and published elsewhere, from their true first day."""

from datetime import date
from typing import Any, NamedTuple, cast

import pgtrigger
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from approvals.selectors.proposal_types import PROPOSAL_TYPES
from approvals.workflows.versions import VersionProposalType
from core.models import User
from core.presentation import change_reasons
from core.security.permissions import require
from core.validation.errors import Refused
from valuation.models import PolicyVersion, RatingGroup
from valuation.models.rating_groups import GROUP_FIELDS
from valuation.models.rules import PROPOSAL_TYPE
from valuation.selectors.rule_sets import RuleSet
from valuation.selectors.rules import groups_of, last_approved_nav, too_early, version_on
from valuation.services.rules.rating_groups import set_groups

ADOPTED = change_reasons.standard(_("Adopted from %(source)s."))
ADOPTED_BY_COMMAND = change_reasons.standard(
    _("Adopted from %(source)s on the command line: counts as approved elsewhere.")
)


class Adoption(NamedTuple):
    version: PolicyVersion
    is_new: bool


@transaction.atomic
def record_adoption(rules: RuleSet, first_day: date, note: str = "") -> Adoption:
    """Record the rules as approved and disclosed, unless they already start on that day.

    It has no second person, so it is for the command line only.
    """
    versions = _proposal_type()
    versions.hold_facts()
    replaced = version_on(first_day)
    version, groups = rules.checked(replaced)
    if _repeats(replaced, first_day, version, groups):
        return Adoption(replaced, is_new=False)
    _check_day(first_day)
    reason = ADOPTED_BY_COMMAND % {"source": rules.source}
    version.effective_from, version.note, version.approved_elsewhere = first_day, note or reason, True
    versions.record_approved(version, reason)
    save_approved_groups(version, groups, reason)
    return Adoption(version, is_new=True)


@transaction.atomic
def draft_adoption(rules: RuleSet, first_day: date, actor: User, note: str) -> PolicyVersion:
    """Draft the version that adopts the rules. It may be adapted, and takes effect once a second person approves."""
    versions = _proposal_type()
    require(actor, versions.prepare_permission)
    replaced = version_on(first_day)
    wanted, groups = rules.checked(replaced)
    if _repeats(replaced, first_day, wanted, groups):
        raise Refused(_("These rules are already in force from that day: %(version)s.") % {"version": replaced})
    _check_day(first_day)
    reason = ADOPTED % {"source": rules.source}
    particulars = {"effective_from": first_day, "note": note, "approved_elsewhere": True}
    version = versions.amend(versions.draft(replaced, actor), actor, _options(wanted) | particulars, reason)
    set_groups(version, actor, _details(groups), reason)
    return version


def save_approved_groups(version: PolicyVersion, groups: list[RatingGroup], reason: str) -> None:
    """Save the groups of a version that never was a draft, in the transaction that records it."""
    with pgtrigger.ignore("valuation.RatingGroup:editable_only"):
        for group in groups:
            group.version = version
            group.save_by(None, reason)


def _proposal_type() -> VersionProposalType[PolicyVersion]:
    return cast(VersionProposalType[PolicyVersion], PROPOSAL_TYPES[PROPOSAL_TYPE])


def _check_day(first_day: date) -> None:
    if why := too_early(first_day, last_approved_nav()):
        raise Refused(why)


def _repeats(stored: PolicyVersion, first_day: date, version: PolicyVersion, groups: list[RatingGroup]) -> bool:
    same_options = _options(stored) == _options(version) and groups_of(stored) == _details(groups)
    return same_options and stored.effective_from == first_day


def _options(version: PolicyVersion) -> dict[str, Any]:
    return {name: getattr(version, name) for name in version.option_names()}


def _details(groups: list[RatingGroup]) -> list[dict[str, Any]]:
    return [{name: getattr(group, name) for name in GROUP_FIELDS} for group in groups]
