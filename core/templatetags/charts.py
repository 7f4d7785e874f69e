from typing import Any

from django import template

from core.presentation.charts import Chart

register = template.Library()


@register.inclusion_tag("core/ui/chart.html")
def chart(spec: Chart) -> dict[str, Any]:
    return {"title": spec.title, "data": spec.data()}


@register.inclusion_tag("core/ui/chart_scripts.html")
def chart_scripts() -> dict[str, Any]:
    """Load the charts' scripts in the head of a page outside the admin, beside "core/ui.css".

    The admin has both already.
    """
    return {}
