"""Creates the unknown securities that the exchange's files mention, and fills in what known ones lack."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.importers import BadCell, Code, Column, Extract, ModelTable, Part, Remark, Row, Run, Text
from core.importers.saving.model_table import Values
from market.engine.enums import BOND_TYPES, ROUBLE, EntityKind, SecurityType
from market.importers.columns import Currency
from market.importers.feeds import boards, floaters
from market.importers.feeds.columns import FeedDate, Positive, RussianInn
from market.importers.feeds.data_blocks import DataBlock
from market.models import Alias, Entity, Security
from market.presentation.messages import shortened_list
from market.selectors.matching import EntityIndex, SecurityIndex

_COLUMNS = {
    "SECID": Text("code", required=True),
    "TRADEDATE": FeedDate("date"),
    "SHORTNAME": Text("short_name"),
    "NAME": Text("name"),
    "SECNAME": Text("name"),
    "ISIN": Code("isin"),
    "TYPE": Text("kind"),
    "SECTYPE": Text("kind"),
    "BOARDID": Text("board"),
    "FACEUNIT": Currency("currency"),
    "FACEVALUE": Positive("face"),
    "INITIALFACEVALUE": Positive("initial_face"),
    "FACEVALUEONSETTLEDATE": Positive("later_face"),
    "EMITENT_TITLE": Text("issuer"),
    "EMITENT_INN": RussianInn("inn"),
    **floaters.COLUMNS,
}
_FACTS = ("name", "issuer", "type", "currency", "isin", "face", "index_linked", "coupon_index", "coupon_margin")
_OF_THE_STATE = (SecurityType.FEDERAL_BOND, SecurityType.REGIONAL_BOND, SecurityType.MUNICIPAL_BOND)


def mentioned_securities(block: DataBlock, day: date | None = None) -> list[Extract]:
    """Return what a block says of its securities' names, issuers and terms."""
    return block.extract(NEW_SECURITIES, _COLUMNS, date=day)


class NewSecurities(ModelTable):
    """The table that saves the securities that feeds mention. It is not registered, since nobody fills it in."""

    name = "securities"
    title = gettext_lazy("Securities")
    model = Security
    key = ("code",)
    completes = "aliases"
    columns = tuple(Column(name) for name in ("code", *_FACTS))

    def save(self, rows: Iterator[Row], run: Run) -> None:
        directory = SecurityCollector()
        # An ISIN may show that a code is only a new ticker. Beyond that, the order of the files must not matter.
        for row in sorted(rows, key=lambda row: (not row["isin"], row.part.sheet.source.sha256)):
            try:
                directory.note(row)
            except BadCell as fault:
                row.refuse(fault, "code")
        super().save(directory.rows(), run)
        directory.finish()


NEW_SECURITIES = NewSecurities()


class SecurityCollector:
    """A collector of what all the rows say of each security. Only a blank is filled in, so a person's entry stands."""

    def __init__(self) -> None:
        self.securities = SecurityIndex()
        self.entities = EntityIndex()
        # By code: the security, and the row that answers for it, which is the first to have changed it.
        self.seen: dict[str, tuple[Security, Row]] = {}
        self.changed: set[str] = set()
        self.aliases: list[tuple[str, Security, Row]] = []
        self.new_issuers: defaultdict[Part, list[str]] = defaultdict(list)

    def note(self, row: Row) -> None:
        security = self._security(row)
        before = _facts(security)
        self._complete(security, row)
        if security.code not in self.seen or (security.code not in self.changed and _facts(security) != before):
            self.seen[security.code] = security, row
        if _facts(security) != before:
            self.changed.add(security.code)

    def rows(self) -> Iterator[Row]:
        for code, (security, row) in self.seen.items():
            yield Row(row.part, row.number, row.cells, {"code": code, **_facts(security)})

    def finish(self) -> None:
        for code, security, row in self.aliases:
            # It is absent if its own row was refused.
            if stored := Security.objects.filter(code=security.code).first():
                _create(Alias(security=stored, code=code), row)
                row.notice(_("By its ISIN this is %(code)s. Kept as an alias.") % {"code": stored.code}, "code")
        complete, incomplete = defaultdict[Part, list[str]](list), defaultdict[Part, list[str]](list)
        for security, row in self.seen.values():
            if security.pk is None:
                (incomplete if security.is_incomplete else complete)[row.part].append(security.code)
        for message, names_by_part in (
            (_("New securities: %(names)s."), complete),
            (_("New securities, incomplete until their issuer, type or face is given: %(names)s."), incomplete),
            (_("New issuers, whose kind is still to be confirmed: %(names)s."), self.new_issuers),
        ):
            for part, names in names_by_part.items():
                part.run.report.notices.append(Remark(str(part.sheet), message % {"names": shortened_list(names)}))

    def _security(self, row: Row) -> Security:
        code, isin = row["code"], row["isin"]
        if security := self.securities.find(code, row["date"]):
            return security
        if isin and (security := self.securities.find(isin)):
            self.securities.add_alias(Alias(code=code), security)
            self.aliases.append((code, security, row))
            return security
        security = Security(code=code, name=code)
        self.securities.add(security)
        return security

    def _complete(self, security: Security, row: Row) -> None:
        if row["isin"] and row["isin"] != security.isin and not self._takes_isin(security, row):
            return
        if security.name in (security.code, row["short_name"]) and security.issuer_id is None:
            security.name = row["name"] or row["short_name"] or security.name
        security.type = security.type or boards.type_of(row["code"], row["kind"], row["board"]) or ""
        if security.face is None:
            _complete_face(security, row)
        if security.issuer_id is None and row["issuer"]:
            security.issuer = self._issuer(security, row)
        floaters.complete_coupon(security, row)

    def _takes_isin(self, security: Security, row: Row) -> bool:
        if security.isin:
            message = _("%(code)s has another ISIN on record. If the ticker was given out again, add a dated alias.")
            row.warn(message % {"code": security.code}, "isin")
            return False
        if (owner := self.securities.find(row["isin"])) not in (None, security):
            row.warn(_("This ISIN is on record for %(other)s, which may be the same security.") % {"other": owner})
            return False
        security.isin = row["isin"]
        self.securities.add(security)
        return True

    def _issuer(self, security: Security, row: Row) -> Entity | None:
        """Return the row's issuer, creating it if need be.

        The exchange does not give an issuer's country, so only one with a Russian INN can be created.
        """
        name, inn = row["issuer"], row["inn"] or ""
        issuer = self.entities.find(name, inn)
        if issuer or not inn or self.entities.has_code(inn):
            return issuer
        kind = EntityKind.STATE if security.type in _OF_THE_STATE else EntityKind.COMPANY
        issuer = Entity(code=inn, name=name, inn=inn, kind=kind, kind_confirmed=False)
        if not _create(issuer, row):
            return None
        self.entities.add(issuer)
        self.new_issuers[row.part].append(name)
        return issuer


def _complete_face(security: Security, row: Row) -> None:
    """Fill in a security's face value.

    A bond's FACEVALUE is today's, after repayments and indexing, so only its initial one is kept.
    """
    currency, face, initial = row["currency"], row["face"], row["initial_face"]
    if initial or row["later_face"] or security.type in BOND_TYPES:
        security.face = initial
        if currency and security.currency == ROUBLE:
            security.currency = currency
        has_grown = face and (face > (initial or face) or (row["later_face"] or face) > face)
        security.index_linked |= bool(has_grown) or boards.is_index_linked(row["code"])
    elif security.type and currency == security.currency:
        security.face = face


def _facts(security: Security) -> Values:
    facts = {name: getattr(security, name) for name in _FACTS if name != "issuer"}
    issuer = Entity(pk=security.issuer_id) if security.issuer_id else None
    known = {name: value or None for name, value in (facts | {"issuer": issuer}).items()}
    return known | {"coupon_margin": security.coupon_margin}  # a margin of 0 is no blank


def _create(record: Alias | Entity, row: Row) -> bool:
    try:
        record.clean_fields()
    except ValidationError as error:
        row.refuse(error.messages[0])
        return False
    record.load = row.part.load
    record.save_by(row.part.run.actor, row.part.reason)
    return True
