from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from unfold.forms import AuthenticationForm


class SignInForm(AuthenticationForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.data.get("username"):  # a second try: the password must not be typed, in the open, over the name
            del self.fields["username"].widget.attrs["autofocus"]
            self.fields["password"].widget.attrs["autofocus"] = True

    def get_invalid_login_error(self) -> ValidationError:
        """Return the error, which warns of the lock-out before it happens, and alike for every name."""
        message = _(
            "The username or password is wrong: check the keyboard layout and Caps Lock. "
            "Wrong password number %(limit)s locks the sign-in. If you have forgotten yours, ask the administrator."
        )
        return ValidationError(message, "invalid_login", {"limit": settings.AXES_FAILURE_LIMIT})
