"""Warns when a register's titles name another issuer, security, class or date."""

import re

from django.db.models import Q
from django.utils.translation import gettext as _

from core.importers import Part
from core.importers.reading.titles import check_date, named_in, titles_of, warn_of_title, words_of
from core.importers.schema.columns import word_key
from freefloat.importers.registers.columns import classes_in
from freefloat.importers.registers.share_classes import class_of
from freefloat.models import Register
from freefloat.selectors.holder_matching import bare_name
from market.models import Entity, OtherName, Security
from market.models.labels import SECURITY_TYPES

_ISIN = re.compile(r"\b[A-Z]{2}[A-Z0-9]{9}\d\b")
_TICKER = re.compile(r"\b[A-Z][A-Z0-9]{2,}\b")
_INN = re.compile(r"\b(?:ИНН|INN)\W{0,3}(\d{10})\b", re.IGNORECASE)
_COMPANY = re.compile(
    r"(?:\b(?i:[поз]?ао|ооо|обществ[оа]|эмитент:?|issuer:?|[po]?jsc|llc) ?[«\"“]([^«»\"“”]+)[»\"”]"
    r"|\b(?:[ПОЗ]?АО|[PO]?JSC) ([A-ZА-ЯЁ][\w-]+(?: [A-ZА-ЯЁ][a-zа-яё-]+)*)"
    r"|\b([A-Z][\w-]+(?: [A-Z][\w-]+){0,3}) (?:[PO]?JSC|PLC|plc|Ltd)\b)"
)
# What follows such a word is about the sender of the list.
_SENDER = re.compile(r"(регистратор|реестродержател|держатель реестра|депозитари|registrar|depositor).*", re.IGNORECASE)


def check_titles(part: Part, register: Register) -> None:
    """Warn of each way in which the titles or the sheet's name disagree with the register."""
    check_date(part, register.date)
    if titles := titles_of(part):
        _check_class(part, titles, register.security)
        if not _check_codes(part, titles, register.security):
            _check_issuer(part, [title for title in titles if not _SENDER.search(title)] or titles, register.security)


def _check_class(part: Part, titles: list[str], security: Security) -> None:
    found = {named: title for title in titles for named in classes_in(word_key(title))}
    if found and class_of(security) not in found:
        named, title = found.popitem()
        warn_of_title(part, title, f"“{SECURITY_TYPES[named]}”", security)


def _check_codes(part: Part, titles: list[str], security: Security) -> bool:
    """Warn of another security's ISIN or ticker, and say whether the titles have the security's own ISIN."""
    words = {word: title for title in titles for word in _TICKER.findall(title)}
    if security.isin in words:
        return True
    others = Security.objects.exclude(pk=security.pk).filter(Q(isin__in=words) | Q(code__in=words))
    named = {other.isin for other in others} | {word for word in words if security.isin and _ISIN.fullmatch(word)}
    if security.code not in words:
        named |= {other.code for other in others} - set(security.issuer.name.upper().split() if security.issuer else ())
    for word in sorted(named & words.keys())[:1]:
        warn_of_title(part, words[word], word, security)
    return False


def _check_issuer(part: Part, titles: list[str], security: Security) -> None:
    issuer = security.issuer
    if issuer is None:
        return
    inns = {inn: title for title in titles for inn in _INN.findall(title)}
    if issuer.inn and inns:
        if issuer.inn not in inns:
            inn, title = inns.popitem()
            label = _("INN")
            warn_of_title(part, title, f"{label} {inn}", issuer)
        return
    others = Entity.objects.filter(securities__isnull=False).values_list("name", flat=True).distinct()
    own = [issuer.name, issuer.code, *OtherName.objects.filter(entity=issuer).values_list("name", flat=True)]
    known = {_key(name): name for name in others} | {_key(name): issuer.name for name in own}
    found = {name: title for title in titles for name in _companies(title, known)}
    if found and issuer.name not in found:
        name, title = next(iter(found.items()))
        warn_of_title(part, title, name, issuer)


def _companies(title: str, known: dict[str, str]) -> list[str]:
    """Return the companies that a title names: those on record, and any other that has a legal form beside it."""
    title = _SENDER.sub("", title)
    strangers = {_key(name): name for groups in _COMPANY.findall(title) for name in groups if name}
    # Without quotation marks, the words around a name may be taken for a part of it.
    unquoted = {_key(name) for groups in _COMPANY.findall(title) for name in groups[1:] if named_in(name, known)}
    return named_in(title, {key: name for key, name in strangers.items() if key not in unquoted} | known)


def _key(name: str) -> str:
    return words_of(bare_name(name))
