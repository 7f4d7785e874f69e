from django.utils.translation import gettext_lazy as _

from approvals.models import Step

SEE_EVERYTHING = "audit.view_trail"


class Trail(Step):
    """A proxy that gives the auditor's pages their place in the admin, and their permission. It stores nothing."""

    class Meta:
        proxy = True
        verbose_name = _("audit trail")
        verbose_name_plural = _("audit trail")
        default_permissions = ["view"]
