"""The Atom feed of disclosed coefficients."""

from typing import Any

from django.urls import reverse_lazy
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.presentation.formatting import day
from core.public.feeds import ENTRIES, PublicFeed
from freefloat.public import disclosed
from freefloat.public.records import PublicValue


class DisclosureFeed(PublicFeed):
    subject = gettext_lazy("Free-float coefficients")
    link = reverse_lazy("freefloat:list")

    def items(self) -> list[PublicValue]:
        return disclosed.disclosures()[:ENTRIES]

    def item_title(self, item: Any) -> str:
        title = f"{item.security.code}: {item.shown}"
        mark = _("Correction")
        return title if item.corrects is None else f"{title} · {mark}"

    def summary(self, item: PublicValue) -> str:
        text = _("%(security)s: %(value)s, approved on %(date)s. Methodology: %(methodology)s.") % {
            "security": item.security.name,
            "value": item.shown,
            "date": day(item.approved_on),
            "methodology": item.methodology.name,
        }
        mark = _("Old value kept")
        return f"{text} {mark}." if item.kept else text

    def item_link(self, item: Any) -> str:
        return f"{item.security.url}#value-{item.id}"
