"""Finding whom a rating is for, in an agency's list that spells names its own way and gives INNs beside them."""

from functools import cache
from typing import NamedTuple

from django.utils.translation import gettext as _

from core.importers import BadCell, Column, Row, Unknown
from core.importers.files.sheets import Sheet
from core.importers.schema.columns import Parser
from core.importers.values.cells import Cell, text_of
from market.models import Entity
from market.selectors.matching import restore_inn


class Taxpayer(NamedTuple):
    inn: str
    entity: Entity | None

    def __str__(self) -> str:
        return self.inn


class TaxpayerColumn(Column):
    """An INN, with the entity that has it. Words such as "not applicable" are a blank."""

    def parser(self, sheet: Sheet) -> Parser:
        by_inn = cache(lambda: {entity.inn: entity for entity in Entity.objects.exclude(inn="")})

        def parse(cell: Cell) -> Taxpayer | None:
            inn = restore_inn(text_of(cell))
            return Taxpayer(inn, by_inn().get(inn)) if inn.isdigit() else None

        return parse


def identify_party(row: Row) -> None:
    """Let a row's INN decide its entity. An INN beside nothing but a security is its issuer's, and is passed over."""
    taxpayer, named = row["inn"], row["entity"]
    if taxpayer is None or (row.text("security") and not row.text("entity")):
        return
    if taxpayer.entity and named not in (None, taxpayer.entity):
        row.faults["entity"] = BadCell(_("The name and the INN belong to different parties."))
    elif taxpayer.entity:
        row.values["entity"] = taxpayer.entity
        row.faults.pop("entity", None)
    elif named is None or named.inn:  # a namesake with another INN is someone else
        unknown = Unknown(_("No issuer or shareholder has this code, INN or name."), Entity, taxpayer.inn)
        row.faults.setdefault("entity" if row.text("entity") else "inn", unknown)
