"""The root certificates that are trusted when fetching."""

import ssl
from pathlib import Path

import httpx
from django.conf import settings
from django.utils.translation import gettext as _

from core.validation.errors import Refused

SETTING = "EXTRA_ROOT_CERTIFICATES"


def trusted_roots() -> ssl.SSLContext:
    """Return a context that trusts certifi's roots, and those in the files that the setting names."""
    context = httpx.create_ssl_context()
    for name in settings.EXTRA_ROOT_CERTIFICATES:
        facts = {"setting": SETTING, "file": name}
        try:
            content = Path(name).read_bytes()
        except OSError as error:
            message = _("The setting %(setting)s names %(file)s, which cannot be read: %(cause)s.")
            raise Refused(message % (facts | {"cause": error.strerror})) from error
        try:
            is_pem = ssl.PEM_HEADER.encode() in content
            context.load_verify_locations(cadata=content.decode("ascii", "ignore") if is_pem else content)
        except (ssl.SSLError, ValueError) as error:
            message = _("The setting %(setting)s names %(file)s, which is not a certificate in PEM or DER.")
            raise Refused(message % facts) from error
    return context


def rejection_in(error: BaseException | None) -> ssl.SSLCertVerificationError | None:
    """Return the failed check of a certificate that lies behind an error, if one does."""
    if error is None or isinstance(error, ssl.SSLCertVerificationError):
        return error
    return rejection_in(error.__cause__ or error.__context__)
