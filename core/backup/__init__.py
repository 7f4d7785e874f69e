"""Backup and restore of the database and the uploaded files, as one archive."""

from core.backup.service import back_up, restore

__all__ = ["back_up", "restore"]
