"""A whole set of valuation rules, apart from any stored version, and its validation."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _

from core.validation.errors import Refused
from valuation.models import PolicyVersion, RatingGroup
from valuation.models.rating_groups import check_floors
from valuation.selectors.rules import groups_of

# The methodology leaves these to the fund, so a set that does not give them keeps those of the rules it replaces.
FUND_OPTIONS = ("route", "body", "time_zone", "notice_working_days", "venues", "subsidiaries", "associates", "fund")


@dataclass(frozen=True)
class RuleSet:
    """Options and groups as a file gave them. `source` is the name of the default set or of the file."""

    source: str
    options: Mapping[str, Any]
    groups: list[Mapping[str, Any]]

    def checked(self, replaced: PolicyVersion) -> tuple[PolicyVersion, list[RatingGroup]]:
        """Return the unsaved version and groups that this set makes of `replaced`, or refuse it."""
        kept = {name: getattr(replaced, name) for name in FUND_OPTIONS}
        version = PolicyVersion(policy=replaced.policy, based_on=replaced, **kept | dict(self.options))
        groups = [RatingGroup(position=place, **group) for place, group in enumerate(self.groups, 1)]
        problems = list(_faults(version, "version", ("proposal", "number")))
        for group in groups:
            problems += _faults(group, f"groups[{group.position}]", ("version",))
        if len({group.name for group in groups}) < len(groups):
            problems.append(_("Give each group a unique name."))
        refuse_if_any(self.source, problems)
        try:
            check_floors(groups)
        except Refused as refusal:
            refuse_if_any(self.source, [str(refusal)])
        return version, groups


def set_of(version: PolicyVersion) -> RuleSet:
    """Return a stored version as a set of rules."""
    options = {name: getattr(version, name) for name in version.option_names()}
    return RuleSet(str(version), options, list(groups_of(version)))


def _faults(record: models.Model, section: str, exclude: Collection[str]) -> Iterator[str]:
    try:
        record.full_clean(exclude)
    except ValidationError as error:
        for name, messages in error.message_dict.items():
            key = f"{section}.{name}".removesuffix(".__all__")
            yield from (f"{key}: {message}" for message in messages)


def refuse_if_any(source: str, problems: list[str]) -> None:
    """Refuse a set of rules if it has any problems."""
    if problems:
        raise refusal_of(source, problems)


def refusal_of(source: str, problems: list[str]) -> Refused:
    """Return the refusal that lists a set's problems."""
    return Refused("\n".join([_("%(file)s cannot be adopted.") % {"file": source}, *problems]))
