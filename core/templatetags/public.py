from typing import Any

from django import template
from django.conf import settings
from django.urls import translate_url

from core.public import site

register = template.Library()


@register.simple_tag(takes_context=True)
def public_site(context: template.RequestContext) -> dict[str, Any]:
    """Return the public site's owner, menu, notices and languages.

    A tag and not a context processor, so that the admin's pages do not pay for it.
    """
    request = context.request
    here = request.get_full_path() if request.resolver_match else None
    return {
        "owner": site.owner(),
        "menu": site.menu(request.path),
        "notices": site.notices(),
        "languages": [(code, translate_url(here, code) if here else f"/{code}/") for code, _ in settings.LANGUAGES],
    }
