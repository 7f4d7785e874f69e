"""The public site's menu, home page and notices. An app adds its own in `navigation.register`:

add_section(SiteSection(_("Rates"), _("Daily values."), [MenuLink(_("Rates"), "rates:list")], order=20))
add_notice(lambda: _("Everything here is fictional.") if is_demo() else None)
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from django.conf import settings
from django.urls import reverse
from django.utils.translation import get_language

from core.engine.registry import ListRegistry
from core.models.installation import Business, Installation, business_of
from core.presentation.translations import translation_key


@dataclass(frozen=True)
class MenuLink:
    title: Any
    route: str

    @property
    def url(self) -> str:
        return reverse(self.route)


@dataclass(frozen=True)
class SiteSection:
    """One part of the public site.

    `links` go into the menu. On the home page, `template` is drawn below the summary, with `preview()` to hand.
    """

    title: Any
    summary: Any
    links: Sequence[MenuLink]
    order: int
    template: str = ""
    preview: Callable[[], Any] | None = None

    @property
    def business(self) -> Business | None:
        """The business of the app that its links lead to."""
        return business_of(self.links[0].route.partition(":")[0]) if self.links else None


_sections: ListRegistry[SiteSection] = ListRegistry(
    "section of the public site", lambda section: (section.order, translation_key(section.title))
)
_notices: ListRegistry[Callable[[], Any]] = ListRegistry("notice")


def add_section(section: SiteSection) -> None:
    _sections.append(section)


def add_notice(notice: Callable[[], Any]) -> None:
    """Add a notice: a function that is called for each page, and returns the text to show above it, or nothing."""
    _notices.append(notice)


def sections() -> list[SiteSection]:
    """Return the sections of the business that is done here."""
    installation = Installation.objects.current()
    return sorted((each for each in _sections if installation.does(each.business)), key=attrgetter("order"))


def notices() -> list[Any]:
    return [text for notice in _notices if (text := notice())]


def menu(path: str) -> list[tuple[MenuLink, bool]]:
    """Return each link of the menu, and whether it is the closest one above the path."""
    links = [link for section in sections() for link in section.links]
    current = max((link.url for link in links if path.startswith(link.url)), key=len, default=None)
    return [(link, link.url == current) for link in links]


def owner() -> str:
    return settings.SITE_OWNER_EN if get_language() == "en" else settings.SITE_OWNER
