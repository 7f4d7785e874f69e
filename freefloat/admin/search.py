"""Leads from the search box to an issuer's page, or to all that a shareholder holds."""

from collections.abc import Sequence

from core.models import User
from core.web.links import admin_url
from freefloat.admin.dated import DatedPage
from freefloat.models import Register
from freefloat.selectors.issuers import ASSESSED_TYPES
from market.models import Entity, Security


def entity_pages(entities: Sequence[Entity], user: User) -> dict[int, str]:
    """Return by id the best page for each entity. An issuer of nothing but bonds has none here."""
    if not (user.installation.offers(Register) and user.has_perm(DatedPage.permission)):
        return {}
    issued = set(Security.objects.filter(issuer__in=entities).order_by().values_list("issuer", "type").distinct())
    issuers, assessed = {pk for pk, _type in issued}, {pk for pk, kind in issued if kind in ASSESSED_TYPES}
    holders = {each.pk: admin_url(each, "holder") for each in entities if each.pk not in issuers}
    return holders | {each.pk: admin_url(each, "issuer") for each in entities if each.pk in assessed}
