"""Registers as analysts get them: rows → `lines` → their `outline` → `checks` → `holders` → stored holdings."""

from freefloat.importers.registers.holders import Holder, Match
from freefloat.importers.registers.table import Reading, Registers

__all__ = ["Holder", "Match", "Reading", "Registers"]
