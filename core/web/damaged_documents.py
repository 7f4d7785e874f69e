"""Answers a page that needs a damaged document with the reason, in place of a server error."""

import logging

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from core.models.document_field import DamagedDocument

logger = logging.getLogger(__name__)


class Middleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, DamagedDocument):
            return None
        logger.error("A stored document is damaged", exc_info=error)
        return render(request, "core/damaged_document.html", {"detail": error}, status=409)
