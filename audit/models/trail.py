from django.utils.translation import gettext_lazy as _

from approvals.models import Step

SEE_EVERYTHING = "audit.view_trail"


class Trail(Step):
    """Stores nothing. It gives the auditor's pages their place in the admin, and their permission."""

    class Meta:
        proxy = True
        verbose_name = _("audit trail")
        verbose_name_plural = _("audit trail")
        default_permissions = ["view"]
