"""The Atom feed of index announcements."""

from typing import Any

from django.urls import reverse_lazy
from django.utils.translation import gettext_lazy as _

from core.public.feeds import ENTRIES, PublicFeed
from indices.public import disclosed
from indices.public.records import Announcement


class AnnouncementFeed(PublicFeed):
    subject = _("Index announcements")
    link = reverse_lazy("indices:announcements")

    def items(self) -> list[Announcement]:
        return disclosed.announcements()[:ENTRIES]

    def item_title(self, item: Any) -> str:
        return str(item.title)

    def summary(self, item: Announcement) -> str:
        return " ".join(item.sentences)

    def item_link(self, item: Any) -> str:
        return str(item.url)
