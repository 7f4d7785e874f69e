"""Makes an installation an exchange, a fund or both."""

from django.db import transaction
from django.utils.translation import gettext as _

from approvals.selectors.businesses import has_records, running_work, unfinished_proposals
from core.db.locks import advisory_lock
from core.models import Business, Edition, Installation, User
from core.presentation.formatting import number
from core.security.permissions import require
from core.validation.errors import Refused

CHOOSE = "core.change_installation"


@transaction.atomic
def choose(actor: User | None, edition: Edition, reason: str, *, stop_work: bool = False) -> Installation:
    """Set the edition, for an administrator or, with no actor, the operator. It deletes nothing.

    A business is not given up while it has unfinished proposals. Its regular work stops only with `stop_work`, and
    the history then lists what was stopped.
    """
    if actor:
        require(actor, CHOOSE)
    if not reason.strip():
        raise Refused(_("Give a reason."))
    advisory_lock("edition")
    installation = Installation.objects.current()
    if installation.is_chosen and installation.edition == edition:
        raise Refused(_("The installation is already set up as “%(edition)s”.") % {"edition": installation})
    done_before = [business for business in Business if installation.does(business)]
    installation.edition = edition
    left_out = [business for business in Business if not installation.does(business)]
    stopped = [work for business in left_out if business in done_before for work in _stopping(business, stop_work)]
    installation.keeps_archive = any(map(has_records, left_out))
    installation.save_by(actor, "\n".join([reason, *([_("This work was stopped:"), *stopped] if stopped else [])]))
    return installation


def _stopping(business: Business, is_confirmed: bool) -> list[str]:
    if count := unfinished_proposals(business).count():
        message = _(
            "Proposals that are still to be decided or disclosed: %(count)s. "
            "They must be finished or abandoned before “%(business)s” is given up."
        )
        raise Refused(message % {"count": number(count), "business": business.label})
    running = running_work(business)
    if running and not is_confirmed:
        raise Refused("\n".join([_("This work would stop. Confirm that its figures are no longer due:"), *running]))
    return running
