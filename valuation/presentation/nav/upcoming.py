"""What is coming for the holdings, in words and as a table to download."""

from collections.abc import Sequence
from datetime import date

from django.http import HttpResponse
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.presentation import formatting, spreadsheets
from market.models.labels import OFFER_KINDS
from valuation.engine.nav.upcoming import Upcoming, UpcomingKind
from valuation.selectors.nav.upcoming import PortfolioOutlook

TITLE = _("Coming payments")
KINDS = {
    UpcomingKind.COUPON: pgettext_lazy("coming", "Coupon"),
    UpcomingKind.AMORTISATION: pgettext_lazy("coming", "Part of the principal"),
    UpcomingKind.MATURITY: pgettext_lazy("coming", "Redemption"),
    UpcomingKind.OFFER: pgettext_lazy("coming", "Offer"),
    UpcomingKind.DIVIDEND: pgettext_lazy("coming", "Dividend: record date"),
    UpcomingKind.SPLIT: _("Split or consolidation"),
    UpcomingKind.CONVERSION: _("Conversion or merger"),
}


def remark_on(event: Upcoming) -> str:
    """Return what a reader must know beside the figures, or a blank."""
    details = {"ratio": formatting.ratio(event.ratio), "successor": event.successor}
    if event.successor:
        return _("Becomes %(successor)s. New units per old one: %(ratio)s.") % details
    if event.ratio:
        return _("New units per old one: %(ratio)s.") % details
    if event.offer:
        return _("%(offer)s. At par, if it is taken up; not in the total.") % {"offer": OFFER_KINDS[event.offer]}
    return str(_("The sum is not known yet.")) if event.is_unknown else ""


def download(outlooks: Sequence[PortfolioOutlook], day: date, extension: str) -> HttpResponse:
    header = [_("portfolio"), _("date"), _("event"), _("security"), _("name"), _("quantity")]
    header += [_("For one unit"), _("Expected sum"), _("currency"), _("In the total"), _("note")]
    rows = [
        (
            each.portfolio.code,
            (event := row.event).date,
            KINDS[event.kind],
            event.security,
            row.security.name,
            event.quantity,
            event.per_unit,
            event.amount,
            event.currency,
            event.is_certain and not event.is_unknown,
            remark_on(event),
        )
        for each in outlooks
        for row in each.rows
    ]
    sheet = spreadsheets.Sheet(TITLE, [capfirst(each) for each in header], rows)
    return spreadsheets.download(sheet, extension, f"coming-payments-{day}")
