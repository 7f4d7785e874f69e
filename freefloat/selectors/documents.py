"""The records whose source documents an assessment rests on, and all the documents of an issuer."""

from django.db.models import Model, Q

from approvals.models import Proposal
from approvals.selectors.attachments import Document, documents_of, with_attachments
from core.db import lookups
from freefloat.models import Assessment, Holding, Judgement, Register, RelationList
from freefloat.selectors.assessments import stored_evidence
from market.models import Entity, Relation


def records_behind(assessment: Assessment) -> list[Model]:
    """Return an assessment's register and judgements, and the lists and documented relations of its parties."""
    shares = assessment.security.represents_id or assessment.security_id
    register = Register.objects.filter(security=shares, date__lte=assessment.date).select_related("security")[:1]
    judgements = assessment.judgements.select_related("holder").order_by("pk")
    return [*register, *judgements, *_about_parties(assessment)]


def issuer_documents(issuer: Entity) -> list[Document]:
    """Return the documents of an issuer's registers and assessments, and of its and its holders' lists and ties."""
    registers = Register.objects.filter(security__issuer=issuer)
    assessments = Assessment.objects.filter(Q(security__issuer=issuer) | Q(security__represents__issuer=issuer))
    holders = Holding.objects.filter(register__in=registers).values("holder")
    officers = Relation.objects.filter(object=issuer).values("subject")
    ties = Q(subject=issuer) | Q(object=issuer)
    for parties in (holders, officers):
        ties |= Q(subject__in=parties) | Q(object__in=parties)
    return documents_of(
        [
            *registers,
            *RelationList.objects.filter(Q(entity=issuer) | Q(entity__in=holders)),
            *with_attachments(Proposal.objects.filter(pk__in=assessments.values("proposal"))),
            *with_attachments(Judgement.objects.filter(assessment__in=assessments)),
            *with_attachments(Relation.objects.filter(ties)),
        ]
    )


def _about_parties(assessment: Assessment) -> list[Model]:
    """Return each party's latest list of each kind, and the documented relations between parties."""
    evidence = stored_evidence(assessment)
    parties = lookups.among_codes(evidence.facts.parties if evidence else ())
    lists = RelationList.objects.filter(entity__code__in=parties, date__lte=assessment.date).select_related("entity")
    relations = Relation.objects.in_force(assessment.date).filter(subject__code__in=parties, object__code__in=parties)
    return [
        *lists.order_by("entity_id", "kind", "-date").distinct("entity_id", "kind"),
        *with_attachments(relations).select_related("subject", "object"),
    ]
