from django.utils.translation import gettext_lazy as _

from core.web.navigation import section
from freefloat.models import Assessment, Coefficient, ListingThreshold, Methodology, Register, Review, Suggestion

FREE_FLOAT = section(_("Free float"), order=20)
FREE_FLOAT.add(_("Shareholder registers"), "list_alt", Register)
FREE_FLOAT.add(_("Assessments"), "calculate", Assessment)
FREE_FLOAT.add(_("Reviews"), "event_repeat", Review)
FREE_FLOAT.add(_("Suggested reviews"), "bolt", Suggestion)
FREE_FLOAT.add(_("Approved coefficients"), "verified", Coefficient)
FREE_FLOAT.add(_("Listing checks"), "rule", ListingThreshold, "checks", permission="freefloat.view_coefficient")
FREE_FLOAT.add(_("Methodologies"), "menu_book", Methodology)
