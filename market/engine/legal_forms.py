"""Tells a company's name from its legal form, however that is written."""

import re

from core.engine.names import in_plain_letters

_FORMS = {
    "публичное акционерное общество": "пао",
    "непубличное акционерное общество": "ао",
    "открытое акционерное общество": "оао",
    "закрытое акционерное общество": "зао",
    "акционерное общество": "ао",
    "общество с ограниченной ответственностью": "ооо",
    "небанковская кредитная организация": "нко",
    "негосударственный пенсионный фонд": "нпф",
    "государственная корпорация": "гк",
    "госкорпорация": "гк",
    "федеральное государственное унитарное предприятие": "фгуп",
    "public joint stock company": "pjsc",
    "joint stock company": "jsc",
    "limited liability company": "llc",
    "limited": "ltd",
}
_SPELLED_OUT = re.compile(rf"\b({'|'.join(_FORMS)})\b")
_AS_WRITTEN = re.compile(_SPELLED_OUT.pattern, re.IGNORECASE)
_SHORT_FORMS = frozenset(_FORMS.values())
_SIGNS_OF_A_FORM = _SHORT_FORMS.union(form.split()[0] for form in _FORMS)
_WORD = re.compile(r"\w+")


def split_legal_form(name: str) -> tuple[str, frozenset[str]]:
    """Return a name without its legal forms, case and punctuation, and those forms abbreviated."""
    words = _WORD.findall(in_plain_letters(name))
    if _SIGNS_OF_A_FORM.isdisjoint(words):  # as with every person in a long register
        return " ".join(words) or name, frozenset()
    words = _SPELLED_OUT.sub(lambda found: _FORMS[found[0]], " ".join(words)).split()
    return " ".join(word for word in words if word not in _SHORT_FORMS) or name, _SHORT_FORMS.intersection(words)


def short_name(name: str) -> str:
    """Return a name with its legal forms abbreviated."""
    return _AS_WRITTEN.sub(lambda found: _FORMS.get(found[0].lower(), found[0]).upper(), name)
