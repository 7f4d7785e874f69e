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
from django.apps import apps
from django.contrib import admin
from django.core.paginator import Page
from django.db.models import Model
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import resolve
from django.utils.html import format_html

from core.importers.reading.report import folded
from core.presentation.change_reasons import translate_reason
from core.web import manual, navigation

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
def pagination(context: Any, page: "Page[Any]", key: str = "page") -> dict[str, Any]:
    """Show the links to a table's pages. Each further table of a page has its own `key` in the address."""
    query, links = context.request.GET.copy(), []
    for number in page.paginator.get_elided_page_range(page.number):
        query[key] = number
        links.append((number, query.urlencode()))
    return {"page": page, "links": links}


@register.simple_tag(takes_context=True)
def manual_url(context: Any) -> str:
    """Return the address of the manual's section on this page, if it has one."""
    route = context.request.resolver_match
    section = route and manual.section_for(route.url_name or "")
    return manual.url_of(*section) if section else ""


@register.simple_tag(takes_context=True)
def breadcrumbs(context: Any, parts: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Return the breadcrumbs. Some may read a record but not its list, which is then no link."""
    shown = [each if opens_list(context, each.get("link")) else {"title": each["title"]} for each in parts]
    return navigation.breadcrumbs(context.request, shown)


@register.simple_tag(takes_context=True)
def opens_list(context: Any, address: Any) -> bool:
    """Say whether the reader may open a model's list. Any other address passes."""
    route = (resolve(str(address)).url_name or "") if address else ""
    if not route.endswith("_changelist"):
        return True
    app, _mark, model = route.removesuffix("_changelist").partition("_")
    return _may_view(context.request, apps.get_model(app, model))


@register.simple_tag(takes_context=True)
def readonly_contents(context: Any, field: Any) -> Any:
    """Return what a read-only field of the admin shows. Django would link a related record for any reader."""
    if not hasattr(field, "contents"):
        return ""
    record = field.form.instance
    relation = next((each for each in record._meta.fields if each.name == field.field["name"]), None)
    if relation and relation.is_relation and not _may_view(context.request, relation.related_model):
        return str(getattr(record, relation.name, None) or "")
    return field.contents()


def _may_view(request: HttpRequest, model: type[Model]) -> bool:
    return admin.site.is_registered(model) and admin.site.get_model_admin(model).has_view_or_change_permission(request)
