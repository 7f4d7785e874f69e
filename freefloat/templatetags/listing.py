"""Template filters that word listing checks."""

from django import template

from freefloat.presentation import listing
from freefloat.presentation.labels import level_label

register = template.Library()

register.filter("level_name", level_label)
register.filter(listing.billions)
register.filter(listing.unit_price)
register.filter(listing.in_percent)
register.filter(listing.in_billions)
register.filter(listing.entry_verdict)
register.filter(listing.stay_verdict)
register.filter(listing.time_below)
