"""The sets of valuation rules that a fund may adopt by name."""

from importlib.resources import files
from pathlib import Path

from django.utils.translation import gettext as _

from core.validation.errors import Refused
from valuation.importers.rules import MAX_BYTES, read_set
from valuation.selectors.rule_sets import FUND_OPTIONS, RuleSet

DEFAULT_SETS = {"national-scale": "national-scale.toml", "2019": "2019.toml"}


def named_set(name: str) -> RuleSet:
    """Return the default set of this name, or else read the file at this path. It is for the command line only."""
    if name in DEFAULT_SETS:
        return default_set(name)
    try:
        with Path(name).open("rb") as file:
            return read_set(Path(name).name, file.read(MAX_BYTES + 1))
    except OSError as error:
        message = _("%(name)s is neither a default set (%(shipped)s) nor a file that can be read.")
        raise Refused(message % {"name": name, "shipped": ", ".join(DEFAULT_SETS)}) from error


def default_set(name: str) -> RuleSet:
    """Return a default set, without the options that are the fund's own to choose."""
    found = read_set(name, (files("valuation.defaults") / DEFAULT_SETS[name]).read_bytes())
    return RuleSet(name, {key: value for key, value in found.options.items() if key not in FUND_OPTIONS}, found.groups)
