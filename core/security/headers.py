"""The content security policy, and the headers that Django has no setting for. See docs/operations/security.md."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

_NOTHING = "default-src 'none'; base-uri 'none'; frame-ancestors 'none'"
_PAGE = f"{_NOTHING}; form-action 'self'; font-src 'self'; connect-src 'self'"
_STYLED = f"{_PAGE}; style-src 'self' 'unsafe-inline'; img-src 'self' data:"

# The first prefix that fits a path decides.
POLICIES = {
    "/admin/": f"{_STYLED}; script-src 'self' 'unsafe-eval'",  # Alpine compiles Unfold's attributes
    "/api/v1/docs/": f"{_STYLED}; script-src 'self'",
    "": f"{_PAGE}; style-src 'self'; img-src 'self'; script-src 'self'",
}
DATA_POLICY = f"{_NOTHING}; form-action 'none'"
PERMISSIONS = "camera=(), geolocation=(), microphone=(), payment=(), usb=()"


def middleware(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def protect(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.setdefault("Content-Security-Policy", _policy(request, response))
        response.setdefault("Permissions-Policy", PERMISSIONS)
        if "HTTP_AUTHORIZATION" in request.META:
            response.setdefault("Cache-Control", "no-store")
        return response

    return protect


def _policy(request: HttpRequest, response: HttpResponse) -> str:
    # A 304 has no type, and its headers replace those of the page that the browser kept.
    is_page = response.get("Content-Type", "text/html").startswith("text/html")
    if not is_page or response.get("Content-Disposition", "").startswith("attachment"):
        return DATA_POLICY
    return next(policy for prefix, policy in POLICIES.items() if request.path_info.startswith(prefix))
