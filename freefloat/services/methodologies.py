"""Copies and renames free-float methodologies."""

from typing import Any

from django.db import transaction

from approvals.selectors.proposal_types import PROPOSAL_TYPES
from core.models import User
from core.presentation import change_reasons
from core.security.permissions import require
from core.validation.errors import validate
from freefloat.models import Methodology, MethodologyVersion

PROPOSAL_TYPE = "freefloat_methodology"
PREPARE = "freefloat.prepare_methodologyversion"


@transaction.atomic
def copy_methodology(
    source: MethodologyVersion, actor: User, code: str, name: str, name_en: str = ""
) -> MethodologyVersion:
    """Start a methodology of one's own, and return the draft of its first version."""
    require(actor, PREPARE)
    methodology = Methodology(code=code, name=name, name_en=name_en)
    validate(methodology)
    methodology.save_by(actor, change_reasons.COPIED % {"source": source})
    proposal_type: Any = PROPOSAL_TYPES[PROPOSAL_TYPE]
    draft: MethodologyVersion = proposal_type.draft(source, actor, methodology)
    return draft


@transaction.atomic
def rename(methodology: Methodology, actor: User, name: str, name_en: str, reason: str) -> None:
    """Rename a methodology. A name is no part of the rules, so it needs no approval."""
    require(actor, PREPARE)
    methodology = Methodology.objects.select_for_update().get(pk=methodology.pk)
    methodology.name, methodology.name_en = name, name_en
    validate(methodology)
    methodology.save_by(actor, reason)
