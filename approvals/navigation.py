from django.utils.translation import gettext_lazy as _

from approvals.admin.search import PROPOSAL_SEARCH
from approvals.models import Alert, Amendment, Body, Disclosure, PaperTemplate, Proposal
from approvals.models.access_requests import AccessRequest
from approvals.models.roles import EXCHANGE_ANALYSTS, OUTSIDE_ROLES, PREPARING_ROLES, Role
from approvals.presentation import setup
from approvals.presentation.home import Shortcut, register_shortcut
from core.models import Attachment, Installation, Job, Token
from core.web.navigation import ADMINISTRATION, LOADING, MenuSection, register_section
from core.web.search import register_search
from market.models import CalendarDay, Entity, Quote, Security
from market.navigation import MARKET, REFERENCE

APPROVALS = MenuSection(_("Approvals"), order=10)


def register() -> None:
    """Add the workflow to the menu, and the first buttons to the home page."""
    register_section(APPROVALS)
    APPROVALS.add(_("Proposals"), "approval", Proposal)
    APPROVALS.add(_("Amendments"), "edit_note", Amendment)
    APPROVALS.add(_("Alerts"), "notifications", Alert)
    APPROVALS.add(_("Disclosure register"), "campaign", Disclosure)
    APPROVALS.add(_("Source documents"), "attach_file", Attachment)
    APPROVALS.add(_("Word templates"), "description", PaperTemplate)
    APPROVALS.add(_("Governing bodies"), "groups", Body)
    ADMINISTRATION.add(_("Access requests"), "how_to_reg", AccessRequest, permission="core.view_user")
    ADMINISTRATION.add(_("Exchange or fund"), "tune", Installation)
    _list_shared_sections()
    setup.register()
    register_search(PROPOSAL_SEARCH)

    register_shortcut(
        Shortcut(_("Users and roles"), "admin:core_user_changelist", "group", order=90), [Role.ADMINISTRATOR]
    )


def _list_shared_sections() -> None:
    """Say who has which entries of this app, and of those below it, which know nothing of roles."""
    APPROVALS.list_for([Role.AUDITOR, Role.ADMINISTRATOR, *OUTSIDE_ROLES])
    APPROVALS.list_for([*PREPARING_ROLES, Role.APPROVER], Proposal, Amendment, Alert, Attachment)
    APPROVALS.list_for([Role.BOARD_MEMBER], Proposal, Body)
    APPROVALS.list_for([Role.SECRETARY], Proposal, Attachment, PaperTemplate, Body)
    APPROVALS.list_for([Role.PUBLISHER, Role.APPROVER, Role.ANALYST, *EXCHANGE_ANALYSTS], Proposal, Disclosure)

    MARKET.list_for([Role.ANALYST, Role.INDEX_ANALYST, Role.ACCOUNTANT, Role.AUDITOR])
    MARKET.list_for([Role.FREE_FLOAT_ANALYST], (Quote, "health"), Quote)
    MARKET.list_for([Role.APPROVER], (Quote, "health"))
    REFERENCE.list_for([*PREPARING_ROLES, Role.AUDITOR])
    REFERENCE.list_for([Role.APPROVER], Entity, Security)

    LOADING.list_for([*PREPARING_ROLES, *OUTSIDE_ROLES, Role.AUDITOR, Role.ADMINISTRATOR])
    ADMINISTRATION.list_for([Role.AUDITOR, Role.ADMINISTRATOR])
    ADMINISTRATION.list_for(PREPARING_ROLES, (CalendarDay, "year"), Job)
    ADMINISTRATION.list_for(set(Role) - {Role.BOARD_MEMBER, Role.PUBLISHER}, Token)  # theirs is in the account menu
