"""A payment's options, and the ground for proposing one, in words."""

from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.presentation.formatting import at_least, day
from market.models import Entity
from valuation.engine.bank.movements import DEPOSIT_INTEREST, INCOME, TRANSFER, Movement
from valuation.engine.bank.options import Ground, Option
from valuation.models.bank.statements import ACTIONS
from valuation.models.labels import OPERATION_TYPES
from valuation.selectors.bank.review import Row

# Each ground's words, and its tone.
GROUNDS: dict[Ground, tuple[Any, str]] = {
    Ground.MATCHED: (gettext_lazy("Matched"), "success"),
    Ground.RULE: (gettext_lazy("By a rule"), "info"),
    Ground.OWN_ACCOUNT: (gettext_lazy("Own account"), "info"),
    Ground.IN_OPENING: (gettext_lazy("In the opening balances"), "info"),
    Ground.AMBIGUOUS: (gettext_lazy("Ambiguous: choose"), "warning"),
    Ground.PARTIAL: (gettext_lazy("A near match: check"), "warning"),
    Ground.OTHER_SUM: (gettext_lazy("Another sum is open"), "warning"),
    Ground.UNKNOWN: (gettext_lazy("No match"), "neutral"),
}


class OptionLabels:
    """Words the options of a statement's rows, with their parties' names read in one query."""

    def __init__(self, rows: Iterable[Row]) -> None:
        options = [each for row in rows if row.suggestion for each in row.suggestion.options]
        codes = {each.movement.operation.counterparty if each.movement else each.subject for each in options}
        self._names = dict(Entity.objects.filter(code__in=codes).values_list("code", "name"))

    def __call__(self, option: Option) -> str:
        if option.movement:
            return f"{ACTIONS[option.action]}: {self.movement(option.movement)}"
        if option.type is None:
            return _("Nothing to post: the books have it in another way")
        parts = [str(OPERATION_TYPES[option.type]), self._subject(option)]
        if option.claim:
            parts += [at_least(option.claim.amount, 2), _("due %(date)s") % {"date": day(option.claim.due)}]
        return " · ".join(filter(None, parts))

    def movement(self, movement: Movement) -> str:
        operation = movement.operation
        party = self._names.get(operation.counterparty, operation.counterparty)
        parts = [operation.id, str(OPERATION_TYPES[operation.type]), operation.security or party]
        parts += [at_least(abs(movement.amount), 2), day(movement.date or operation.due or operation.date)]
        return " · ".join(filter(None, parts))

    def _subject(self, option: Option) -> str:
        if option.type in (INCOME, DEPOSIT_INTEREST):
            return option.subject
        return self._names.get(option.subject) or (_("the main account") if option.type == TRANSFER else "")
