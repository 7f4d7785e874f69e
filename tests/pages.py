"""Every page of the admin and every list of the staff API. New ones are found without being named."""

import re

from core.jobs import runner
from core.models import Job
from tests import crawling, world

# Files, and what is not a page of records.
_NO_PAGE = re.compile(
    r"log(in|out)|jsi18n|view_on_site|autocomplete"
    r"|_(paste|workbook|excel|evidence|file|template|ours|table|attachment_submitted|operation_document)$"
)


def admin_routes():
    return [each for each in crawling.routes() if each.name.startswith("admin:") and not _NO_PAGE.search(each.name)]


def admin_pages():
    """By route's name. A record's page is that of the oldest one."""
    return {each.name: each.address() for each in admin_routes()}


def api_lists():
    return {f"api:{each.name}": each.url() for each in world.routes() if each.is_list}


def addresses_of(route, newest):
    """A page's addresses with its newest records, then the oldest ones: it may open in only one state."""

    def values_of(name):
        keys = crawling.keys_of(name, route.model)
        return (
            [crawling.SAMPLES.get(name, "1")] if keys is None else dict.fromkeys([*keys.reverse()[:newest], *keys[:30]])
        )

    return route.addresses(values_of)


def prepared(client, address):
    """The text of a long report, once its job has run."""
    following = client.post(address).url
    runner.run(Job.objects.latest("pk").pk)
    return client.get(following, follow=True).text
