"""What pages and workbooks say of a stale figure."""

from django.utils.translation import gettext_lazy as _

STALE = _("Stale")
STALE_DRAFT = _("This NAV is stale: data that bear on it have changed since it was struck. Strike it again.")
STALE_SUBMISSION = _("This NAV is stale: today's data give another statement than the one that was submitted.")
UNCHECKED = _("Data or rules have changed since this approved NAV was last checked for late corrections.")
STALE_OWN_SIDE = _("The fund's NAV is stale: data that bear on it have changed since it was struck or last checked.")
STALE_VALUE = _("This value is stale: data that bear on it have changed since its day was valued.")
REPLACED_VALUE = _("A later version has replaced this value.")
STALE_DAY = _("These values are stale: data or judgements have changed since the day was valued.")
UNCOMPARED_SUBMISSION = _(
    "Data have changed since this NAV was submitted. It is compared with them when it is decided."
)
