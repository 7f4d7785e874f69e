"""Registers as analysts get them: rows → `lines` → their `outline` → `checks` → `holders` → stored holdings."""

from freefloat.importers.registers.table import ParsedRegister, Registers
from freefloat.selectors.holder_matching import Match, MatchedHolder

__all__ = ["Match", "MatchedHolder", "ParsedRegister", "Registers"]
