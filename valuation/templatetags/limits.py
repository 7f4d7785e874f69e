"""What a NAV's page shows of its limits."""

from typing import Any

from django import template

from approvals.models.enums import APPROVED_STATUSES, OPEN
from valuation.models import Nav
from valuation.presentation.control.limit_report import report_of
from valuation.presentation.control.limits import findings, summary_of_check
from valuation.selectors.control.limit_checks import check_at_decision, check_today

register = template.Library()


@register.inclusion_tag("valuation/control/limits/_of_nav.html")
def nav_limits(nav: Nav) -> dict[str, Any]:
    """Show the limits as they stand until the NAV is decided, and afterwards as they stood at the decision."""
    status, checks = nav.proposal.status, [(each, summary_of_check(each)) for each in nav.limit_checks.all()]
    today = check_today(nav) if status in (*OPEN, *APPROVED_STATUSES) else None
    if today and status in OPEN:
        return {"nav": nav, "checks": checks, "report": report_of(today, most=1) if today.result else []}
    kept = check_at_decision(nav)
    has_changed = today is not None and today.result != (kept.checked.result if kept else ())
    return {
        "nav": nav,
        "checks": checks,
        "kept": kept,
        "report": report_of(kept.checked, most=1) if kept else [],
        "has_changed": has_changed,
        "findings": list(findings(today)) if today and has_changed else [],
    }
