from django import template

from core.presentation import formatting

register = template.Library()
register.filter("number", formatting.number)
register.filter("fixed", formatting.fixed)
register.filter("at_least", formatting.at_least)
register.filter("percent", formatting.percent)
register.filter("day", formatting.day)
register.filter("signed", formatting.signed)
register.filter("price", formatting.price)
