"""Reads shareholder registers: rows → `lines` → `outline` → `checks` → `holder_assignment` → stored holdings."""

from freefloat.importers.registers.table import ParsedRegister, Registers
from freefloat.selectors.holder_matching import Match, MatchedHolder

__all__ = ["Match", "MatchedHolder", "ParsedRegister", "Registers"]
