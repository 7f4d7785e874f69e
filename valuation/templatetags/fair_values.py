"""What a security's page shows of its valuation."""

from typing import Any

from django import template

from market.models import Security
from valuation.models import Valuation
from valuation.presentation.messages import note_text
from valuation.selectors.freshness import valuations_with_staleness

register = template.Library()


@register.inclusion_tag("valuation/values/_latest.html")
def latest_fair_value(security: Security) -> dict[str, Any]:
    """Show the value, yield and duration of the last day on which a bond was valued."""
    own = valuations_with_staleness(Valuation.objects.filter(security=security))
    valuation = own.with_rules_replaced().order_by("date", "number").last()
    stop = valuation and (valuation.result.stop or valuation.bond_yield.stop)
    return {"valuation": valuation, "why_none": note_text(stop) if stop else ""}
