from functools import cache
from pathlib import Path
from typing import Any

from django.db.backends.postgresql import base

from config.embedded import schema
from config.embedded.server import Server


@cache
def server_in(home: Path, *, durable: bool) -> Server:
    server = Server(home, durable=durable)
    server.join()
    return server


class DatabaseWrapper(base.DatabaseWrapper):
    """A connection that starts the server on first use, so that commands which need no database start none."""

    def get_connection_params(self) -> dict[str, Any]:
        server = server_in(self.settings_dict["HOME"], durable=self.settings_dict.get("DURABLE", True))
        return super().get_connection_params() | {"host": str(server.socket_folder)}

    def connect(self) -> None:
        super().connect()
        if self.settings_dict["MIGRATE"]:
            schema.migrate_once(self)
