"""The proposal type of a free-float methodology version."""

from django.utils.translation import gettext_lazy as _

from approvals.workflows.versions import VersionProposalType
from freefloat.models import MethodologyVersion
from freefloat.services import methodologies


class MethodologyVersionProposalType(VersionProposalType[MethodologyVersion]):
    name = methodologies.PROPOSAL_TYPE
    label = _("Free-float methodology")
    prepare_permission = methodologies.PREPARE
    titled_by = ("methodology",)
    model = MethodologyVersion


versions = MethodologyVersionProposalType()
