from ipaddress import IPv6Address, IPv6Network, ip_address

from django.conf import settings
from django.http import HttpRequest


def address(request: HttpRequest) -> str | None:
    """Return the address that a request came from. Of X-Forwarded-For, only what our own proxies added is believed."""
    hops = [*filter(None, request.META.get("HTTP_X_FORWARDED_FOR", "").split(",")), request.META.get("REMOTE_ADDR", "")]
    hop = hops[-settings.PROXY_COUNT - 1] if len(hops) > settings.PROXY_COUNT else hops[-1]
    try:
        client = ip_address(_without_port(hop.strip()))
    except ValueError:
        return None
    if isinstance(client, IPv6Address):  # one subscriber has a whole /64 to choose from
        return str(client.ipv4_mapped or IPv6Network((int(client), 64), strict=False).network_address)
    return str(client)


def _without_port(hop: str) -> str:
    if hop.startswith("["):
        return hop[1:].partition("]")[0]
    return hop.partition(":")[0] if hop.count(":") == 1 else hop
