"""Warns a NAV's author and approver of holdings whose value may come from a wrong price or split."""

from collections.abc import Iterator

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from valuation.models import Nav
from valuation.selectors.nav.large_moves import large_moves

NAMED = 10


def move_warnings(navs: QuerySet[Nav]) -> Iterator[tuple[Nav, str]]:
    said = _("Large moves in fair value: %(securities)s. Check their prices, splits and payments.")
    for nav, codes in large_moves(navs):
        yield nav, said % {"securities": ", ".join(codes[:NAMED]) + ("…" if codes[NAMED:] else "")}
