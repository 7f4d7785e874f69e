"""The only reads of the public site: the disclosed versions of the valuation rules."""

from approvals.public.versions import disclosed_versions
from core.public.versions import PublicVersion
from valuation.models import PolicyVersion
from valuation.presentation.rules.description import describe


def versions() -> list[PublicVersion]:
    return disclosed_versions(PolicyVersion.objects.prefetch_related("groups"), describe, "valuation:version")
