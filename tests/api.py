"""A client of the staff API: `Api(analyst).post("entities", code="ALFA", ...)`."""

import uuid

from django.utils import timezone
from rest_framework.test import APIClient

from core.security import tokens

ROOT = "/api/v1/"


class Api:
    def __init__(self, user):
        self.secret = tokens.issue(user, uuid.uuid4().hex, timezone.localdate() + tokens.LONGEST_LIFE)
        self.http = APIClient(headers={"Authorization": f"Bearer {self.secret}"})

    def get(self, path, /, expect=200, **query):
        return self._read(self.http.get(f"{ROOT}{path}/", query), expect)

    def all(self, path, /, **query):
        return self.get(path, **query)["results"]

    def post(self, path, /, expect=None, **body):
        return self._read(self.http.post(f"{ROOT}{path}/", body, format="json"), expect)

    def patch(self, path, /, expect=200, **body):
        return self._read(self.http.patch(f"{ROOT}{path}/", body, format="json"), expect)

    def delete(self, path, /, expect=204, **query):
        return self._read(self.http.delete(f"{ROOT}{path}/", query_params=query), expect)

    def post_text(self, path, text, expect):
        return self._read(self.http.post(f"{ROOT}{path}/", text, content_type="application/json"), expect)

    def _read(self, response, expect):
        assert response.status_code in ([expect] if expect else [200, 201, 202]), response.content.decode()
        return response.json() if response.content else None
