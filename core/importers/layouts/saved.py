"""Saved layouts: who sees which, and saving one by name."""

from collections.abc import Callable
from dataclasses import replace

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from core.db.locks import advisory_lock
from core.engine.registry import Registry
from core.importers.layouts.layout import Layout, column_named, is_about_one_file
from core.importers.layouts.plan import LayoutPlan
from core.importers.schema.tables import IMPORTERS, Table, all_tables, table_named
from core.models import SavedLayout, User
from core.security.permissions import require
from core.validation.errors import NotAllowed, Refused

SAVE, SHARE, VIEW_EVERY = "core.change_savedlayout", "core.share_savedlayout", "core.view_every_savedlayout"
CHOICES = ("table", "columns", "values", "words", "scales", "skip_unknown", "asked")

_page_tables: Registry[tuple[Table, Callable[[User], bool]]] = Registry("table of one page")


def register_page_table(table: Table, allows: Callable[[User], bool]) -> None:
    """Let layouts be saved for a table that only its own page loads, by those whom it `allows`."""
    _page_tables.add(table.name, (table, allows))


def table_of(name: str) -> Table:
    IMPORTERS.run()
    return _page_tables[name][0] if name in _page_tables else table_named(name)


def loadable_by(actor: User) -> list[str]:
    """Return the names of the tables that a person may load, on any page."""
    names = [table.name for table in all_tables() if table.allows(actor)]
    return names + [name for name, (_table, allows) in _page_tables.items() if allows(actor)]


def used_by(actor: User | None) -> QuerySet[SavedLayout]:
    """Return the layouts that read a person's files: the staff share theirs, and anyone else has only their own."""
    if actor is None:
        return SavedLayout.objects.filter(owner=None)
    return SavedLayout.objects.filter(owner=owner_for(actor), table__in=loadable_by(actor))


def owner_for(actor: User | None) -> User | None:
    return None if actor is None or actor.has_perm(SHARE) else actor


def seen_by(actor: User) -> Q:
    """Return the filter on layouts, or on their history, that a person may read. Words may name a portfolio."""
    if actor.has_perm(VIEW_EVERY):
        kept = [table for table in all_tables() if actor.installation.keeps(table.business)]
        if all(table.shows_whole(actor) for table in kept):
            return Q()
    return Q(owner=owner_for(actor), table__in=loadable_by(actor))


def may_change(actor: User, record: SavedLayout) -> bool:
    return actor.has_perm(SAVE) and record.owner == owner_for(actor) and record.table in loadable_by(actor)


def layout_of(record: SavedLayout) -> Layout:
    return Layout(name=record.name, version=record.version, **{name: getattr(record, name) for name in CHOICES})


def layout_named(name: str, actor: User | None) -> Layout:
    if record := used_by(actor).filter(name__iexact=name.strip()).first():
        return layout_of(record)
    names = ", ".join(used_by(actor).values_list("name", flat=True)) or "—"
    raise Refused(_("There is no layout “%(name)s”. The layouts are: %(names)s.") % {"name": name, "names": names})


def plan_for(
    actor: User | None,
    choices: Layout,
    *,
    name: str = "",
    sheet: str = "",
    unread: tuple[str, ...] = (),
    table: Table | None = None,
) -> LayoutPlan:
    """Return the plan that a command or a request spells out: a saved layout by `name`, under its own `choices`.

    `table` is the one that the entry point expects, if it takes no other.
    """
    if not name and choices == Layout():
        return LayoutPlan(sheet=sheet, unread=unread)
    saved = layout_named(name, actor) if name else Layout()
    if table is None and not (choices.table or saved.table):
        raise Refused(_("Name the table that the file is to be loaded into."))
    table = table or table_named(choices.table or saved.table)
    if saved.table not in ("", table.name):
        raise Refused(_("The layout “%(name)s” is for another table.") % {"name": saved.name})
    return LayoutPlan(saved.overlaid(choices.checked(table)), sheet, unread=unread)


@transaction.atomic
def save_layout(layout: Layout, name: str, actor: User | None, reason: str) -> Layout:
    """Save a layout by name, and return it as it reads the file at hand.

    It replaces a layout of that name only if it was made from that one's latest version.
    """
    advisory_lock("layouts")
    name = name.strip()
    record = SavedLayout.objects.filter(owner=owner_for(actor), name__iexact=name).first()
    if record and record.name != layout.name:
        raise Refused(_("Another layout has the name “%(name)s”. Choose a new one.") % {"name": name})
    if record and record.version != layout.version:
        raise Refused(_("Someone changed this record after you opened it. Open it again."))
    record = record or SavedLayout(name=name, owner=owner_for(actor))
    table = table_of(layout.table)
    checked = layout.checked(table)
    passing = [each for each in checked.values if is_about_one_file(table, column_named(table, each))]
    lasting = {each: value for each, value in checked.values.items() if each not in passing}
    kept = replace(checked, values=lasting, asked=sorted({*checked.asked, *passing}))
    if not record.pk or any(getattr(record, each) != getattr(kept, each) for each in CHOICES):
        for each in CHOICES:
            setattr(record, each, getattr(kept, each))
        store(record, actor, reason)
    return replace(checked, name=record.name, version=record.version)


@transaction.atomic
def store(record: SavedLayout, actor: User | None, reason: str) -> SavedLayout:
    """Check a new or changed layout, and save it as its next version."""
    advisory_lock("layouts")
    table = table_of(record.table)
    checked = layout_of(record).checked(table)
    for name in CHOICES:
        setattr(record, name, getattr(checked, name))
    stored = SavedLayout.objects.filter(pk=record.pk).first()
    if stored is None:
        record.owner = owner_for(actor)
    for each in filter(None, (stored, record)):
        _require_keeper(each, actor)
    if not 0 < len(record.name) <= SavedLayout.MAX_NAME:
        raise Refused(_("A layout's name has from 1 to %(limit)s characters.") % {"limit": SavedLayout.MAX_NAME})
    if SavedLayout.objects.filter(owner=record.owner, name__iexact=record.name).exclude(pk=record.pk).exists():
        raise Refused(_("Another layout has the name “%(name)s”. Choose a new one.") % {"name": record.name})
    if not any(record.columns.values()):
        raise Refused(_("Point at least one heading at a column."))
    if passing := [name for name in record.values if is_about_one_file(table, column_named(table, name))]:
        message = _("A layout keeps no date, figure or record, which may be wrong for the next file: %(names)s.")
        raise Refused(message % {"names": ", ".join(passing)})
    record.version = stored.version + 1 if stored else 1
    record.save_by(actor, reason)
    return record


def delete_layout(record: SavedLayout, actor: User, reason: str) -> None:
    _require_keeper(record, actor)
    record.delete_by(actor, reason)


def _require_keeper(record: SavedLayout, actor: User | None) -> None:
    if actor:
        require(actor, SAVE)
        if not may_change(actor, record):
            raise NotAllowed(_("Your role does not allow this."))
