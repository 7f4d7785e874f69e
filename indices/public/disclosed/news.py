"""Announcements. They are worded from the figures, so nothing that staff wrote gets into one."""

from collections.abc import Iterator
from datetime import datetime
from operator import attrgetter
from uuid import NAMESPACE_OID, UUID, uuid5

from django.db.models import Count, Max, Min
from django.urls import reverse
from django.utils.translation import gettext as _

from core.presentation.formatting import day
from core.public.as_of import disclosed_filter
from core.public.versions import PublicVersion
from indices.models import Base, Change, Value
from indices.presentation.change_messages import measure_text
from indices.public.disclosed.bases import bases
from indices.public.disclosed.series import of_index, versions
from indices.public.records import Announcement, AnnouncementTopic, PublicBase


def announcements(index: str = "") -> list[Announcement]:
    """Return the announcements, the latest first. A version that has applied from the start has none."""
    changes = [each for each in versions(index) if each.effective_from]
    found = [*map(_base, bases(index)), *_events(index), *_restatements(index), *map(_version, changes)]
    return sorted(found, key=attrgetter("disclosed_at"), reverse=True)


def _announcement(
    topic: AnnouncementTopic, index: str, title: str, sentences: list[str], moment: datetime, url: str, key: object = ""
) -> Announcement:
    # Gaps between serial numbers would tell how much is undisclosed.
    id_: UUID = uuid5(NAMESPACE_OID, f"{topic} {index} {key} {moment.timestamp():.6f}")
    return Announcement(id_, topic, index, f"{index}: {title}", sentences, moment, url)


def _base(base: PublicBase) -> Announcement:
    extraordinary = base.occasion == Base.Occasion.EXTRAORDINARY
    title = _("extraordinary base from %(date)s") if extraordinary else _("new base from %(date)s")
    sentences = [_("Securities in the base: %(count)s.") % {"count": len(base.securities)}]
    if base.added:
        sentences.append(_("Coming in: %(codes)s.") % {"codes": ", ".join(base.added)})
    if base.removed:
        sentences.append(_("Going out: %(codes)s.") % {"codes": ", ".join(base.removed)})
    if base.replaced:
        sentences.append(_("A later announcement has replaced this base."))
    topic, key = (
        AnnouncementTopic.CHANGE if extraordinary else AnnouncementTopic.BASE,
        (str(base.first_day), base.version),
    )
    dated = title % {"date": day(base.first_day)}
    return _announcement(topic, base.index, dated, sentences, base.disclosed_at, base.url, key)


def _events(index: str) -> Iterator[Announcement]:
    """Yield each corporate action with its treatment, for each public index that it concerns."""
    public = {version.methodology.code for version in versions(index)}
    disclosed = Change.objects.filter(disclosed_filter("proposal__disclosure__disclosed_at"))
    for change in disclosed.select_related("proposal__disclosure", "proposal__submission__evidence"):
        if preview := change.submitted_preview():
            title = f"{change.get_happening_display()} ({preview.occurrence.subject})"
            sentences, moment = list(map(measure_text, preview.measures)), change.proposal.disclosure.disclosed_at
            for code in (each.index for each in preview.indices if each.index in public):
                url = reverse("indices:index", args=[code])
                yield _announcement(
                    AnnouncementTopic.CHANGE, code, title, sentences, moment, url, preview.occurrence.subject
                )


def _restatements(index: str) -> Iterator[Announcement]:
    restated = (
        Value.objects.published()
        .filter(of_index(index), restatement__isnull=False)
        .values("restatement", "index__code")
    )
    for row in restated.annotate(first=Min("date"), last=Max("date"), count=Count("pk"), at=Min("published_at")):
        code, first, last = row["index__code"], row["first"], row["last"]
        sentence = _("Values restated: %(count)s, from %(first)s to %(last)s. The old ones stay beside the new.")
        if first == last:
            sentence = _("The value of %(first)s is restated. The old one stays beside the new.")
        sentence %= {"count": row["count"], "first": day(first), "last": day(last)}
        url = f"{reverse('indices:index', args=[code])}?since={first}&until={last}"
        title = _("values restated")
        yield _announcement(AnnouncementTopic.RESTATEMENT, code, title, [sentence], row["at"], url, row["restatement"])


def _version(version: PublicVersion) -> Announcement:
    title = _("methodology, version %(number)s") % {"number": version.number}
    sentences = [_("In force from %(date)s.") % {"date": day(version.effective_from)}]
    code = version.methodology.code
    return _announcement(
        AnnouncementTopic.METHODOLOGY, code, title, sentences, version.disclosed_at, version.url, version.number
    )
