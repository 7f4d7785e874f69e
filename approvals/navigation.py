from django.utils.translation import gettext_lazy as _

from approvals.models import Alert, Body, Disclosure, Proposal
from core.web.navigation import section

APPROVALS = section(_("Approvals"), order=10)
APPROVALS.add(_("Proposals"), "approval", Proposal)
APPROVALS.add(_("Alerts"), "notifications", Alert)
APPROVALS.add(_("Disclosure register"), "campaign", Disclosure)
APPROVALS.add(_("Governing bodies"), "groups", Body)
