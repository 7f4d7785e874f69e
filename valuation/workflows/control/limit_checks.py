"""The check of limits on a NAV's way through approval."""

from collections.abc import Iterator, Sequence

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from approvals.models import Proposal
from approvals.models.alert_types import register_alert_type
from approvals.models.enums import Status
from approvals.selectors.proposal_types import register_proposal_type
from core.validation.warnings import register_check
from valuation.engine.control.limit_evidence import LimitEvidence
from valuation.models import Limit, LimitCheck, Nav
from valuation.models.control.limit_checks import Occasion
from valuation.presentation.control.limit_warnings import warnings_of
from valuation.presentation.control.limits import findings, summary_of
from valuation.selectors.access import EVERY_PORTFOLIO
from valuation.selectors.control.limit_checks import NO_LIMITS, check_today, kept_check
from valuation.services.control.limit_checks import FOUND_LATE, check_drafts, keep_checks
from valuation.services.nav.navs import FOLLOWERS
from valuation.workflows.control.limits import LimitProposalType
from valuation.workflows.nav.controls import CONTROLS, NavControl


class LimitControl(NavControl):
    def submitted(self, nav: Nav) -> None:
        keep_checks([nav], Occasion.SUBMITTED)

    def approved(self, nav: Nav) -> None:
        keep_checks([nav], Occasion.APPROVED)

    def has_changed(self, nav: Nav) -> bool:
        return _differs_from_submitted(nav, check_today(nav))

    def warnings(self, nav: Nav) -> Iterator[str]:
        checked = check_today(nav)
        if nav.proposal.status == Status.SUBMITTED and _differs_from_submitted(nav, checked):
            yield str(_("The check of limits gives another result than when this NAV was submitted."))
        yield from findings(checked)

    def doubts(self, proposals: Sequence[Proposal]) -> dict[int, str]:
        troubled = _newest(proposals).exclude(breached=[], unchecked=[])
        rows = troubled.values_list("nav__proposal", "breached", "unchecked")
        return {pk: summary_of(breached, unchecked) for pk, breached, unchecked in rows}

    def assurances(self, proposals: Sequence[Proposal]) -> dict[int, str]:
        kept = _newest(proposals).filter(breached=[], unchecked=[]).exclude(terms_digest=NO_LIMITS)
        return dict.fromkeys(
            kept.values_list("nav__proposal", flat=True), str(_("Every limit was kept at the last check."))
        )


def register() -> None:
    """Register the approval of limits, and have each NAV checked against them."""
    register_proposal_type(LimitProposalType)
    register_check(Limit, warnings_of)
    FOLLOWERS.append(check_drafts)
    CONTROLS.append(LimitControl())
    register_alert_type(
        FOUND_LATE,
        _("An approved NAV cannot be checked against a limit"),
        _(
            "Since the NAV of %(portfolio)s for %(date)s was approved, limits or records have changed. "
            "It cannot be checked against the limit %(limit)s. Look at the later NAVs too."
        ),
        EVERY_PORTFOLIO,
    )


def _newest(proposals: Sequence[Proposal]) -> QuerySet[LimitCheck]:
    return LimitCheck.objects.newest().filter(nav__proposal__in=proposals)


def _differs_from_submitted(nav: Nav, checked: LimitEvidence) -> bool:
    submitted = kept_check(nav, Occasion.SUBMITTED)
    return checked.result != (submitted.checked.result if submitted else ())
