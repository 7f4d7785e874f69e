from django.utils.translation import gettext_lazy as _

from audit.models import Trail
from core.web.navigation import section

AUDIT = section(_("Audit"), order=85)
AUDIT.add(_("Audit trail"), "manage_search", Trail)
AUDIT.add(_("What the public saw"), "visibility", Trail, "published")
AUDIT.add(_("Check the records"), "verified", Trail, "verify")
