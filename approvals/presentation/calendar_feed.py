"""A person's calendar as an iCalendar file (RFC 5545)."""

from collections.abc import Iterable
from datetime import timedelta
from uuid import NAMESPACE_OID, uuid5

from django.utils import timezone
from django.utils.translation import gettext as _
from icalendar import Calendar, Event

from approvals.selectors.calendar import CalendarEntry
from core.models import User

REFRESH = timedelta(hours=1)


def feed_of(user: User, entries: Iterable[CalendarEntry], site: str) -> bytes:
    """Return the entries as events that last a day. `site` is the address that their links begin with."""
    calendar, name, now = Calendar(), _("Fairfloat: deadlines"), timezone.now()
    calendar.add("prodid", "-//Fairfloat//Calendar//EN")
    calendar.add("version", "2.0")
    calendar.add("method", "PUBLISH")
    calendar.add("name", name)
    calendar.add("refresh-interval", REFRESH, {"VALUE": "DURATION"})
    calendar.add("x-wr-calname", name)  # Outlook and Google know only this
    late = _("Late")
    for entry in entries:
        event = Event()
        # The account's first moment tells this installation's events from those of another.
        event.add("uid", str(uuid5(NAMESPACE_OID, f"{user.pk} {user.date_joined.timestamp():.0f} {entry.key}")))
        event.add("dtstamp", now)
        event.add("dtstart", entry.day)
        event.add("dtend", entry.day + timedelta(days=1))
        event.add("summary", f"{late}. {entry.title}" if entry.is_late else entry.title)
        event.add("url", site + entry.url)
        event.add("description", site + entry.url)
        event.add("transp", "TRANSPARENT")  # a deadline does not make its owner busy
        calendar.add_component(event)
    return bytes(calendar.to_ical())
