"""The fund's subsidiaries and associates, as its relations give them."""

from datetime import date

from market.engine.enums import RelationKind
from market.models import Relation
from valuation.engine.rules import InvesteeRules

OWNING = (RelationKind.CONTROLS, RelationKind.INFLUENCES)


def issuers_at_cost(day: date, rules: InvesteeRules) -> frozenset[str]:
    """Return the codes of the subsidiaries and associates that are carried at cost.

    What a subsidiary controls or influences, the fund does too.
    """
    if not (rules.subsidiaries_at_cost or rules.associates_at_cost):
        return frozenset()
    links = Relation.objects.in_force(day).filter(kind__in=OWNING).values_list("subject__code", "kind", "object__code")

    def reached(subjects: set[str], by: RelationKind) -> set[str]:
        return {owned for owner, kind, owned in links if kind == by and owner in subjects} - subjects

    group = {rules.fund}
    while more := reached(group, RelationKind.CONTROLS):
        group |= more
    subsidiaries = group - {rules.fund} if rules.subsidiaries_at_cost else set()
    associates = reached(group, RelationKind.INFLUENCES) if rules.associates_at_cost else set()
    return frozenset(subsidiaries | associates)
