"""An exchange's steps to its first coefficient."""

from functools import partial

from django.db.models import Exists, QuerySet
from django.utils.translation import gettext_lazy as _

from approvals.models.enums import EDITABLE, Status
from approvals.models.roles import Role
from approvals.presentation.setup import adding_people
from approvals.selectors.checklist import SetupStep, register_steps, somebody_is
from core.models import Business
from freefloat.models import Assessment, Coefficient, Register
from freefloat.models.assessments import Occasion
from market.engine.enums import SHARE_TYPES
from market.models import Security, ShareCount

_of_analyst = partial(SetupStep, role=Role.FREE_FLOAT_ANALYST, business=Business.EXCHANGE)


def _own_assessments() -> QuerySet[Assessment]:
    return Assessment.objects.exclude(occasion=Occasion.IMPORTED).exclude(proposal__status=Status.REJECTED)


def register() -> None:
    """Register the app's steps."""
    register_steps(
        adding_people(
            110,
            _("Add a free-float analyst"),
            _("They enter the facts, calculate and submit."),
            lambda: somebody_is(Role.FREE_FLOAT_ANALYST, Role.ANALYST),
            business=Business.EXCHANGE,
        ),
        adding_people(
            120,
            _("Add a publisher"),
            _("They disclose what has been approved."),
            lambda: somebody_is(Role.PUBLISHER),
            business=Business.EXCHANGE,
        ),
        _of_analyst(
            130,
            _("Enter an issuer and its shares"),
            _("With the number of shares placed. To enter many at once, load them from “Tables and templates”."),
            lambda: Exists(
                ShareCount.objects.filter(
                    security__in=Security.objects.filter(type__in=SHARE_TYPES).exclude(issuer=None)
                )
            ),
            "admin:market_entity_new_issuer",
            permission="freefloat.add_register",
        ),
        _of_analyst(
            140,
            _("Upload a shareholder register"),
            _("Then confirm the holders' kinds, and enter their ties on the issuer's page."),
            lambda: Exists(Register.objects.all()),
            "admin:freefloat_register_upload",
            permission="freefloat.add_register",
        ),
        _of_analyst(
            150,
            _("Calculate the first coefficient"),
            _("Choose the security, the methodology and the date. Read the methodology's options first."),
            lambda: Exists(_own_assessments().exclude(calculation=None)),
            "admin:freefloat_assessment_add",
            permission="freefloat.prepare_assessment",
        ),
        _of_analyst(
            160,
            _("Submit the coefficient for approval"),
            _("Open the assessment, check how each holder was treated, and submit it."),
            lambda: Exists(_own_assessments().exclude(proposal__status__in=EDITABLE)),
            "admin:freefloat_assessment_changelist",
            permission="freefloat.prepare_assessment",
        ),
        SetupStep(
            170,
            _("Approve the first coefficient"),
            _("It waits on the home page of whoever the methodology names. A publisher then discloses it."),
            lambda: Exists(Coefficient.objects.exclude(assessment__occasion=Occasion.IMPORTED)),
            "admin:approvals_proposal_changelist",
            Role.APPROVER,
            "approvals.decide_proposal",
            Business.EXCHANGE,
            is_goal=True,
        ),
    )
