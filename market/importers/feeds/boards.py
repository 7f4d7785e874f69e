"""The exchange's boards and its words for kinds of security."""

import re

from market.engine.enums import SecurityType
from market.importers.feeds.data_blocks import DataBlock

# Order-driven trading in roubles: today's boards, then those that they replaced in 2013 and 2014.
MAIN_BOARDS = (
    *("TQBR", "TQOB", "TQCB", "TQTF", "TQIF", "TQPI", "TQIR", "TQDE", "TQRD", "FQBR", "FQDE"),
    *("TQBS", "TQNL", "TQLV", "TQLI", "TQNE", "TQQI", "TQOS", "TQNO", "TQOV", "TQNB", "TQDB"),
    *("EQBR", "EQBS", "EQNL", "EQLV", "EQLI", "EQNE", "EQDE", "EQTF"),
    *("EQOB", "EQOS", "EQNO", "EQOV", "EQNB", "EQDB", "EQQI"),
)
MONEY_MARKET = "MMIX"
INDEX_BOARDS = {"SNDX", "RTSI", "INAV", "INPF", MONEY_MARKET, "AGRO", "SDII"}

# A type's name in a list or description, its SECTYPE in a snapshot, and the boards that trade nothing else.
_WORDS = {
    SecurityType.ORDINARY: ("common_share", "1"),
    SecurityType.PREFERRED: ("preferred_share", "2"),
    SecurityType.RECEIPT: ("depositary_receipt", "D"),
    SecurityType.FUND_UNIT: (
        *("public_ppif", "interval_ppif", "private_ppif", "exchange_ppif", "etf_ppif"),
        *("9", "A", "B", "E", "J", "TQTF", "TQIF"),
    ),
    SecurityType.FEDERAL_BOND: ("ofz_bond",),
    SecurityType.REGIONAL_BOND: ("subfederal_bond", "4"),
    SecurityType.MUNICIPAL_BOND: ("municipal_bond", "C"),
    SecurityType.CORPORATE_BOND: ("corporate_bond", "exchange_bond", "6", "8"),
}
_TYPES = {word: kind for kind, words in _WORDS.items() for word in words}
# SECTYPE 3 covers other states' bonds too, so a federal bond is known by its code.
_FEDERAL = re.compile(r"SU\d{5}RMFS\d")
_INDEX_LINKED = re.compile(r"SU52\d{3}RMFS\d")


def on_main_boards(block: DataBlock) -> DataBlock:
    """Return the block's rows of the main boards. A reply for a single board may not name it."""
    return block.where("BOARDID", lambda board: not board or board in MAIN_BOARDS)


def type_of(code: str, *words: str) -> SecurityType | None:
    """Return the security type that a code or any of the exchange's words implies."""
    if _FEDERAL.fullmatch(code):
        return SecurityType.FEDERAL_BOND
    return next((_TYPES[word] for word in words if word in _TYPES), None)


def is_index_linked(code: str) -> bool:
    """Say whether a code is that of a federal bond whose face follows inflation."""
    return bool(_INDEX_LINKED.fullmatch(code))
