"""Freezes announcements as they are made."""

from collections.abc import Callable, Iterator
from datetime import datetime
from functools import partial
from typing import Any
from uuid import NAMESPACE_OID, uuid5

from django.conf import settings
from django.db import transaction

from approvals.models import Disclosure
from approvals.services import chain
from core.engine import documents
from core.presentation.formatting import written_in
from indices.models import Announcement, Base
from indices.presentation import announcements as wordings
from indices.selectors import announcements as news

Topic = Announcement.Topic


def announce(disclosure: Disclosure) -> None:
    """Store what a disclosure says of each index, in every language. One that concerns no index says nothing."""
    if news.unannounced().filter(pk=disclosure.pk).exists():
        _freeze(disclosure)


@transaction.atomic
def announce_earlier() -> None:
    """Freeze what was disclosed before announcements were stored, each as it read at its own moment."""
    for disclosure in news.unannounced():
        _freeze(disclosure)


def _freeze(disclosure: Disclosure) -> None:
    chain.append(Announcement.objects.bulk_create(_announcements(disclosure)))


def _announcements(disclosure: Disclosure) -> Iterator[Announcement]:
    make = partial(_announcement, disclosure)
    for version in news.version_news(disclosure):
        word = partial(wordings.version_wording, version)
        yield make(Topic.METHODOLOGY, version.index.code, word, version.number, number=version.number)
    for retirement in news.retirement_news(disclosure):
        word = partial(wordings.retirement_wording, retirement)
        yield make(Topic.RETIREMENT, retirement.index.code, word, retirement.effective_from)
    for restated in news.restatement_news(disclosure):
        word, query = partial(wordings.restatement_wording, restated), f"since={restated.first}&until={restated.last}"
        yield make(Topic.RESTATEMENT, restated.index, word, disclosure.proposal_id, restated.published_at, query=query)
    for code, change, preview in news.change_news(disclosure):
        yield make(Topic.CHANGE, code, partial(wordings.change_wording, change, preview), preview.occurrence.subject)
    for each in news.base_news(disclosure):
        yield make(
            Topic.CHANGE if each.occasion == Base.Occasion.EXTRAORDINARY else Topic.BASE,
            each.base.index.code,
            partial(wordings.base_wording, each),
            (str(each.base.first_day), each.version),
            number=each.version,
            query=f"on={each.base.first_day}&version={each.version}",
            base=each.base,
            occasion=each.occasion,
            securities=[member.code for member in each.members],
            added=each.added,
            removed=each.removed,
            document=documents.dumps(each.members),
        )


def _announcement(
    disclosure: Disclosure,
    topic: Topic,
    index: str,
    word: Callable[[], wordings.Wording],
    key: object,
    moment: datetime | None = None,
    **details: Any,
) -> Announcement:
    moment, wording = moment or disclosure.disclosed_at, {}
    for language, _name in settings.LANGUAGES:
        with written_in(language):
            title, sentences = word()
        wording[language] = {"title": f"{index}: {title}", "sentences": sentences}
    return Announcement(
        # Gaps between serial numbers would tell how much is undisclosed.
        public_id=str(uuid5(NAMESPACE_OID, f"{topic} {index} {key} {moment.timestamp():.6f}")),
        disclosure=disclosure,
        disclosed_at=moment,
        index=index,
        topic=topic,
        wording=wording,
        **details,
    )
