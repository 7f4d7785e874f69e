"""Turns every refusal into a 4xx answer: `{"detail": why}`, or the messages of each field that is wrong."""

from typing import Any

from django.core import exceptions as django_exceptions
from django.db.models import ProtectedError
from django.utils.translation import gettext as _
from rest_framework import exceptions, status, views
from rest_framework.response import Response
from rest_framework.serializers import as_serializer_error
from rest_framework.settings import api_settings

from core.validation.errors import NotAllowed, Refused, database_refusal


class Conflict(exceptions.APIException):
    status_code = status.HTTP_409_CONFLICT
    default_code = "refused"


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    return views.exception_handler(_for_client(error), context)


def _for_client(error: Exception) -> Exception:
    match error:
        case NotAllowed():
            return exceptions.PermissionDenied(str(error))
        case Refused():
            return Conflict(str(error))
        case ProtectedError():
            users = sorted({str(record._meta.verbose_name_plural) for record in error.protected_objects})
            return Conflict(
                _("It cannot be deleted while these refer to it: %(records)s.") % {"records": ", ".join(users)}
            )
        case django_exceptions.ValidationError():
            messages = as_serializer_error(error)
            if of_the_record := messages.pop(django_exceptions.NON_FIELD_ERRORS, None):
                messages[api_settings.NON_FIELD_ERRORS_KEY] = of_the_record
            return exceptions.ValidationError(messages)
        case django_exceptions.RequestDataTooBig() | django_exceptions.TooManyFieldsSent():
            return exceptions.ParseError(_("The request is too large. Send it in parts."))
    return Conflict(why) if (why := database_refusal(error)) else error
