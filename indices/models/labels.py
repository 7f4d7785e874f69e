"""The labels of the engine's terms."""

from django.utils.translation import gettext_lazy as _

from indices.engine.corporate_actions import ActionType
from indices.engine.rules import Formula, PriceKind

FORMULAS = {
    Formula.DIVISOR: _("Capitalisation over a divisor"),
    Formula.TOTAL_RETURN: _("Chain-linked total return"),
    Formula.COMPOSITE: _("Composite of sub-indices"),
}

PRICE_KINDS = {PriceKind.MARKET_PRICE2: _("Market price (2)"), PriceKind.CLOSE: _("Closing price")}


ACTION_TYPES = {
    ActionType.SUSPENSION: _("Suspension of trading"),
    ActionType.NEW_ISSUE: _("New issue of shares"),
    ActionType.CANCELLATION: _("Cancellation of shares"),
    ActionType.MERGED_ISSUES: _("Merging of issues"),
    ActionType.DEFAULT: _("Default on a bond"),
    ActionType.SPLIT: _("Split of shares"),
    ActionType.CONSOLIDATION: _("Consolidation of shares"),
    ActionType.MERGER: _("Merger"),
    ActionType.DIVISION: _("Division"),
    ActionType.ACCESSION_TO: _("Accession to another company"),
    ActionType.ACCESSION_OF: _("Accession of another company"),
    ActionType.SPIN_OFF: _("Spin-off"),
    ActionType.SPIN_OFF_MERGER: _("Spin-off combined with a merger"),
    ActionType.SPIN_OFF_ACCESSION: _("Spin-off combined with an accession"),
    ActionType.DIVISION_MERGER: _("Division combined with a merger"),
    ActionType.DIVISION_ACCESSION: _("Division combined with an accession"),
    ActionType.COMPLETION: _("Completion of a reorganisation"),
    ActionType.DELISTING: _("Delisting"),
    ActionType.LIQUIDATION: _("Liquidation of the issuer"),
    ActionType.DOWNGRADE: _("Lower rating or listing level of a bond"),
    ActionType.DECIDED_EXCLUSION: _("Exclusion by the exchange's decision"),
    ActionType.NEW_FACTORS: _("New weight factors by the exchange's decision"),
}


_FAMILIES = [
    (
        _("Trading and the issuer's status"),
        [ActionType.SUSPENSION, ActionType.DELISTING, ActionType.DEFAULT, ActionType.DOWNGRADE, ActionType.LIQUIDATION],
    ),
    (
        _("Changes in the number of shares"),
        [
            ActionType.NEW_ISSUE,
            ActionType.CANCELLATION,
            ActionType.MERGED_ISSUES,
            ActionType.SPLIT,
            ActionType.CONSOLIDATION,
        ],
    ),
    (
        _("Reorganisation of the issuer"),
        [
            *(ActionType.MERGER, ActionType.ACCESSION_TO, ActionType.ACCESSION_OF),
            *(ActionType.DIVISION, ActionType.DIVISION_MERGER, ActionType.DIVISION_ACCESSION),
            *(ActionType.SPIN_OFF, ActionType.SPIN_OFF_MERGER, ActionType.SPIN_OFF_ACCESSION),
            ActionType.COMPLETION,
        ],
    ),
    (_("The exchange's decisions"), [ActionType.DECIDED_EXCLUSION, ActionType.NEW_FACTORS]),
]


GROUPED_ACTION_TYPES = [(title, [(each, ACTION_TYPES[each]) for each in family]) for title, family in _FAMILIES]
