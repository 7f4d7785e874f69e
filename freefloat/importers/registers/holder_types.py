"""Suggests a holder's kind from its name and account, and its relation to the issuer from its role."""

import re

from core.importers.schema.columns import word_key
from freefloat.importers.registers.captions import Caption, caption_of
from freefloat.selectors.holder_matching import kind_of_account
from market.engine.enums import EntityKind, RelationKind

PERSON_INN_LENGTH = 12

_TREASURY = re.compile(r"(?<!квази )\bказначейск\w+( лицевой)?( счет| акци|$)|^собственные акции|(?<!quasi )treasury s")
_TREASURY_ACCOUNT = re.compile(r"казначейск|treasury|эмитент$|issuer$")
_FORM = r"\b([зонп]?ао|ооо|общество|компания|ltd|limited|llc|inc|plc|p?jsc)\b"
_BY_NAME = [
    (kind, re.compile(pattern))
    for kind, pattern in (
        (EntityKind.NOMINEE, r"\b(нрд|nsd)\b|депозитарий|депозитарно|depository|euroclear|clearstream"),
        (EntityKind.CENTRAL_BANK, r"^(центральный банк|банк россии|цб рф|bank of russia|central bank)"),
        (EntityKind.STATE_COMPANY, r"^(государственная (корпорация|компания)|госкорпорация|[фм]?г?уп|вэб рф)\b"),
        (
            EntityKind.STATE,
            rf"^(?!.*{_FORM})(российская федерация|рф\b|росимущество|минфин|министерство|правительство|администрация"
            r"|федеральное агентство|(департамент|комитет) .*имуществ|республика |\w+ (область|край|республика)\b"
            r"|город |муниципальное образование|russian federation|ministry of|government of|federal agency)",
        ),
        (EntityKind.INTERNATIONAL_ORG, r"европейский банк реконструкции|\b(ебрр|ebrd)\b|международная финансовая корп"),
        (EntityKind.SOVEREIGN_FUND, r"\bрфпи\b|российский фонд прямых|investment authority|суверенный фонд"),
        (EntityKind.PENSION_FUND, r"\bнпф\b|пенсионный фонд|pension"),
        (EntityKind.PRIVATE_EQUITY_FUND, r"фонд прямых инвестиций|private equity"),
        (EntityKind.INVESTMENT_FUND, r"\b[зоиб]?пиф\b|инвестиционный фонд|\b(fund|etf)\b"),
        (EntityKind.INSURER, r"страхов(ая|ое|ание)|\bспао\b|insurance"),
        (EntityKind.BANK, r"банк\b|\b(bank|акб)\b"),
        (EntityKind.COMPANY, _FORM),
    )
]
_PERSON = re.compile(
    r"[\w-]+ [\w-]+ \w+(вич|ьич|вна|чна|vich|vna)|[\w-]+ \w+(вич|ьич|вна|чна) [\w-]+|.* (оглы|кызы)"
    r"|[\w-]+ \w\. ?(\w\.?)?|\w\. ?(\w\. ?)?[\w-]+|(\w+ )?\w+([ое]ва?|ина?|ск(ий|ая))|\w+([ое]ва?|ина?) \w+",
    re.IGNORECASE,
)
_PEOPLE = re.compile(r"физическ|individual")

# Whoever has left a post, or is only related to its holder, does not have it.
_NOT_THE_POST = re.compile(
    r"бывш|\bэкс\b|former|супруг|\b(жена|муж|сын|дочь|брат|сестра)\b|родствен|spouse|wife|совет?ник"
)
_ROLES = [
    (kind, re.compile(pattern))
    for kind, pattern in (
        (RelationKind.DIRECTOR, r"совет\w* директоров|наблюдательн\w+ совет|\bсд\b|независимый директор|of directors"),
        (RelationKind.TOP_MANAGER, r"заместител\w+ ген|\bзам ген|вице президент|топ менедж|top manager|vice president"),
        (RelationKind.EXECUTIVE_BOARD, r"(член|зам\w* председателя) правления|^правление|(executive|management) board"),
        (RelationKind.CHIEF_EXECUTIVE, r"^(ген\w* ?директор|президент|председатель правления|единоличный|еио|ceo)"),
        (RelationKind.CHIEF_EXECUTIVE, r"^(chief executive|general director|president)"),
        (RelationKind.TOP_MANAGER, r"главный бухгалтер|(финансовый|исполнительный) директор|директор по|\bc[fo]o\b"),
        (
            RelationKind.DIRECTOR,
            r"^(independent |non executive )?director$|board member|(member|chair\w*) of the board",
        ),
        (RelationKind.AFFILIATE, r"^(аффилированн|affiliate)"),
        (RelationKind.STRATEGIC_HOLDER, r"^(стратегическ|strategic)"),
    )
]


def is_treasury(name: str, account: str) -> bool:
    """Say whether a name or an account is that of the issuer's own shares."""
    return bool(_TREASURY.search(word_key(name)) or _TREASURY_ACCOUNT.match(word_key(account)))


def suggested_kind(name: str, account: str = "", inn: str = "", section: str = "") -> EntityKind:
    """Return the kind that a holder's name, account, INN and section suggest."""
    if caption_of(name) is Caption.GROUP:
        return kind_of_account(name) or EntityKind.DISPERSED
    key = word_key(name)
    by_name = (kind for kind, pattern in _BY_NAME if pattern.search(key))
    if kind := kind_of_account(account) or kind_of_account(name) or kind_of_account(section) or next(by_name, None):
        return kind
    if inn:
        return EntityKind.PERSON if len(inn) == PERSON_INN_LENGTH else EntityKind.COMPANY
    return EntityKind.PERSON if _PERSON.fullmatch(name) or _PEOPLE.match(word_key(section)) else EntityKind.COMPANY


def relations_of(role: str) -> set[RelationKind]:
    """Return the relations to the issuer that a role implies. A cell may list several posts."""
    posts = [word_key(post) for post in re.split(r"[,;/]| и | and ", role)]
    if any(map(_NOT_THE_POST.search, posts)):
        return set()
    found = (next((kind for kind, pattern in _ROLES if pattern.search(post)), None) for post in posts)
    return set(filter(None, found))
