"""Finders for the records that more than one subject's files refer to."""

from django.utils.translation import gettext_lazy as _

from valuation.importers.nav.portfolios import by_code_or_name
from valuation.models import Estate

find_estate = by_code_or_name(Estate, _("No one property has this code or name."))
