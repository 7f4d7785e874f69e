from django.utils.translation import gettext_lazy as _

from indices.engine.corporate_actions import Happening

HAPPENINGS = {
    Happening.SUSPENSION: _("Suspension of trading"),
    Happening.NEW_ISSUE: _("New issue of shares"),
    Happening.CANCELLATION: _("Cancellation of shares"),
    Happening.MERGED_ISSUES: _("Merging of issues"),
    Happening.DEFAULT: _("Default on a bond"),
    Happening.SPLIT: _("Split of shares"),
    Happening.CONSOLIDATION: _("Consolidation of shares"),
    Happening.MERGER: _("Merger"),
    Happening.DIVISION: _("Division"),
    Happening.ACCESSION_TO: _("Accession to another company"),
    Happening.ACCESSION_OF: _("Accession of another company"),
    Happening.SPIN_OFF: _("Spin-off"),
    Happening.SPIN_OFF_MERGER: _("Spin-off combined with a merger"),
    Happening.SPIN_OFF_ACCESSION: _("Spin-off combined with an accession"),
    Happening.DIVISION_MERGER: _("Division combined with a merger"),
    Happening.DIVISION_ACCESSION: _("Division combined with an accession"),
    Happening.COMPLETION: _("Completion of a reorganisation"),
    Happening.DELISTING: _("Delisting"),
    Happening.LIQUIDATION: _("Liquidation of the issuer"),
    Happening.DOWNGRADE: _("Lower rating or listing level of a bond"),
    Happening.DECIDED_EXCLUSION: _("Exclusion by the exchange's decision"),
    Happening.NEW_FACTORS: _("New weight factors by the exchange's decision"),
}

_FAMILIES = [
    (
        _("Trading and the issuer's standing"),
        [Happening.SUSPENSION, Happening.DELISTING, Happening.DEFAULT, Happening.DOWNGRADE, Happening.LIQUIDATION],
    ),
    (
        _("Changes in the number of shares"),
        [
            Happening.NEW_ISSUE,
            Happening.CANCELLATION,
            Happening.MERGED_ISSUES,
            Happening.SPLIT,
            Happening.CONSOLIDATION,
        ],
    ),
    (
        _("Reorganisation of the issuer"),
        [
            *(Happening.MERGER, Happening.ACCESSION_TO, Happening.ACCESSION_OF),
            *(Happening.DIVISION, Happening.DIVISION_MERGER, Happening.DIVISION_ACCESSION),
            *(Happening.SPIN_OFF, Happening.SPIN_OFF_MERGER, Happening.SPIN_OFF_ACCESSION),
            Happening.COMPLETION,
        ],
    ),
    (_("The exchange's decisions"), [Happening.DECIDED_EXCLUSION, Happening.NEW_FACTORS]),
]
GROUPED_HAPPENINGS = [(title, [(each, HAPPENINGS[each]) for each in family]) for title, family in _FAMILIES]
