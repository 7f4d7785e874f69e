"""The admin's sidebar. Each app adds its own part in `navigation.register`:

FREE_FLOAT = MenuSection(_("Free float"), order=20)

def register():
    register_section(FREE_FLOAT)
    FREE_FLOAT.add(_("Registers"), "list_alt", Register)
    FREE_FLOAT.list_for([Role.ANALYST])
    FREE_FLOAT.list_for([Role.APPROVER], Register)
"""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from operator import attrgetter
from posixpath import commonpath
from typing import Any

from django.db.models import Model
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.engine.registry import ListRegistry
from core.models import Installation, Job, Load, SavedLayout, Token, User
from core.models.installation import business_of
from core.presentation.translations import translation_key
from core.security.permissions import permission_to
from core.web.links import admin_url


@dataclass(frozen=True)
class MenuItem:
    title: Any
    icon: str
    model: type[Model]
    page: str
    permission: str

    def opens_to(self, user: User) -> bool:
        return not self.permission or user.has_perm(self.permission)

    def is_offered(self, installation: Installation) -> bool:
        return installation.offers(self.model) and installation.does(business_of(self.permission.partition(".")[0]))


@dataclass(frozen=True)
class MenuSection:
    title: Any
    order: int
    entries: list[MenuItem] = field(default_factory=lambda: ListRegistry("menu item", attrgetter("model", "page")))
    # The roles that have it in their menus: each with its own entries, or with none for all of them.
    readers: list[tuple[frozenset[str], set[tuple[type[Model], str]]]] = field(default_factory=list)

    def add(self, title: Any, icon: str, model: type[Model], page: str = "", *, permission: str | None = None) -> None:
        """Add a model's list, or its named page, for those who may view it.

        The icon is a name from Material Symbols.
        """
        needed = permission_to("view", model) if permission is None else permission
        self.entries.append(MenuItem(title, icon, model, page, needed))

    def list_for(self, roles: Iterable[str], *only: type[Model] | tuple[type[Model], str]) -> None:
        """Put the section in some roles' menus: whole, or only these lists and named pages.

        A section that names no role is in everyone's. It gives no right, and a page that is left out still opens.
        """
        self.readers.append((frozenset(roles), {each if isinstance(each, tuple) else (each, "") for each in only}))

    def listed_for(self, roles: Collection[str]) -> list[MenuItem]:
        if not (self.readers and roles):
            return self.entries
        own = [keys for named, keys in self.readers if not named.isdisjoint(roles)]
        return [each for each in self.entries if any(not keys or (each.model, each.page) in keys for keys in own)]


_sections: ListRegistry[MenuSection] = ListRegistry(
    "section of the menu", lambda section: (section.order, translation_key(section.title))
)


def register_section(section: MenuSection) -> None:
    """Put a section in the menu, at the place that its `order` gives."""
    _sections.append(section)


def section(title: Any, *, order: int) -> MenuSection:
    """Make a section, put it in the menu and return it."""
    register_section(MenuSection(title, order))
    return _sections[-1]


def sidebar(request: Any) -> list[dict[str, Any]]:
    """Return the menu: the pages that the reader's roles work with, of the business that is done here."""
    user = request.user
    if not user.is_authenticated:
        return []
    # A superuser, or a group that is no role, has rights that no role's menu was made for.
    known = {role for each in _sections for roles, _keys in each.readers for role in roles}
    roles = () if user.is_superuser or not user.group_names <= known else user.group_names
    return _menu(
        request, lambda section: (each for each in section.listed_for(roles) if each.is_offered(user.installation))
    )


def account_links(request: Any) -> list[dict[str, Any]]:
    """Return the entries of the menu under the reader's name."""
    links = [{"title": _("API tokens"), "link": admin_url(Token)}]
    if request.user.is_authenticated and request.user.has_usable_password():
        links.insert(0, {"title": _("Change password"), "link": reverse("admin:password_change")})
    return links


def _menu(request: Any, entries_of: Callable[[MenuSection], Iterable[MenuItem]]) -> list[dict[str, Any]]:
    home = {"title": _("Home"), "link": reverse("admin:index"), "icon": "home"}
    calendar = {"title": _("Calendar"), "link": reverse("calendar"), "icon": "event"}
    groups: list[dict[str, Any]] = [{"title": "", "items": [home, calendar]}]
    for each in sorted(_sections, key=attrgetter("order")):
        items = [
            {"title": entry.title, "link": admin_url(entry.model, entry.page), "icon": entry.icon}
            for entry in entries_of(each)
            if entry.opens_to(request.user)
        ]
        if items:
            groups.append({"title": each.title, "items": items})
    _mark_current([item for group in groups for item in group["items"]], request.path)
    _open_closest([group for group in groups if group["title"]], request.path)
    return groups


def breadcrumbs(request: Any, by_tables: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Return a page's breadcrumbs.

    Unfold gives app, model and record. The menu's section and entry take the place of the first two.
    """
    if len(by_tables) < 2:
        return by_tables
    section = next((group for group in _menu(request, attrgetter("entries")) if group.get("open")), None)
    if not section:
        return by_tables
    _app, model, *record = by_tables
    entry = next((item for item in section["items"] if item["active"]), model)
    return [{"title": section["title"]}, entry, *record]


def _mark_current(items: list[dict[str, Any]], path: str) -> None:
    """Mark the menu item of the page: the closest one, where one's address begins with another's.

    The home page begins them all.
    """
    home = reverse("admin:index")
    above = [item["link"] for item in items if path.startswith(item["link"]) and item["link"] != home]
    current = max(above, key=len, default=path)
    for item in items:
        item["active"] = item["link"] == current


def _open_closest(groups: list[dict[str, Any]], path: str) -> None:
    """Open the section of the page, even of one with no item of its own. On the home page, the first."""

    def closeness(group: dict[str, Any]) -> tuple[bool, int]:
        return max((item["active"], len(commonpath([path, item["link"]]))) for item in group["items"])

    if groups:
        max(groups, key=closeness)["open"] = True


LOADING = MenuSection(_("Loading data"), order=80)
ADMINISTRATION = MenuSection(_("Administration"), order=90)


def register() -> None:
    """Add the two sections that all apps share, with core's own pages."""
    register_section(LOADING)
    LOADING.add(_("Loaded files"), "upload_file", Load)
    LOADING.add(_("File layouts"), "view_column", SavedLayout)
    LOADING.add(_("Tables and templates"), "table", Load, "tables")

    register_section(ADMINISTRATION)
    ADMINISTRATION.add(_("Users and roles"), "group", User)
    ADMINISTRATION.add(_("Background jobs"), "manufacturing", Job)
    ADMINISTRATION.add(_("API tokens"), "key", Token, permission="")
