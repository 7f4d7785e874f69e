from datetime import date

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from approvals.selectors.proposal_types import register_proposal_type
from approvals.workflows.versions import VersionProposalType
from core.engine.notes import Note
from core.models import User
from core.presentation import change_reasons
from core.security.permissions import require
from core.validation.errors import Refused, validate
from freefloat.models import Methodology, MethodologyVersion
from freefloat.presentation.messages import note_text


@register_proposal_type
class MethodologyVersionKind(VersionProposalType[MethodologyVersion]):
    name = "freefloat_methodology"
    label = _("Free-float methodology")
    prepare_permission = "freefloat.prepare_methodologyversion"
    titled_by = ("methodology",)
    model = MethodologyVersion


versions = MethodologyVersionKind()


def methodology_by_code(code: str) -> Methodology:
    known = Methodology.objects.in_bulk(field_name="code")
    if code not in known:
        details = {"code": code, "known": ", ".join(known)}
        raise Refused(_("There is no methodology “%(code)s”. Choose from: %(known)s.") % details)
    return known[code]


def version_on(methodology: Methodology, day: date) -> MethodologyVersion:
    version = MethodologyVersion.objects.filter(methodology=methodology).in_force(day).select_related("methodology")
    if not version:
        raise Refused(note_text(Note.of("no_version", date=day)))
    return version[0]


@transaction.atomic
def copy_methodology(
    source: MethodologyVersion, actor: User, code: str, name: str, name_en: str = ""
) -> MethodologyVersion:
    """Start a methodology of one's own, and return the draft of its first version."""
    require(actor, versions.prepare_permission)
    methodology = Methodology(code=code, name=name, name_en=name_en)
    validate(methodology)
    methodology.save_by(actor, change_reasons.COPIED % {"source": source})
    return versions.draft(source, actor, methodology)


@transaction.atomic
def rename(methodology: Methodology, actor: User, name: str, name_en: str, reason: str) -> None:
    """A name is no part of the rules, so it needs no approval."""
    require(actor, versions.prepare_permission)
    methodology = Methodology.objects.select_for_update().get(pk=methodology.pk)
    methodology.name, methodology.name_en = name, name_en
    validate(methodology)
    methodology.save_by(actor, reason)
