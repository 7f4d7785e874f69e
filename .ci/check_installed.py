"""Run by check_packaging in an installed copy that holds the restored demo. Takes the backups from before and after."""

import json
import re
import sys
from pathlib import Path
from zipfile import ZipFile

import django
from django.conf import settings
from django.contrib.auth import get_user_model
from django.test import Client

import config


def require(holds: object, what: str) -> None:
    if not holds:
        sys.exit(f"packaging: failed: {what}")


def contents(path: str) -> dict[str, object]:
    with ZipFile(path) as zipped:
        rows = {name: sorted(zipped.read(name).splitlines()) for name in zipped.namelist()}
        return rows | {"manifest.json": json.loads(zipped.read("manifest.json"))["tables"]}


def check_page(client: Client, url: str, text: str) -> None:
    page = client.get(url)
    require(page.status_code == 200 and text in page.text, f"{url} says {text}")
    assets = re.findall(r'"(/static/[^"?]+)', page.text)
    require(assets, f"{url} has styles")
    for asset in assets:
        require(client.get(asset).status_code == 200, f"{asset} is served")


def main() -> None:
    django.setup()
    require(Path(config.__file__).is_relative_to(sys.prefix), "the code is the installed copy")
    require(settings.ASSETS_DIR.is_relative_to(sys.prefix), "so are the templates and translations")
    before, after = map(contents, sys.argv[1:])
    differing = sorted(name for name in before | after if before.get(name) != after.get(name))
    require(not differing, f"rows, sequences and files are the same after the move: {differing}")

    client = Client(headers={"host": "localhost", "accept-language": "ru"})
    require(client.get("/readyz").status_code == 200, "it is ready")
    check_page(client, "/en/", "fictional")
    check_page(client, "/ru/", "вымышлен")
    client.force_login(get_user_model().objects.get(username="analyst"))
    check_page(client, "/admin/", "вымышлен")
    check_page(client, "/admin/manual/nav/", "СЧА")
    print("packaging: both installs run, and the demo moved to a server unchanged")


if __name__ == "__main__":
    main()
