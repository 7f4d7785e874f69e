"""Reasons that Fairfloat itself gives in a history.

Each is stored as plain text, in the language of whoever caused it. `translate_reason` words it in the reader's.
"""

import re
from functools import cache
from itertools import product
from typing import Any

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from core.engine.registry import ListRegistry
from core.presentation.translations import translation_key

_STANDARD: ListRegistry[Any] = ListRegistry("standard reason", translation_key)
_ESCAPED_BLANK = re.compile(r"%\\\((\w+)\\\)s")


def standard(sentence: Any) -> Any:
    """Declare a lazily translated sentence. Its blanks are written as `%(name)s`."""
    _STANDARD.append(sentence)
    _patterns.cache_clear()
    return sentence


def translate_reason(reason: str | None) -> str:
    """Return a stored reason in the reader's language.

    Only a whole standard sentence changes. What fills its blanks, and any other text, stays as written.
    """
    matches = ((sentence, pattern.fullmatch(reason or "")) for sentence, pattern in _patterns())
    found = [(sentence, match.groupdict()) for sentence, match in matches if match]
    if not found:
        return reason or ""
    # Where one sentence is the start of another, the right one leaves less to its blanks.
    sentence, blanks = min(found, key=lambda each: sum(map(len, each[1].values())))
    return str(sentence % blanks)


@cache
def _patterns() -> list[tuple[Any, re.Pattern[str]]]:
    patterns = []
    for (language, _name), sentence in product(settings.LANGUAGES, _STANDARD):
        with translation.override(language):
            text = re.escape(str(sentence))
        patterns.append((sentence, re.compile(_ESCAPED_BLANK.sub(r"(?P<\1>.+)", text), re.DOTALL)))
    return patterns


DEFAULTS_INSTALLED = standard(_("Shipped with Fairfloat"))
COPIED = standard(_("Copied from: %(source)s"))
LOADED = standard(_("Loaded from %(file)s."))
LOADED_BY_COMMAND = standard(_("Loaded from %(file)s on the command line: counts as approved elsewhere."))
FROM_HISTORY = standard(_("Taken from the portfolio's history"))
LAYOUT_CHOSEN = standard(_("Chosen for %(file)s."))

FIRST_ADMINISTRATOR = standard(_("The first administrator"))
CHOSEN_AT_INIT = standard(_("Chosen when the installation was set up"))
PASSWORD_CHANGED = standard(_("The password was changed"))
PASSWORD_SET = standard(_("A new password was set: %(reason)s"))
ON_REQUEST = standard(_("%(reason)s (access request %(number)s, confirmed)"))
LOCKED = standard(_("Sign-in was locked after wrong passwords from %(address)s"))
UNLOCKED = standard(_("Sign-in was unlocked: %(reason)s"))
CODES_SET_UP = standard(_("One-time codes were set up"))
CODES_RESET = standard(_("One-time codes were reset: %(reason)s"))
RECOVERY_CODE_USED = standard(_("A recovery code was used"))
