"""Chooses a paper, and writes it as a Word file."""

from collections.abc import Sequence

from django.http import Http404, HttpResponse
from django.utils.translation import gettext as _

from approvals.models import PaperKind, PaperTemplate
from approvals.models.enums import Status
from approvals.presentation.papers.templates import open_template, word_file
from approvals.presentation.papers.wording import internal_content, notice_content
from approvals.selectors.papers import EMBARGOED, UNDISCLOSED, Paper
from approvals.selectors.proposal_types import set_titles, type_of
from core.presentation import word_templates
from core.presentation.formatting import written_in
from core.validation.errors import Refused


def choose(papers: Sequence[Paper], kind: str, part: str = "") -> Paper:
    """Return the paper of a kind. `part` is needed only where there are several."""
    found = [each for each in papers if each.kind == kind and part in ("", each.part)]
    if not found:
        raise Http404
    if len(found) > 1:
        parts = ", ".join(each.part for each in found)
        raise Refused(_("There are several such papers. Name one of these parts: %(parts)s.") % {"parts": parts})
    return found[0]


def paper_file(paper: Paper, language: str) -> HttpResponse:
    """Return a paper as a download, for a caller that has checked who may see its proposals."""
    document = open_template(PaperTemplate.objects.get(kind=paper.kind, language=language))
    proposals = [each.proposal for each in paper.matters]
    with written_in(language):
        set_titles([*proposals, *paper.left_out])
        items = type_of(proposals[0]).paper_items(proposals)
        if paper.kind == PaperKind.NOTICE:
            texts, blocks = notice_content(paper, [items[each.pk].public for each in proposals])
        else:
            texts, blocks = internal_content(paper, items)
        word_templates.fill(document, texts, blocks)
        for warning in filter(None, (_corrected(paper), warning_on(paper))):
            word_templates.stamp(document, warning)
    subject = proposals[0].title.partition(" ")[0] if len(proposals) == 1 else ""
    name = ("draft" if paper.is_draft else "", paper.kind, subject, paper.day, language)
    return word_file(document, "-".join(str(each) for each in name if each))


def warning_on(paper: Paper) -> str:
    """Return why a paper may not be signed or published yet, or nothing."""
    if paper.is_draft:
        return _("DRAFT. Not approved yet.")
    if paper.part == EMBARGOED:
        return _("NOT FOR PUBLICATION. It may not be disclosed yet.")
    return _("Not disclosed yet. Download it again once it is.") if paper.part == UNDISCLOSED else ""


def _corrected(paper: Paper) -> str:
    """Return a warning of later corrections. A notice has none, since the correction may not be public."""
    titles = [str(each.proposal) for each in paper.matters if each.proposal.status == Status.SUPERSEDED]
    if not titles or paper.kind == PaperKind.NOTICE:
        return ""
    return _("Since superseded by a correction: %(titles)s.") % {"titles": "; ".join(titles)}
