"""The manual's pages in the admin."""

from typing import Any

from django.contrib import admin
from django.http import Http404
from django.utils.translation import get_language, get_supported_language_variant
from django.utils.translation import gettext_lazy as _
from django.views.generic import TemplateView

from core.web import manual

FOLDER_TITLES = {"guides": _("Guides"), "reference": _("Methodologies and file layouts")}


class ManualView(TemplateView):
    """One page of the manual in the reader's language, beside the contents. With no name, the first."""

    template_name = "core/manual.html"

    def get_context_data(self, page: str = "", **kwargs: Any) -> dict[str, Any]:
        name = page or next(iter(manual.folders()))
        language = get_supported_language_variant(get_language() or manual.ORIGINAL)
        if name not in manual.folders():
            raise Http404
        title, *sections = manual.headings_of(name, language)
        return admin.site.each_context(self.request) | {
            "title": title.title,
            "name": name,
            "sections": [each for each in sections if each.level == 2],
            "text": manual.render(name, language),
            "contents": [
                (FOLDER_TITLES[folder], [(page, manual.headings_of(page, language)[0].title) for page in pages])
                for folder, pages in manual.contents().items()
            ],
        }
