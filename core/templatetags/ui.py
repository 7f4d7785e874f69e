"""The parts of a page, styled by "core/ui.css". A tone is neutral, info, success, warning or danger.

    {% load ui %}
    <div class="ff-figures">{% key_figure _("Coefficient") value|number hint=_("Approved") %}</div>
    {% card _("Holders") %} <table class="ff-table">… <td class="ff-number">…</table> {% pagination page %}{% endcard %}
    <dl class="ff-facts"><dt>…</dt><dd>…</dd></dl>
    {% notice "warning" %}…{% endnotice %}   {% badge text "success" %}   {% progress done total %}
    {% empty_state _("No registers yet") _("Upload the first one.") %}   {% button_row buttons %}

For layout there are the classes ff-stack, ff-columns and ff-row; for text, ff-link, ff-muted and ff-code.
"""

from collections.abc import Sequence
from typing import Any

from django import template
from django.core.paginator import Page
from django.template.loader import render_to_string
from django.utils.html import format_html

from core.importers.reading.report import folded
from core.presentation.change_reasons import translate_reason
from core.web import navigation

register = template.Library()
register.filter(folded)
register.filter(translate_reason)
register.filter("retold", translate_reason)  # its released name


@register.simple_block_tag
def card(content: str, title: Any = "", hint: Any = "") -> str:
    return render_to_string("core/ui/card.html", {"content": content, "title": title, "hint": hint})


@register.simple_block_tag
def notice(content: str, tone: str = "info") -> str:
    role = "alert" if tone == "danger" else "status"
    return format_html('<div class="ff-notice ff-{}" role="{}">{}</div>', tone, role, content)


@register.simple_tag
def badge(text: Any, tone: str = "neutral") -> str:
    return format_html('<span class="ff-badge ff-{}">{}</span>', tone, text)


@register.simple_tag
def progress(done: int, total: int = 100) -> str:
    return format_html('<progress class="ff-progress" value="{}" max="{}"></progress>', done, total or 1)


@register.inclusion_tag("core/ui/key_figure.html")
def key_figure(label: Any, value: Any, hint: Any = "", tone: str = "") -> dict[str, Any]:
    return {"label": label, "value": value, "hint": hint, "tone": tone}


@register.inclusion_tag("core/ui/empty_state.html")
def empty_state(title: Any, hint: Any = "", buttons: Sequence[Any] = ()) -> dict[str, Any]:
    return {"title": title, "hint": hint, "buttons": buttons}


@register.inclusion_tag("core/ui/button_row.html")
def button_row(buttons: Sequence[Any]) -> dict[str, Any]:
    return {"buttons": buttons}


@register.inclusion_tag("core/ui/pagination.html", takes_context=True)
def pagination(context: Any, page: "Page[Any]") -> dict[str, Any]:
    return {"page": page, "numbers": page.paginator.get_elided_page_range(page.number), "query": context.request.GET}


@register.simple_tag(takes_context=True)
def breadcrumbs(context: Any, parts: list[dict[str, Any]]) -> list[dict[str, Any]]:
    return navigation.breadcrumbs(context.request, parts)
