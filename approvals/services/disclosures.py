"""Discloses approved proposals, by a publisher or on their last day."""

from django.db import transaction
from django.utils.translation import gettext as _

from approvals.models import Disclosure, Proposal
from approvals.models.enums import Action, Status, StepEvent
from approvals.selectors.proposal_types import PROPOSAL_TYPES, Deadlines, deadlines_of
from approvals.services import chain, steps
from core.models import User
from core.presentation import formatting
from core.validation.errors import Refused


@transaction.atomic
def disclose(proposal: Proposal, actor: User) -> Disclosure:
    proposal = steps.lock_for(Action.DISCLOSE, proposal, actor)
    deadlines = deadlines_of([proposal])[proposal.pk]
    if deadlines.embargoed:
        raise Refused(_("This may not be disclosed before the listing decision, which is not recorded yet."))
    if not deadlines.allow_disclosure_on(proposal.today()):
        raise Refused(
            _("This may not be disclosed before %(date)s.") % {"date": formatting.day(deadlines.disclose_from)}
        )
    return record_disclosure(proposal, actor, deadlines)


def disclose_due() -> int:
    """Disclose whatever has reached its last day without a publisher doing so, and say how many there were."""
    disclosable = [name for name, kind in PROPOSAL_TYPES.items() if kind.disclosable]
    waiting = list(Proposal.objects.filter(status=Status.APPROVED, kind__in=disclosable).order_by("pk"))
    all_deadlines = deadlines_of(waiting)
    disclosed = 0
    for candidate in waiting:
        deadlines, today = all_deadlines[candidate.pk], candidate.today()
        if deadlines.disclose_by and deadlines.disclose_by <= today and deadlines.allow_disclosure_on(today):
            with transaction.atomic():
                proposal = steps.lock(candidate.pk)
                if proposal.status == Status.APPROVED:
                    record_disclosure(proposal, None, deadlines)
                    disclosed += 1
    return disclosed


def record_disclosure(proposal: Proposal, actor: User | None, deadlines: Deadlines) -> Disclosure:
    disclosure = Disclosure.objects.create(
        proposal=proposal, actor=actor, disclosed_on=proposal.today(), due_on=deadlines.disclose_by
    )
    chain.append([disclosure])
    steps.record(proposal, StepEvent.DISCLOSED, actor)
    steps.move(proposal, Status.DISCLOSED)
    return disclosure
