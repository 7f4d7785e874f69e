"""The default valuation rules. Once installed, they change only by a new version."""

from typing import Any

from core.db.defaults import defaults_reason, read_defaults
from valuation.models import Policy, PolicyVersion, RatingGroup
from valuation.services.rules.adoption import save_approved_groups
from valuation.workflows.rules import versions


def default_options() -> dict[str, Any]:
    """Return the policy, version and groups that a new installation starts with."""
    return read_defaults(__name__, "2019.toml")


def install() -> None:
    """Install the default rules as version 1, unless there are rules already."""
    if Policy.objects.exists():
        return
    defaults = default_options()
    policy = Policy(**defaults["policy"])
    policy.save_by(None, defaults_reason())
    version = PolicyVersion(policy=policy, **defaults["version"])
    versions.install(version)
    groups = [RatingGroup(position=position, **group) for position, group in enumerate(defaults["groups"], 1)]
    save_approved_groups(version, groups, defaults_reason())
